import test from 'ava';
import fc from 'fast-check';
import {type Allocation, committed, safeStep, sum, targetShares} from './shares.js';

const allocation = (share: number, used = 0, wanted = 0, enforced = share): Allocation => ({
  share: BigInt(share),
  enforced: BigInt(enforced),
  used: BigInt(used),
  wanted: BigInt(wanted),
});

const cases = [
  {
    name: 'leaves uneven shares alone while they add up',
    budget: 10,
    allocations: [allocation(9, 1), allocation(1)],
    shares: [9, 1],
  },
  {
    name: 'splits a new budget evenly, the remainder to the first',
    budget: 10,
    allocations: [allocation(0), allocation(0), allocation(0)],
    shares: [4, 3, 3],
  },
  {
    name: 'gives one namespace the whole budget',
    budget: 10,
    allocations: [allocation(5), allocation(5, 0, 10)],
    shares: [0, 10],
  },
  {
    name: 'never takes what is in use',
    budget: 10,
    allocations: [allocation(5, 4), allocation(5, 0, 10)],
    shares: [4, 6],
  },
  {
    name: 'keeps a grant that is about to be used',
    budget: 10,
    allocations: [allocation(2, 0, 8), allocation(8, 0, 8)],
    shares: [2, 8],
  },
  {
    name: 'gives the needy room to grow',
    budget: 100,
    allocations: [allocation(10, 10, 12), allocation(90)],
    shares: [78, 22],
  },
  {
    name: 'leaves nobody room once use has passed a lowered budget',
    budget: 6,
    allocations: [allocation(5, 5), allocation(5, 3)],
    shares: [5, 1],
  },
];
for (const {name, budget, allocations, shares} of cases) {
  test(name, t => t.deepEqual(targetShares(BigInt(budget), allocations).map(Number), shares));
}

test('raises a share only once the API server enforces the fall of another', t => {
  t.deepEqual(safeStep(10n, [allocation(5), allocation(5, 0, 10)], [0n, 10n]), [0n, 5n]);
  t.deepEqual(safeStep(10n, [allocation(0, 0, 0, 5), allocation(5, 0, 10)], [0n, 10n]), [0n, 5n]);
  t.deepEqual(safeStep(10n, [allocation(0), allocation(5, 0, 10)], [0n, 10n]), [0n, 10n]);
});

test('under any order of events nothing is overspent, and the shares come to rest', t => {
  const event = fc.record({
    type: fc.constantFrom('write', 'enforce', 'use', 'free', 'want'),
    at: fc.nat(3),
    amount: fc.bigInt(0n, 40n),
  });
  const property = fc.property(
    fc.bigInt(0n, 50n),
    fc.array(event, {maxLength: 150, size: 'max'}),
    (budget, events) => {
      const allocations = [0, 1, 2, 3].map(() => allocation(0));
      const next = () => safeStep(budget, allocations, targetShares(budget, allocations));
      for (const {type, at, amount} of events) {
        const one = allocations[at]!;
        // One write at a time, as when the process dies between two.
        if (type === 'write') one.share = next()[at]!;
        if (type === 'enforce') one.enforced = one.share;
        if (type === 'use' && one.used + (amount % 5n) <= one.enforced) one.used += amount % 5n;
        if (type === 'free') one.used /= 2n;
        if (type === 'want') one.wanted = amount;
        if (sum(allocations.map(committed)) > budget) return false;
      }
      for (let pass = 0; pass < 6; pass++)
        next().forEach((share, i) => Object.assign(allocations[i]!, {share, enforced: share}));
      const shares = allocations.map(({share}) => share);
      return (
        sum(shares) === budget &&
        String(next()) === String(shares) &&
        allocations.every(({share, used}) => share >= used)
      );
    },
  );
  t.notThrows(() => fc.assert(property, {seed: 1, numRuns: 500}));
});

// How one resource of a tenant-wide budget is shared between namespaces. Amounts are whole steps of the resource.

export type Allocation = {
  /** The quota's `spec.hard`. */
  share: bigint;
  /** Its `status.hard`, which is what the API server enforces. */
  enforced: bigint;
  used: bigint;
  /** The share that waiting requests need, or 0. */
  wanted: bigint;
};

export const sum = (amounts: bigint[]): bigint => amounts.reduce((a, b) => a + b, 0n);
export const maxOf = (...amounts: bigint[]): bigint => amounts.reduce((a, b) => (b > a ? b : a));
export const minOf = (...amounts: bigint[]): bigint => amounts.reduce((a, b) => (b < a ? b : a));

/** What a namespace uses or could come to use with no further write of ours. */
export function committed({share, enforced, used}: Allocation): bigint {
  return maxOf(share, enforced, used);
}

/**
 * The shares to move toward. They stay as they are while they add up and nobody lacks any, so a settled tenant sees
 * no writes. `reshare` asks for a new split all the same.
 */
export function targetShares(budget: bigint, allocations: Allocation[], reshare = false): bigint[] {
  const shares = allocations.map(({share}) => share);
  const spare = budget - sum(allocations.map(({used}) => used));
  const lacking = allocations.some(({share, used, wanted}) => wanted > maxOf(share, used) || used > share);
  if (allocations.length === 0 || (sum(shares) === budget && !lacking && !reshare)) return shares;

  // Use can pass a budget that was lowered. Nobody then gets room, and the shares still add up.
  let left = budget;
  const take = (amount: bigint): bigint => {
    const taken = minOf(left, maxOf(amount, 0n));
    left -= taken;
    return taken;
  };
  const targets = allocations.map(() => 0n);
  const raiseEachTo = (level: (allocation: Allocation) => bigint): void =>
    allocations.forEach((allocation, i) => (targets[i]! += take(level(allocation) - targets[i]!)));
  raiseEachTo(({share, used}) => (spare < 0n ? minOf(share, used) : used));
  raiseEachTo(({used}) => used);
  // What was granted a moment ago is about to be used, so it comes before new requests.
  raiseEachTo(({share, wanted}) => minOf(share, wanted));
  raiseEachTo(({wanted}) => wanted);

  // Half of the rest goes where demand is, so that a namespace reaches the whole budget in few moves.
  const everyone = allocations.map((_, i) => i);
  const needy = everyone.filter(i => allocations[i]!.wanted > allocations[i]!.share);
  const spread = (amount: bigint, among: number[]): void =>
    among.forEach((index, i) => {
      const count = BigInt(among.length);
      targets[index]! += take(amount / count + (BigInt(i) < amount % count ? 1n : 0n));
    });
  spread(left / 2n, needy);
  spread(left, everyone);
  return targets;
}

/** The shares that may be written now: any fall, and a rise only into what no namespace can still use. */
export function safeStep(budget: bigint, allocations: Allocation[], targets: bigint[]): bigint[] {
  let free = maxOf(budget - sum(allocations.map(committed)), 0n);
  const next = allocations.map(({share}) => share);
  const starved = (i: number): number => Number(allocations[i]!.wanted > allocations[i]!.share);
  for (const i of [...allocations.keys()].sort((a, b) => starved(b) - starved(a))) {
    const held = committed(allocations[i]!);
    next[i] = minOf(targets[i]!, held + free);
    free -= maxOf(next[i] - held, 0n);
  }
  return next;
}

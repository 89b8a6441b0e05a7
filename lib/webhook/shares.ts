// How one resource of a tenant-wide budget is shared between namespaces. Amounts are whole steps of the resource.

export type Holding = {
  /** The quota's `spec.hard`. */
  share: bigint;
  /** Its `status.hard`, which is what the API server enforces. */
  enforced: bigint;
  used: bigint;
  /** The share that waiting requests need, or 0. */
  wanted: bigint;
};

export const sum = (amounts: bigint[]): bigint => amounts.reduce((a, b) => a + b, 0n);
export const most = (...amounts: bigint[]): bigint => amounts.reduce((a, b) => (b > a ? b : a));
export const least = (...amounts: bigint[]): bigint => amounts.reduce((a, b) => (b < a ? b : a));

/** What a namespace uses or could come to use with no further write of ours. */
export function committed({share, enforced, used}: Holding): bigint {
  return most(share, enforced, used);
}

/**
 * The shares to move toward. They stay as they are while they add up and nobody lacks any, so a settled tenant sees
 * no writes. `reshare` asks for a new split all the same.
 */
export function targetShares(budget: bigint, holdings: Holding[], reshare = false): bigint[] {
  const shares = holdings.map(({share}) => share);
  const spare = budget - sum(holdings.map(({used}) => used));
  const lacking = holdings.some(({share, used, wanted}) => wanted > most(share, used) || used > share);
  if (holdings.length === 0 || (sum(shares) === budget && !lacking && !reshare)) return shares;

  // Use can pass a budget that was lowered. Nobody then gets room, and the shares still add up.
  let left = budget;
  const take = (amount: bigint): bigint => {
    const taken = least(left, most(amount, 0n));
    left -= taken;
    return taken;
  };
  const targets = holdings.map(() => 0n);
  const raiseEachTo = (level: (holding: Holding) => bigint): void =>
    holdings.forEach((holding, i) => (targets[i]! += take(level(holding) - targets[i]!)));
  raiseEachTo(({share, used}) => (spare < 0n ? least(share, used) : used));
  raiseEachTo(({used}) => used);
  // What was granted a moment ago is about to be used, so it comes before new wishes.
  raiseEachTo(({share, wanted}) => least(share, wanted));
  raiseEachTo(({wanted}) => wanted);

  // Half of the rest goes where demand is, so that a namespace reaches the whole budget in few moves.
  const everyone = holdings.map((_, i) => i);
  const needy = everyone.filter(i => holdings[i]!.wanted > holdings[i]!.share);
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
export function safeStep(budget: bigint, holdings: Holding[], targets: bigint[]): bigint[] {
  let free = most(budget - sum(holdings.map(committed)), 0n);
  const next = holdings.map(({share}) => share);
  const starved = (i: number): number => Number(holdings[i]!.wanted > holdings[i]!.share);
  for (const i of [...holdings.keys()].sort((a, b) => starved(b) - starved(a))) {
    const held = committed(holdings[i]!);
    next[i] = least(targets[i]!, held + free);
    free -= most(next[i] - held, 0n);
  }
  return next;
}

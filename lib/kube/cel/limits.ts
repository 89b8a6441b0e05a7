import {Failure} from './failure.js';

/** The API server's limits on runtime cost. We enforce the first; the others span several expressions. */
export const costLimits = {expression: 1_000_000, policy: 10_000_000, matchConditions: 2_500_000} as const;

export const overCostLimit = new Failure('error', 'operation cancelled: actual cost limit exceeded', true);

// The server charges 1 for some work that grows with its input, such as joining two untyped lists.
// So cost alone bounds neither our time nor our memory, and we count the elements that we touch.
const mostSteps = 20_000_000;
const overStepLimit = new Failure('unknown', 'the expression takes too many steps or too much memory', true);

let steps = 0;

export function resetSteps(): void {
  steps = 0;
}

/** A step is one element visited or made, or about eight characters. */
export function spend(count: number): void {
  if ((steps += count) > mostSteps) throw overStepLimit;
}

export function spendOnText(length: number): void {
  spend(length / 8);
}

/** The server's price for reading so many characters once. */
export function scanCost(length: number): number {
  return Math.ceil(length * 0.1);
}

export function regexCost(textLength: number, patternLength: number): number {
  return scanCost(1 + textLength) * Math.ceil(patternLength * 0.25);
}

// Sums of resources, as the scheduler, LimitRanger and quota count them.
import type {StringMap} from '../core/object.js';
import {containersOf} from '../core/pod.js';
import {formatQuantity, parseQuantity, type Quantity} from '../core/quantity.js';
import type {PodSpec} from '../core/types.js';

export type Amounts = Map<string, Quantity>;

export function amountsOf(list: Record<string, string | number> | undefined): Amounts {
  const amounts: Amounts = new Map();
  for (const [name, text] of Object.entries(list ?? {})) {
    const quantity = parseQuantity(text);
    if (quantity) amounts.set(name, quantity);
  }
  return amounts;
}

export function formatAmounts(amounts: Amounts): StringMap {
  return Object.fromEntries([...amounts].map(([name, quantity]) => [name, formatQuantity(quantity)]));
}

function combine(a: Amounts, b: Amounts, both: (x: Quantity, y: Quantity) => Quantity): Amounts {
  const result = new Map(a);
  for (const [name, y] of b) {
    const x = result.get(name);
    result.set(name, x ? both(x, y) : y);
  }
  return result;
}

export function sumAmounts(a: Amounts, b: Amounts): Amounts {
  return combine(a, b, (x, y) => ({nanos: x.nanos + y.nanos, format: (x.nanos === 0n ? y : x).format}));
}

/** The most that a Pod's containers hold at once: init containers run alone, but beside earlier sidecars. */
export function containerTotal(spec: PodSpec, side: 'requests' | 'limits'): Amounts {
  const greatest = (a: Amounts, b: Amounts): Amounts => combine(a, b, (x, y) => (y.nanos > x.nanos ? y : x));
  let sidecars: Amounts = new Map();
  let peak: Amounts = new Map();
  for (const {resources, restartPolicy} of spec.initContainers ?? []) {
    const running = sumAmounts(amountsOf(resources?.[side]), sidecars);
    if (restartPolicy === 'Always') sidecars = running;
    peak = greatest(peak, running);
  }
  const main = (spec.containers ?? []).map(({resources}) => amountsOf(resources?.[side]));
  return greatest([...main, sidecars].reduce(sumAmounts), peak);
}

/** The containers' total, unless the Pod states its own. */
export function podTotal(spec: PodSpec, side: 'requests' | 'limits'): Amounts {
  return new Map([...containerTotal(spec, side), ...amountsOf(spec.resources?.[side])]);
}

export function qosClassOf(spec: PodSpec): string {
  const parts = spec.resources ? [spec.resources] : containersOf(spec).map(each => each.container.resources);
  const counted = (list: StringMap | undefined): Amounts =>
    new Map([...amountsOf(list)].filter(([name, {nanos}]) => /^(cpu|memory)$/.test(name) && nanos > 0n));
  const eachLimits = parts.map(part => counted(part?.limits));
  const limits = eachLimits.reduce(sumAmounts, new Map());
  const requests = parts.map(part => counted(part?.requests)).reduce(sumAmounts, new Map());
  if (limits.size + requests.size === 0) return 'BestEffort';
  const equal = ['cpu', 'memory'].every(name => requests.get(name)?.nanos === limits.get(name)?.nanos);
  return equal && eachLimits.every(({size}) => size === 2) ? 'Guaranteed' : 'Burstable';
}

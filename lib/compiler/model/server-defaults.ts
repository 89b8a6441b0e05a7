// What the API server fills in. Rendering it too keeps a second apply, and Argo CD's diff, empty.
import type {StringMap} from '../../kube/core/object.js';
import {formatQuantity, nanosPerMilli, parseQuantity, type Quantity} from '../../kube/core/quantity.js';
import type {LimitRangeSpec, NetworkPolicySpec, NetworkPort, ResourceList} from './generated/types.js';

type Traffic = {ports?: NetworkPort[]};

const limitFields = ['default', 'defaultRequest', 'max', 'maxLimitRequestRatio', 'min'] as const;

/** The spelling that comes back from the API server, which keeps resource lists in whole thousandths. */
export function storedQuantity({nanos, format}: Quantity): string {
  const rounded = ((nanos + nanosPerMilli - 1n) / nanosPerMilli) * nanosPerMilli;
  const text = formatQuantity({nanos: rounded, format});
  // A binary amount that no suffix divides is written in digits, which the server then reads as decimal.
  return format === 'BinarySI' && !text.endsWith('i')
    ? formatQuantity({nanos: rounded, format: 'DecimalSI'})
    : text;
}

export function storedAmounts(amounts: ResourceList = {}): StringMap {
  return Object.fromEntries(
    Object.entries(amounts).map(([resource, amount]) => {
      const quantity = parseQuantity(amount);
      return [resource, quantity ? storedQuantity(quantity) : String(amount)];
    }),
  );
}

export function storedLimitRange({limits}: LimitRangeSpec): LimitRangeSpec {
  return {
    limits: limits.map(written => {
      const limit = {...written};
      if (limit.type === 'Container') {
        limit.default = {...limit.max, ...limit.default};
        limit.defaultRequest = {...limit.min, ...limit.default, ...limit.defaultRequest};
      }
      for (const field of limitFields) {
        if (Object.keys(limit[field] ?? {}).length > 0) limit[field] = storedAmounts(limit[field]);
        else delete limit[field];
      }
      return limit;
    }),
  };
}

export function storedNetworkPolicy(spec: NetworkPolicySpec): NetworkPolicySpec {
  const {podSelector = {}, policyTypes = [], ingress = [], egress = []} = spec;
  const stored = ({ports = [], ...peers}: Traffic): Traffic => ({
    ...peers,
    ports: ports.map(port => ({...port, protocol: port.protocol ?? 'TCP'})),
  });
  return withoutEmpty<NetworkPolicySpec>({
    podSelector,
    policyTypes:
      policyTypes.length > 0 ? policyTypes : egress.length > 0 ? ['Ingress', 'Egress'] : ['Ingress'],
    ingress: ingress.map(stored),
    egress: egress.map(stored),
  });
}

/** The server drops empty lists and an empty `matchLabels`. Any other empty map means "all", and stays. */
export function withoutEmpty<T>(value: T): T {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(withoutEmpty) as T;
  const isEmpty = (key: string, item: unknown): boolean =>
    (Array.isArray(item) || key === 'matchLabels') && Object.keys(item as object).length === 0;
  return Object.fromEntries(
    Object.entries(value)
      .filter(([key, item]) => item !== undefined && !isEmpty(key, item))
      .map(([key, item]) => [key, withoutEmpty(item)]),
  ) as T;
}

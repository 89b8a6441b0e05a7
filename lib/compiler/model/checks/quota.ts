// What the API server would refuse in a ResourceQuota or a LimitRange, halfway through a sync.
import {isQualifiedName} from '../../../kube/core/names.js';
import {nanosPerUnit, parseQuantity} from '../../../kube/core/quantity.js';
import {nearest} from '../../../util/spelling.js';
import {quoted} from '../../../util/text.js';
import type {LimitRangeItem, LimitRangeSpec, Quantity, QuotaSpec, ResourceList} from '../generated/types.js';
import type {FieldReporter} from './field.js';
import {checkOperands} from './names.js';

export const containerResources = ['cpu', 'memory', 'ephemeral-storage'];
const withPrefixes = (names: string[]): string[] =>
  names.flatMap(name => [name, `requests.${name}`, `limits.${name}`]);
const counts = [
  'pods',
  'services',
  'services.nodeports',
  'services.loadbalancers',
  'secrets',
  'configmaps',
  'persistentvolumeclaims',
  'replicationcontrollers',
  'resourcequotas',
];
const quotaResources = [...withPrefixes(containerResources), 'requests.storage', ...counts];
const podResources = ['pods', ...withPrefixes(['cpu', 'memory'])];
const countedIn: Record<string, string[]> = {
  BestEffort: ['pods'],
  VolumeAttributesClass: ['persistentvolumeclaims', 'requests.storage'],
};

/** The amount in nano-units, if it is a quantity and not negative. */
export function checkQuantity(value: Quantity, at: FieldReporter, resource = ''): bigint | undefined {
  const text = String(value);
  const nanos = parseQuantity(value)?.nanos;
  if (nanos === undefined) {
    const [, amount, unit] = /^([\d.]+) *([kmgtp])i?b?$/i.exec(text) ?? [];
    const fix =
      unit && !resource.endsWith('cpu')
        ? `write ${amount}${unit.toUpperCase()}i`
        : 'write it like 2, 0.5, 500m or 4Gi';
    at.error('invalid-quantity', `${quoted(text)} is not a quantity`, fix);
  } else if (nanos < 0n) at.error('invalid-quantity', `${text} is negative`, 'write 0 or more');
  else {
    if (text.endsWith('m') && /(?:memory|storage)$/.test(resource) && nanos < 1_000_000n * nanosPerUnit) {
      at.warn('millibytes', `${text} is in thousandths of a byte`, `write ${text.slice(0, -1)}Mi`);
    }
    return nanos;
  }
  return undefined;
}

/** Kubernetes knows every name that has no prefix. */
export function checkResourceName(name: string, known: string[], at: FieldReporter): void {
  if (known.includes(name)) return;
  if (isQualifiedName(name) && /\/|^(?:requests\.)?hugepages-/.test(name)) return;
  const near = nearest(name, known);
  const fix = near ? `write ${near}` : `use one of ${known.join(', ')}, or a name with a prefix and a "/"`;
  at.error('invalid-resource', `Kubernetes has no resource ${quoted(name)} here`, fix);
}

export function checkQuota(quota: QuotaSpec, at: FieldReporter): void {
  const hard = Object.entries(quota.hard ?? {});
  for (const [name, value] of hard) {
    checkResourceName(name, quotaResources, at.in('hard', name));
    const nanos = checkQuantity(value, at.in('hard', name), name);
    const isCount =
      counts.includes(name) || (name.includes('/') && !/^requests\.|kubernetes\.io\//.test(name));
    if (isCount && nanos && nanos % nanosPerUnit !== 0n) {
      at.in('hard', name).error('invalid-quantity', `${value} is not a whole number`, 'write a whole number');
    }
  }

  const checkScope = (scope: string, at: FieldReporter, beside: (string | undefined)[]): void => {
    const counted = countedIn[scope] ?? podResources;
    const stray = hard.find(([name]) => quotaResources.includes(name) && !counted.includes(name));
    if (stray)
      at.error(
        'invalid-quota',
        `the scope ${scope} does not count ${stray[0]}`,
        `move ${stray[0]} to a quota with no scope`,
      );
    if (beside.includes(`Not${scope}`))
      at.error('invalid-quota', `nothing is both ${scope} and Not${scope}`, 'keep one of them');
  };
  at.each(quota, 'scopes', (scope, at) => checkScope(scope, at, quota.scopes ?? []));
  const selected = quota.scopeSelector?.matchExpressions?.map(({scopeName}) => scopeName) ?? [];
  at.in('scopeSelector').each(quota.scopeSelector, 'matchExpressions', (requirement, at) => {
    const {scopeName, operator} = requirement;
    checkScope(scopeName, at, selected);
    if (scopeName.endsWith('Class') || operator === 'Exists') checkOperands(requirement, at);
    else
      at.in('operator').error(
        'invalid-quota',
        `the scope ${scopeName} has no values to compare`,
        'write Exists',
      );
  });
}

const rising = ['min', 'defaultRequest', 'default', 'max'] as const;

function checkLimit(item: LimitRangeItem, at: FieldReporter): void {
  const isClaim = item.type === 'PersistentVolumeClaim';
  const amountsOf = (
    list: ResourceList = {},
    at: FieldReporter,
    isRatio = false,
  ): Map<string, bigint | undefined> =>
    new Map(
      Object.entries(list).map(([name, value]) => {
        checkResourceName(name, isClaim ? ['storage', ...quotaResources] : containerResources, at.in(name));
        return [name, checkQuantity(value, at.in(name), isRatio ? '' : name)];
      }),
    );

  const amounts = rising.map(field => amountsOf(item[field], at.in(field)));
  for (const [position, field] of rising.entries()) {
    for (const [name, amount] of amounts[position] ?? []) {
      const above = rising.find(
        (_, other) => other > position && amount && (amounts[other]?.get(name) ?? amount) < amount,
      );
      if (!above) continue;
      const message = `${item[field]?.[name]} is more than ${above}, which is ${item[above]?.[name]}`;
      at.in(field, name).error('invalid-limit', message, 'keep min <= defaultRequest <= default <= max');
    }
  }
  for (const [name, ratio] of amountsOf(item.maxLimitRequestRatio, at.in('maxLimitRequestRatio'), true)) {
    const [min, max] = [amounts[0]?.get(name), amounts[3]?.get(name)];
    if (ratio !== undefined && (ratio < nanosPerUnit || (min && max && ratio * min > max * nanosPerUnit))) {
      at.in('maxLimitRequestRatio', name).error(
        'invalid-limit',
        'the ratio is out of range',
        'keep it between 1 and max / min',
      );
    }
  }

  for (const field of ['default', 'defaultRequest'] as const) {
    if (item.type === 'Pod' && Object.keys(item[field] ?? {}).length > 0) {
      at.in(field).error(
        'invalid-limit',
        'a Pod takes no defaults',
        'move them to an item of type Container',
      );
    }
  }
  for (const [name, request] of item.type === 'Container' ? (amounts[1] ?? []) : []) {
    const limit = amounts[2]?.get(name) ?? amounts[3]?.get(name);
    if (
      containerResources.includes(name) ||
      name.includes('kubernetes.io/') ||
      request === undefined ||
      (limit ?? request) <= request
    )
      continue;
    at.in('defaultRequest', name).error(
      'invalid-limit',
      `${name} cannot be overcommitted`,
      'make it equal to default',
    );
  }
  if (isClaim && item.min?.['storage'] === undefined && item.max?.['storage'] === undefined) {
    at.error(
      'invalid-limit',
      'a limit for claims needs an amount of storage',
      'set min.storage or max.storage',
    );
  }
}

export function checkLimitRange(range: LimitRangeSpec, at: FieldReporter): void {
  const types = new Set<string>();
  at.each(range, 'limits', (item, at) => {
    if (types.has(item.type))
      at.in('type').error('invalid-limit', `${item.type} appears twice`, 'merge the two items');
    types.add(item.type);
    checkLimit(item, at);
  });
}

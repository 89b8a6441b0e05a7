// What an object takes from a ResourceQuota, and which scoped quotas count it.
import {builtInKind} from '../../core/kinds.js';
import {groupOf, type KubeObject} from '../../core/object.js';
import {nanosPerUnit} from '../../core/quantity.js';
import {selects} from '../../core/selector.js';
import type {PersistentVolumeClaim, Pod, Service} from '../../core/types.js';
import {decode} from '../decode.js';
import {type Amounts, amountsOf, podTotal, qosClassOf, sumAmounts} from '../resource-lists.js';
import {usualPlural} from '../review.js';
import {kindKey} from '../state.js';
import {claimClassAnnotation} from './built-in.js';

const countedByName = [
  'pods',
  'services',
  'configmaps',
  'secrets',
  'resourcequotas',
  'replicationcontrollers',
  'persistentvolumeclaims',
];

/** By quota name, such as `requests.cpu` or `count/jobs.batch`. The object has its defaults already. */
export function usageOf(object: KubeObject, resource: string): Amounts {
  const group = groupOf(object.apiVersion);
  const count = amountsOf({[`count/${resource}${group && `.${group}`}`]: 1});
  if (group || !countedByName.includes(resource)) return count;

  const named = sumAmounts(count, amountsOf({[resource]: 1}));
  switch (object.kind) {
    case 'Pod':
      return /^(Failed|Succeeded)$/.test((object as Pod).status?.phase ?? '')
        ? count
        : sumAmounts(named, podUsage(object as Pod));
    case 'PersistentVolumeClaim':
      return sumAmounts(named, claimUsage(object as PersistentVolumeClaim));
    case 'Service':
      return sumAmounts(named, serviceUsage(object as Service));
    default:
      return named;
  }
}

function podUsage({spec}: Pod): Amounts {
  const usage: Amounts = new Map();
  const overhead = amountsOf(spec.overhead);
  for (const [name, quantity] of sumAmounts(podTotal(spec, 'requests'), overhead)) {
    usage.set(`requests.${name}`, quantity);
    if (!name.includes('/')) usage.set(name, quantity);
  }
  const limits = podTotal(spec, 'limits');
  for (const [name, quantity] of sumAmounts(limits, overhead)) {
    if (limits.has(name) && /^(cpu|memory|ephemeral-storage)$/.test(name))
      usage.set(`limits.${name}`, quantity);
  }
  return usage;
}

function claimUsage({metadata, spec}: PersistentVolumeClaim): Amounts {
  const storageClass = metadata.annotations?.[claimClassAnnotation] ?? spec.storageClassName;
  const prefix = `${storageClass}.storageclass.storage.k8s.io/`;
  const usage = amountsOf(storageClass ? {[`${prefix}persistentvolumeclaims`]: 1} : {});
  const storage = amountsOf(spec.resources?.requests).get('storage');
  if (!storage) return usage;
  const bytes = {...storage, nanos: ((storage.nanos + nanosPerUnit - 1n) / nanosPerUnit) * nanosPerUnit};
  if (storageClass) usage.set(`${prefix}requests.storage`, bytes);
  return usage.set('requests.storage', bytes);
}

function serviceUsage({spec: {type, ports = [], allocateLoadBalancerNodePorts}}: Service): Amounts {
  const balanced = type === 'LoadBalancer';
  const opened = balanced && !allocateLoadBalancerNodePorts ? ports.filter(port => port.nodePort) : ports;
  return amountsOf({
    'services.loadbalancers': balanced ? 1 : 0,
    'services.nodeports': balanced || type === 'NodePort' ? opened.length : 0,
  });
}

type QuotaScope = {scopeName: string; operator: string; values?: string[]};
type QuotaSpec = {scopes?: string[]; scopeSelector?: {matchExpressions?: QuotaScope[]}};

/** Whether the quota's scopes take in the object. */
export function inScopeOf(quota: KubeObject, object: KubeObject): boolean {
  const {scopes = [], scopeSelector} = (quota['spec'] ?? {}) as QuotaSpec;
  return [
    ...scopes.map(scopeName => ({scopeName, operator: 'Exists'})),
    ...(scopeSelector?.matchExpressions ?? []),
  ].every(scope => hasScope(object, scope));
}

function hasScope(object: KubeObject, {scopeName, operator, values}: QuotaScope): boolean {
  const picks = (name: string | undefined): boolean =>
    selects({matchExpressions: [{key: 'name', operator, values}]}, name ? {name} : {});
  if (kindKey(object) === 'PersistentVolumeClaim') {
    return (
      scopeName === 'VolumeAttributesClass' &&
      picks((object as PersistentVolumeClaim).spec.volumeAttributesClassName)
    );
  }
  if (kindKey(object) !== 'Pod') return false;

  const {spec, status} = object as Pod;
  switch (scopeName) {
    case 'Terminating':
    case 'NotTerminating':
      return (spec['activeDeadlineSeconds'] !== undefined) === (scopeName === 'Terminating');
    case 'BestEffort':
    case 'NotBestEffort':
      return ((status?.qosClass ?? qosClassOf(spec)) === 'BestEffort') === (scopeName === 'BestEffort');
    case 'PriorityClass':
      return picks(spec.priorityClassName);
    case 'CrossNamespacePodAffinity':
      return crossesNamespaces(spec['affinity']);
    default:
      return false;
  }
}

/** Only the terms of Pod affinities have these two fields. */
function crossesNamespaces(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return Object.entries(value).some(
    ([name, inner]) =>
      name === 'namespaces' ||
      name === 'namespaceSelector' ||
      (name !== 'labelSelector' && crossesNamespaces(inner)),
  );
}

/** What an object takes from a quota, by names such as `requests.cpu` and `count/jobs.batch`. */
export function quotaUsage(object: KubeObject, resource?: string): Amounts {
  return usageOf(
    decode(object).object,
    resource ?? builtInKind(object)?.resource ?? usualPlural(object.kind),
  );
}

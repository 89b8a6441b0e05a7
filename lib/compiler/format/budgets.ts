// The tokens by which a Namespace says which shares of a budget it needs, and has. They are part of the stored format.
import {sortedUnique} from '../../util/text.js';

/**
 * Patterns for the entries of a quota, each with the API resource that counts toward them. Without one, the entry is
 * named after it. Pods count toward any other entry. CEL reads these patterns too.
 */
export const countedResources: [pattern: string, resource?: string][] = [
  ['^(count/.*|configmaps|secrets|resourcequotas|replicationcontrollers|services)$'],
  ['^services[.](nodeports|loadbalancers)$', 'services'],
  [
    '(^|[.]storageclass[.]storage[.]k8s[.]io/)(persistentvolumeclaims|requests[.]storage)$',
    'persistentvolumeclaims',
  ],
  ['[.]deviceclass[.]resource[.]k8s[.]io/devices$', 'resourceclaims.resource.k8s.io'],
];

const matchers = countedResources.map(([pattern, resource]) => ({pattern: new RegExp(pattern), resource}));

/** The API resources, as `<resource>[.<group>]`, whose objects count toward one entry of a quota. */
export function resourcesCountedBy(quotaResource: string): string[] {
  const found = matchers.find(({pattern}) => pattern.test(quotaResource));
  return [found ? (found.resource ?? quotaResource.replace('count/', '')) : 'pods'];
}

/** `<quota>:<API resource>` for all that these quotas limit, space-separated. */
export function shareTokens(quotas: {name: string; hard: object}[]): string {
  const tokens = quotas.flatMap(({name, hard}) =>
    Object.keys(hard).flatMap(entry => resourcesCountedBy(entry).map(resource => `${name}:${resource}`)),
  );
  return sortedUnique(tokens).join(' ');
}

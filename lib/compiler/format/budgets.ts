// The tokens by which a Namespace says which shares of a budget it needs, and has. They are part of the stored format.
import {sortedUnique} from '../../util/text.js';

const countedByName = ['configmaps', 'secrets', 'resourcequotas', 'replicationcontrollers', 'services'];

/** The API resources, as `<resource>[.<group>]`, whose objects count toward one entry of a quota. */
export function resourcesCountedBy(quotaResource: string): string[] {
  if (quotaResource.startsWith('count/')) return [quotaResource.slice('count/'.length)];
  if (countedByName.includes(quotaResource)) return [quotaResource];
  if (/^services\.(nodeports|loadbalancers)$/.test(quotaResource)) return ['services'];
  if (/(^|\.storageclass\.storage\.k8s\.io\/)(persistentvolumeclaims|requests\.storage)$/.test(quotaResource))
    return ['persistentvolumeclaims'];
  if (quotaResource.endsWith('.deviceclass.resource.k8s.io/devices'))
    return ['resourceclaims.resource.k8s.io'];
  return ['pods'];
}

/** `<quota>:<API resource>` for all that these quotas limit, space-separated. */
export function shareTokens(quotas: {name: string; hard: object}[]): string {
  const tokens = quotas.flatMap(({name, hard}) =>
    Object.keys(hard).flatMap(entry => resourcesCountedBy(entry).map(resource => `${name}:${resource}`)),
  );
  return sortedUnique(tokens).join(' ');
}

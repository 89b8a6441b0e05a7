// What runs a cluster, found out with no more than the caller's rights.
import {annotationKeys, labelKeys} from '../compiler/format/keys.js';
import {decodeTenantSettings} from '../compiler/format/tenant-settings.js';
import {ignoreStatus} from '../kube/client/api-error.js';
import {type Client, refTo} from '../kube/client/client.js';
import {type KindInfo, kinds, versionPath} from '../kube/core/kinds.js';
import type {KubeObject} from '../kube/core/object.js';

export type Runner = 'capsule-gitops' | 'capsule' | 'none';

export type Installation = {
  runner: Runner;
  /** Ours only. Undefined if the caller may read neither a policy nor a tenant's namespace. */
  format?: string;
  /** Ours only. Undefined if the caller may read no Tenant. */
  webhook?: boolean;
};

/** Asks discovery alone, which is open to everyone who is signed in. */
export async function runnerOf(cluster: Client): Promise<Runner> {
  type Listed = {resources: {name: string}[]};
  const listed = await ignoreStatus([404], cluster.call<Listed>('GET', versionPath(kinds.tenant.apiVersion)));
  const names = listed?.resources.map(({name}) => name) ?? [];
  // We render a Tenant with its status, so our definition, unlike Capsule's, has no such subresource.
  if (names.includes('tenants')) return names.includes('tenants/status') ? 'capsule' : 'capsule-gitops';
  const older = await Promise.all(
    ['v1beta1', 'v1alpha1'].map(version => cluster.discover(`capsule.clastix.io/${version}`)),
  );
  return older.flat().some(resource => resource?.kind === 'Tenant') ? 'capsule' : 'none';
}

export async function installationOf(cluster: Client): Promise<Installation> {
  const [runner, {resourceRules}] = await Promise.all([runnerOf(cluster), cluster.rulesIn('default')]);
  if (runner !== 'capsule-gitops') return {runner};

  /** One object of ours: by a list if the caller may list, else by a name that their RBAC rules mention. */
  async function sample(resource: KindInfo): Promise<KubeObject | undefined> {
    const query = {
      limit: 1,
      labelSelector: resource === kinds.namespace ? labelKeys.tenant : labelKeys.managedBy,
    };
    const path = await cluster.collectionOf(resource);
    const page = await ignoreStatus([403], cluster.call<{items: KubeObject[]}>('GET', path, {query}));
    if (page) return page.items[0];
    const names = resourceRules.flatMap(
      rule => (rule.resources?.includes(resource.resource) && rule.resourceNames) || [],
    );
    for (const name of new Set(names)) {
      const object = await ignoreStatus([403, 404], cluster.get(refTo(resource, name)));
      if (object?.metadata.labels?.[labelKeys.managedBy]) return object;
    }
    return undefined;
  }

  const formatOf = async (resource: KindInfo): Promise<string | undefined> =>
    (await sample(resource))?.metadata.annotations?.[annotationKeys.format];
  const [format, tenant] = await Promise.all([
    formatOf(kinds.validatingPolicy).then(found => found ?? formatOf(kinds.namespace)),
    sample(kinds.tenant),
  ]);
  return {runner, format, webhook: tenant && decodeTenantSettings(tenant)?.webhook};
}

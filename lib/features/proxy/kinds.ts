// The kinds that can be listed namespace by namespace.
import {ignoreStatus} from '../../kube/client/api-error.js';
import type {Client} from '../../kube/client/client.js';
import {apiVersionOf, type KindInfo, kinds} from '../../kube/core/kinds.js';
import {isNamespaceKind} from './fan-out.js';

type Wanted = {group: string; version?: string; resource: string};

/** Namespaces, or a namespaced kind. Discovery is asked each time, since a CRD may arrive or go at any moment. */
export async function fannedOutKind(
  client: Client,
  {group, version, resource}: Wanted,
): Promise<KindInfo | undefined> {
  const matches = (kind: KindInfo): boolean =>
    kind.group === group && kind.resource === resource && kind.version === (version ?? kind.version);
  let kind = Object.values<KindInfo>(kinds).find(matches);
  // Both become part of a path.
  if (!kind && /^([a-z0-9][a-z0-9.-]*)?\/[a-z0-9]*$/.test(`${group}/${version ?? ''}`)) {
    for (const each of version ? [version] : await versionsOf(client, group))
      kind ??= (await client.discover(apiVersionOf({group, version: each})))?.find(matches);
  }
  return kind && (kind.namespaced || isNamespaceKind(kind)) ? kind : undefined;
}

async function versionsOf(client: Client, group: string): Promise<string[]> {
  if (!group) return ['v1'];
  type Group = {versions?: {version: string}[]};
  const found = await ignoreStatus([404], client.call<Group>('GET', `/apis/${group}`));
  return found?.versions?.map(({version}) => version) ?? [];
}

// `kubectl delete namespace` waits by reading the namespace, and retries a refusal for ever. So the right to read one
// that is deleted outlives it for a short time, in which no other tenant can take its name.
import {namespaceOfDeletionRole, webhookRole} from '../../compiler/format/names.js';
import {refTo} from '../../kube/client/client.js';
import {kinds} from '../../kube/core/kinds.js';
import type {KubeObject} from '../../kube/core/object.js';
import {sortedUnique} from '../../util/text.js';
import type {Api} from '../runtime/api.js';
import {Informer} from '../runtime/informer.js';
import type {WebhookCache} from '../state.js';
import {isSelfService} from '../tenant.js';
import type {ManagedObjects} from './objects.js';

/** docs/self-service.md states it. */
const outlivesBy = 30_000;

/** How often we ask whether an administrator has given such a name to a new namespace. The same page states it. */
const askAfter = 1000;

/** When the right ends, by tenant and namespace. A new leader starts the count again. */
export type DeletionDeadlines = Map<string, Map<string, number>>;

/** The namespaces for which the tenant's owners hold that right now, and the milliseconds until the first runs out. */
export function deletedNamespaces(
  {state, written, deletions}: {state: WebhookCache; written: ManagedObjects; deletions: DeletionDeadlines},
  tenant: string,
  now = performance.now(),
): {names: string[]; nextEnd: number | undefined} {
  const terminating = state.namespaces
    .find(tenant)
    .filter(each => isSelfService(each) && each.metadata.deletionTimestamp);
  const gone = written
    .ofTenant(tenant)
    .flatMap(({metadata}) => namespaceOfDeletionRole(metadata.name) ?? [])
    .filter(name => !state.namespaces.get(name));

  const deadlines = new Map(gone.map(name => [name, deletions.get(tenant)?.get(name) ?? now + outlivesBy]));
  if (deadlines.size > 0) deletions.set(tenant, deadlines);
  else deletions.delete(tenant);

  const lasting = [...deadlines].filter(([, deadline]) => deadline > now);
  return {
    names: sortedUnique([
      ...terminating.map(({metadata}) => metadata.name),
      ...lasting.map(([name]) => name),
    ]),
    nextEnd: lasting.length > 0 ? Math.min(...lasting.map(([, deadline]) => deadline)) - now : undefined,
  };
}

/**
 * Brings the end of that right forward for each name that a new namespace has, and then calls `onEnded`. The cache
 * holds only tenants' namespaces, so this asks the API server. Returns the milliseconds after which to ask again.
 */
export async function endWhereNameIsTaken(
  {api, deletions}: {api: Pick<Api, 'get'>; deletions: DeletionDeadlines},
  tenant: string,
  onEnded: () => void,
  now = performance.now(),
): Promise<number | undefined> {
  const lasting = (): string[] =>
    [...(deletions.get(tenant) ?? [])].filter(([, deadline]) => deadline > now).map(([name]) => name);
  for (const name of lasting()) {
    const found = await api.get(refTo(kinds.namespace, name));
    if (!found || found.metadata.deletionTimestamp) continue;
    deletions.get(tenant)?.set(name, now);
    onEnded();
  }
  return lasting().length > 0 ? askAfter : undefined;
}

/** Nothing else would end the right if a sync turned the webhook off meanwhile, so Kubernetes deletes it with the webhook's role. */
export function ownedByWebhookRole(roles: Informer, object: KubeObject): KubeObject {
  const role = roles.get(webhookRole);
  if (!role?.metadata.uid) return object;
  const ownerReferences = [
    {apiVersion: role.apiVersion, kind: role.kind, name: webhookRole, uid: role.metadata.uid},
  ];
  return {...object, metadata: {...object.metadata, ownerReferences}};
}

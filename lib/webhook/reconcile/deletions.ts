// `kubectl delete namespace` waits by reading the namespace, and retries a refusal for ever. So the right to read one
// that is deleted outlives it for a short time, in which no other tenant can take its name.
import {namespaceOfDeletionRole} from '../../compiler/format/names.js';
import {sortedUnique} from '../../util/text.js';
import type {WebhookCache} from '../state.js';
import {isSelfService} from '../tenant.js';
import type {ManagedObjects} from './objects.js';

/** docs/self-service.md states it. */
const outlivesBy = 30_000;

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

// Self-service: which tenant a new namespace belongs to.
import {randomInt} from 'node:crypto';
import {labelKeys} from '../../compiler/format/keys.js';
import {forbid, type Hook, type HookResponse, type ReviewUser} from '../review.js';
import {configOf, ownerKey, type WebhookCache} from '../state.js';
import {cachedTenant, type CachedTenant} from '../tenant.js';
import {isNameKept} from '../trusted-namespaces.js';
import {mutateNamespaceCreate} from './namespace-create.js';

export function namespacesHook(state: WebhookCache): Hook {
  return {
    failsOpen: false,
    review(request) {
      const {metadata} = request.object;
      const name = metadata.name || (metadata.generateName && generatedName(metadata.generateName));
      if (!name) return forbid('a namespace needs a name');
      const view = tenantFor(state, request.userInfo, name, metadata.labels?.[labelKeys.capsuleTenant]);
      if (typeof view === 'string') return forbid(view);

      const tenant = view.object.metadata.name;
      if (view.object.metadata.deletionTimestamp) return forbid(`tenant ${tenant} is being deleted`);
      if (view.object.spec?.cordoned)
        return forbid(
          `tenant ${tenant} takes no new namespace while it is cordoned. An administrator can run kubectl capsule uncordon`,
        );
      if (state.namespaces.get(name)) return alreadyExists(name);
      if (view.declaredNames.has(name))
        return forbid(`namespace "${name}" is declared in Git, and comes with the next sync`);
      // Its own refusals say more, so they come first.
      const response = mutateNamespaceCreate(view, name, request);
      return !response.refusal && isNameKept(state, configOf(state)!, name, tenant)
        ? forbid(`namespace "${name}" is kept for another purpose. Choose another name`)
        : response;
    },
  };
}

export function alreadyExists(name: string): HookResponse {
  return {refusal: {code: 409, reason: 'AlreadyExists', message: `namespaces "${name}" already exists`}};
}

/** The API server would add the suffix only after us, and the rules hold the name. */
function generatedName(prefix: string): string {
  const alphabet = 'bcdfghjklmnpqrstvwxz2456789';
  return prefix.slice(0, 58) + Array.from({length: 5}, () => alphabet[randomInt(alphabet.length)]).join('');
}

/** The tenant by the label, else the caller's only one, else by the longest prefix. Or why there is none. */
function tenantFor(
  state: WebhookCache,
  {username, groups = []}: ReviewUser,
  name: string,
  label: string | undefined,
): CachedTenant | string {
  const keys = [
    ownerKey({kind: 'User', name: username}),
    ...groups.map(group => ownerKey({kind: 'Group', name: group})),
  ];
  // The index rests on the Tenants' status, which may be behind, so it only names the candidates.
  const owned = (tenant: string): CachedTenant | undefined => {
    const view = cachedTenant(state, tenant);
    return view?.resolve(view.selfService).tenant.owners.some(owner => keys.includes(ownerKey(owner)))
      ? view
      : undefined;
  };
  if (label !== undefined)
    return (
      owned(label) ??
      `you own no tenant ${JSON.stringify(label)}. To see yours, run kubectl capsule list tenants`
    );

  const candidates = [
    ...new Set(keys.flatMap(key => state.tenants.find(key)).map(({metadata}) => metadata.name)),
  ];
  const byPrefix = candidates
    .filter(tenant => name.startsWith(`${tenant}-`))
    .sort((a, b) => b.length - a.length);
  for (const tenant of candidates.length === 1 ? candidates : byPrefix) {
    const view = owned(tenant);
    if (view) return view;
  }
  if (candidates.length <= 1) return 'you own no tenant, so there is none to give the namespace to';
  const some = candidates.sort().slice(0, 5).join(', ') + (candidates.length > 5 ? ', ...' : '');
  return (
    `you own several tenants (${some}), and "${name}" starts with the name of none. ` +
    `Name it TENANT-${name}, or run kubectl capsule create namespace ${name} --tenant TENANT`
  );
}

// Self-service: which tenant a new namespace belongs to, and the rules with which it is born.
import {randomInt} from 'node:crypto';
import {validate} from '../../admission/admit.js';
import type {Diagnostic} from '../../diagnostic.js';
import type {KubeObject, StringMap} from '../../kube/object.js';
import {labelKeys, webhookName} from '../../model/keys.js';
import {namespaceNameLabel} from '../../model/resolve/cluster.js';
import {namespaceGuard} from '../../policies/guards/namespace.js';
import {validatingPolicy} from '../../policies/policy.js';
import {assignedMark, webhookKeys} from '../../policies/webhook/keys.js';
import {namespaceObject} from '../../render/namespace.js';
import {forbid, type Hook, type ReviewRequest, type UserInfo, type Verdict} from '../review.js';
import {ownerKey, type State} from '../state.js';
import {newErrors, type TenantView, viewOf} from '../tenant.js';
import {clusterWith, requestOf, requireSound} from './policies.js';

/** What Git may do with a warning, because an administrator reads it, no owner may do. */
const refusedNames: Record<string, (tenant: string, name: string) => string> = {
  'namespace-name': () => 'Use at most 63 lower-case letters, digits and inner hyphens',
  'namespace-reserved': tenant => `Choose another name, such as ${tenant}-dev`,
  'namespace-prefix': (tenant, name) => `Name it ${tenant}-${name}`,
  'namespace-protected': () => 'Choose another name',
  'namespace-shared': () => 'Choose another name',
  'namespace-privileged': () => 'Choose another name',
};

const guarded = clusterWith(() => validatingPolicy(namespaceGuard({webhook: {enabled: true}})));

export function namespacesHook(state: State): Hook {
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
      if (state.tenants.find(`namespace/${name}`).some(other => other.metadata.name !== tenant))
        return forbid(`namespace "${name}" is kept for another purpose. Choose another name`);
      return birth(view, name, request);
    },
  };
}

export function alreadyExists(name: string): Verdict {
  return {refusal: {code: 409, reason: 'AlreadyExists', message: `namespaces "${name}" already exists`}};
}

/** The API server would add the suffix only after us, and the rules hold the name. */
function generatedName(prefix: string): string {
  const alphabet = 'bcdfghjklmnpqrstvwxz2456789';
  return prefix.slice(0, 58) + Array.from({length: 5}, () => alphabet[randomInt(alphabet.length)]).join('');
}

/** The tenant by the label, else the caller's only one, else by the longest prefix. Or why there is none. */
function tenantFor(
  state: State,
  {username, groups = []}: UserInfo,
  name: string,
  label: string | undefined,
): TenantView | string {
  const keys = [
    ownerKey({kind: 'User', name: username}),
    ...groups.map(group => ownerKey({kind: 'Group', name: group})),
  ];
  // The index rests on the Tenants' status, which may be behind, so it only names the candidates.
  const owned = (tenant: string): TenantView | undefined => {
    const view = viewOf(state, tenant);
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

function birth(view: TenantView, name: string, request: ReviewRequest): Verdict {
  const tenant = view.object.metadata.name;
  const fixed = {[labelKeys.capsuleTenant]: tenant, [labelKeys.managedBy]: 'webhook'};
  const bare: KubeObject = {apiVersion: 'v1', kind: 'Namespace', metadata: {name, labels: fixed}};

  // Read as if Git declared it, it meets the checks on names, and gets the defaults of metadata rules.
  const asDeclared = view.resolveDeclared([bare]);
  const misnamed = asDeclared.diagnostics.find(
    ({code, message}) => code in refusedNames && message.includes(`"${name}"`),
  );
  if (misnamed) return forbid(`${misnamed.message}. ${refusedNames[misnamed.code]?.(tenant, name)}`);
  const defaults = asDeclared.tenant.namespaces.find(each => each.name === name);

  // None of the caller's labels takes part, so nobody chooses their own rules.
  const {
    model,
    tenant: resolved,
    diagnostics,
  } = view.resolve([...view.selfService, {...bare, metadata: {name, labels: defaults?.labels}}]);
  const problems: Diagnostic[] = [...diagnostics];
  const rendered = namespaceObject(
    model,
    resolved,
    resolved.namespaces.find(each => each.name === name)!,
    problems,
  );
  const [error] = newErrors(problems, view.resolve(view.selfService));
  if (error) return forbid(`tenant ${tenant}: the rules for namespace "${name}" cannot be made: ${error}`);

  const given = request.object.metadata;
  const {[labelKeys.managedBy]: _marker, [namespaceNameLabel]: _name, ...labels} = given.labels ?? {};
  const born = (ownLabels: StringMap = {}, annotations: StringMap = {}): KubeObject['metadata'] => ({
    name,
    labels: {...defaults?.labels, ...rendered.metadata.labels, ...ownLabels},
    annotations: {
      ...defaults?.annotations,
      ...rendered.metadata.annotations,
      [webhookKeys.assigned]: tenant,
      ...annotations,
    },
  });
  const metadata = born(labels, given.annotations);

  // The caller may set at birth just what they could set a moment later.
  const finalizers = (request.object['spec'] as {finalizers?: string[]} | undefined)?.finalizers ?? [];
  const oldObject = {...bare, metadata: born()};
  const object = {
    ...bare,
    metadata: {...metadata, ...(given.ownerReferences && {ownerReferences: given.ownerReferences})},
    spec: {finalizers: finalizers.filter(each => each !== 'kubernetes')},
  };
  const verdict = validate(guarded(oldObject), {
    ...requestOf(request),
    operation: 'UPDATE',
    object,
    oldObject,
  });
  requireSound(verdict);
  const [reason] = verdict.reasons;
  if (reason) return forbid('text' in reason ? reason.text : reason.message);

  // A manager of the caller's choosing could keep our keys alive after Git has taken over and dropped them.
  const fieldsV1 = {'f:metadata': {'f:labels': {[`f:${labelKeys.managedBy}`]: {}}}};
  const managedFields = [
    {manager: webhookName, operation: 'Update', apiVersion: 'v1', fieldsType: 'FieldsV1', fieldsV1},
  ];
  const fields = Object.entries({...metadata, managedFields, selfLink: assignedMark});
  return {patch: fields.map(([field, value]) => ({op: 'add', path: `/metadata/${field}`, value}))};
}

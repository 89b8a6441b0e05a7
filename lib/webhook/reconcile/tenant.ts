// One pass over a tenant: its self-service namespaces, the accounts promoted by label, and its status.
import {isCopy} from '../../compiler/format/copies.js';
import {annotationKeys, hookLabels, webhookKeys} from '../../compiler/format/keys.js';
import {selfServiceRole, tenantRoleName} from '../../compiler/format/names.js';
import {readList, storedKey} from '../../compiler/format/namespace-data.js';
import {tenantLabelOf} from '../../compiler/format/ownership.js';
import type {ClassKind} from '../../compiler/model/classes.js';
import type {Owner, ResolvedTenant} from '../../compiler/model/types.js';
import {deletionObjects} from '../../compiler/render/listing.js';
import {tenantLabels} from '../../compiler/render/metadata.js';
import {binding, subjectOf} from '../../compiler/render/rbac.js';
import {renderLive, renderTenant} from '../../compiler/render/tenant.js';
import {rolesNamedBy} from '../../compiler/render/webhook/rbac.js';
import {identityOf, type KubeObject, type StringMap} from '../../kube/core/object.js';
import {messageOf} from '../../util/errors.js';
import {hasOwnLabels, noTenant} from '../promotions.js';
import {type Api, statusOf} from '../runtime/api.js';
import type {Informer} from '../runtime/informer.js';
import {ownerKey, type WebhookCache} from '../state.js';
import {
  cachedTenant,
  type CachedTenant,
  isBeingHandedOver,
  isSelfService,
  newErrors,
  replicationsUnknown,
} from '../tenant.js';
import {isTrustedByTenant} from '../trusted-namespaces.js';
import {ManagedCopies} from './copies.js';
import {deletedNamespaces, type DeletionDeadlines, ownedByWebhookRole} from './deletions.js';
import {finishHandover} from './handover.js';
import {hasItsCopies, obsoleteCopies, planCopies, withStoredCopies} from './namespace-copies.js';
import {liveAnnotations, namespacePatch} from './namespaces.js';
import {accessKinds, grantsAccess, type ManagedObjects, TransientError, writeAll} from './objects.js';
import {lastingNamespaces, settlePromotions} from './promotions.js';
import {nextStatus, type NotReadyReason} from './status.js';

export type ReconcilerContext = {
  state: WebhookCache;
  api: Api;
  written: ManagedObjects;
  copies: ManagedCopies;
  /** The ClusterRoles that a Tenant could name. */
  roles: Informer;
  classes: Record<ClassKind, Informer>;
  deletions: DeletionDeadlines;
  signal: AbortSignal;
};

/** A failure that a later pass mends, and that says nothing about the tenant. */
export function isTransient(error: unknown): boolean {
  const terminating = statusOf(error) === 403 && messageOf(error).includes('is being terminated');
  return error instanceof TransientError || terminating || statusOf(error) === 409 || statusOf(error) === 404;
}

/** Returns the milliseconds after which the tenant needs another pass even if nothing changes. */
export async function reconcileTenant(context: ReconcilerContext, name: string): Promise<number | void> {
  const {state, api, written, copies} = context;
  if (hasLeftGit(state.tenants.get(name))) return retire(context, name);
  const first = cachedTenant(state, name);
  if (!first) return;

  // No step waits for another's success: above all, nothing may hold up a revocation.
  const failures: unknown[] = [];
  const each = <T>(items: readonly T[], step: (item: T) => Promise<unknown>): Promise<unknown> =>
    writeAll(items, item => step(item).catch((error: unknown) => failures.push(error)));
  const ensure = (objects: KubeObject[]): Promise<unknown> =>
    each(
      objects.filter(object => mayWriteIn(state, object)),
      object => (isCopy(object) ? copies : written).ensure(object),
    );

  await each(lastingNamespaces(first), namespace => settlePromotions(context, first.object, namespace));
  const view = cachedTenant(state, name);
  if (!view) return;

  const declared = view.resolveDeclared();
  const full = view.resolve(view.selfService);
  const rendering = renderLive(full.model, full.tenant, declared.tenant);
  const errors = newErrors([...full.diagnostics, ...rendering.diagnostics], declared);

  const copyPlan = await planCopies(copies, full, rendering.objects);
  const copyErrors =
    view.lacksReplications && view.selfService.length > 0
      ? [replicationsUnknown]
      : [...copyPlan.errors.values()].flat();

  const limits = rendering.objects.filter(
    object => object.kind !== 'Namespace' && !grantsAccess(object) && !isCopy(object),
  );
  const live = liveAnnotations(state, context.classes, full.tenant, liveOwners(full.tenant, declared.tenant));
  // Rules that did not render whole are not written, so the namespace keeps its last good ones.
  const rendered = (stored: KubeObject): KubeObject | undefined => {
    if (errors.length > 0 || !isSelfService(stored)) return undefined;
    const namespace = rendering.objects.find(object => identityOf(object) === identityOf(stored));
    return namespace && view.lacksReplications ? withStoredCopies(namespace, stored) : namespace;
  };
  await Promise.all([
    ensure([...limits, ...copyPlan.wanted.filter(copy => !grantsAccess(copy))]),
    each(state.namespaces.find(name), stored =>
      updateNamespace(context, stored, rendered(stored), live(stored)),
    ),
  ]);

  const hasCopies = (namespace: KubeObject): boolean =>
    !view.lacksReplications && hasItsCopies(copies, copyPlan, namespace);
  const admitted = view.selfService.filter(namespace =>
    mayGrantAccess(context, namespace, limits, hasCopies),
  );
  const isAdmitted = ({metadata}: KubeObject): boolean =>
    admitted.some(each => each.metadata.name === metadata.namespace);
  const granted = admitted.length === view.selfService.length ? full : view.resolve(admitted);
  const deleted = deletedNamespaces(context, name);
  const access = [
    ...deleted.names
      .flatMap(namespace => deletionObjects(granted.tenant, namespace))
      .map(object => ownedByWebhookRole(context.roles, object)),
    ...(granted === full
      ? rendering
      : renderLive(granted.model, granted.tenant, declared.tenant)
    ).objects.filter(object => grantsAccess(object) && !isCopy(object)),
    ...selfServiceBinding(name, liveOwners(granted.tenant, declared.tenant)),
  ];
  await ensure(copyPlan.wanted.filter(copy => grantsAccess(copy) && isAdmitted(copy)));
  // A listing role changes its name with its content, so the new one stands before the old one goes.
  for (const {kind} of accessKinds) await ensure(access.filter(object => object.kind === kind));
  await each(obsoleteObjects(context, view, [...limits, ...access]), object => written.remove(object));
  if (!view.lacksReplications)
    await each(obsoleteCopies(copies, copyPlan, name), copy => copies.remove(copy));
  await each(view.selfService.filter(isBeingHandedOver), namespace => handOver(context, view, namespace));

  const status = nextStatus(
    full.tenant,
    view.object.status,
    notReadyReason(context, full.tenant, [...errors, ...copyErrors], failures),
    namespace => isTrustedByTenant(state, namespace, name),
  );
  // A namespace that the status lists counts as the tenant's own, so it waits for the record of its promotions.
  const isSettled = lastingNamespaces(view).every(
    namespace =>
      hasOwnLabels(view.object, namespace) || namespace.metadata.annotations?.[webhookKeys.promotedIn],
  );
  if (status && isSettled && !context.signal.aborted) {
    // Git writes the status itself once it has turned the webhook off, and removes this annotation in the same write.
    const test = {
      op: 'test',
      path: `/metadata/annotations/${webhookKeys.declared.replace('/', '~1')}`,
      value: view.object.metadata.annotations?.[webhookKeys.declared],
    };
    const patched = await api
      .patch(view.object, 'json', [test, {op: 'add', path: '/status', value: status}])
      .catch((error: unknown) => {
        throw statusOf(error) === 422 && state.tenants.get(name) !== view.object
          ? new TransientError('the Tenant has changed')
          : error;
      });
    await state.tenants.awaitVersion(patched);
  }
  if (failures.length > 0) throw failures.find(error => !isTransient(error)) ?? failures[0];
  return deleted.nextEnd;
}

function mayWriteIn({namespaces}: WebhookCache, {metadata: {namespace}}: KubeObject): boolean {
  if (namespace === undefined) return true;
  const namespaceObject = namespaces.get(namespace);
  return (
    namespaceObject !== undefined &&
    !namespaceObject.metadata.deletionTimestamp &&
    !isBeingHandedOver(namespaceObject)
  );
}

/** One with `preventDeletion` stays in the cluster, with neither of the annotations that Git renders. */
function hasLeftGit(tenant: KubeObject | undefined): boolean {
  const {annotations = {}} = tenant?.metadata ?? {};
  return !(webhookKeys.declared in annotations || annotationKeys.statusDigest in annotations);
}

/** Removing a Tenant removes the access that we granted, and ends its promotions for good. Its namespaces keep their rules and limits. */
async function retire(context: ReconcilerContext, name: string): Promise<void> {
  context.deletions.delete(name);
  await writeAll(context.written.ofTenant(name).filter(grantsAccess), object =>
    context.written.remove(object),
  );
  await writeAll(context.copies.ofTenant(name).filter(grantsAccess), copy => context.copies.remove(copy));
  await writeAll(context.state.namespaces.find(name), stored =>
    updateNamespace(context, stored, undefined, {
      [storedKey('live-owners')]: '',
      [webhookKeys.promotedIn]: noTenant,
    }),
  );
}

async function updateNamespace(
  {state, api, signal}: ReconcilerContext,
  stored: KubeObject,
  rendered: KubeObject | undefined,
  live: StringMap,
): Promise<void> {
  const patch = stored.metadata.deletionTimestamp ? undefined : namespacePatch(stored, rendered, live);
  if (!patch) return;
  signal.throwIfAborted();
  const {resourceVersion} = stored.metadata;
  await state.namespaces.awaitVersion(
    await api.patch(stored, 'merge', {metadata: {resourceVersion, ...patch}}),
  );
}

function liveOwners(full: ResolvedTenant, declared: ResolvedTenant): Owner[] {
  const inGit = new Set(declared.owners.map(ownerKey));
  return full.owners.filter(owner => !inGit.has(ownerKey(owner)));
}

function selfServiceBinding(tenant: string, owners: Owner[]): KubeObject[] {
  const labels = {...tenantLabels(tenant, 'webhook'), [hookLabels.selfService]: 'true'};
  return owners.length > 0
    ? [
        binding(
          {name: tenantRoleName(tenant, 'self-service'), labels},
          selfServiceRole,
          owners.map(subjectOf),
        ),
      ]
    : [];
}

/** Access waits until every limit holds and every copy is there. Once given, it is not withdrawn while a later limit is on its way. */
function mayGrantAccess(
  {state, written}: ReconcilerContext,
  namespace: KubeObject,
  limits: KubeObject[],
  hasCopies: (namespace: KubeObject) => boolean,
): boolean {
  const current = state.namespaces.get(namespace.metadata.name) ?? namespace;
  const {metadata} = current;
  const inside = (object: KubeObject): boolean => object.metadata.namespace === metadata.name;
  if (
    isBeingHandedOver(namespace) ||
    written.informers.get('RoleBinding')?.find(tenantLabelOf(namespace)).some(inside)
  )
    return true;

  return (
    metadata.annotations?.[annotationKeys.format] !== undefined &&
    hasCopies(current) &&
    limits.filter(inside).every(object => written.stored(object)?.inForce) &&
    readList(current, 'budgets').every(token => readList(current, 'live-shares').includes(token))
  );
}

/** What we wrote and no longer want. What Git is about to write under the same name stays, so that no gap opens. */
function obsoleteObjects(
  {written}: ReconcilerContext,
  view: CachedTenant,
  wanted: KubeObject[],
): ReturnType<ManagedObjects['ofTenant']> {
  const without = (objects: KubeObject[]): ((object: KubeObject) => boolean) => {
    const identities = new Set(objects.map(identityOf));
    return object => !identities.has(identityOf(object));
  };
  const unwanted = written.ofTenant(view.object.metadata.name).filter(without(wanted));
  if (unwanted.length === 0) return [];
  const {model, tenant} = view.resolveDeclared(
    view.selfService.filter(({metadata}) => view.declaredNames.has(metadata.name)),
  );
  return unwanted.filter(without(renderTenant(model, tenant).objects));
}

async function handOver(
  {state, api, copies}: ReconcilerContext,
  view: CachedTenant,
  namespace: KubeObject,
): Promise<void> {
  const {name} = namespace.metadata;
  if (!view.declaredNames.has(name)) return;
  const {model, tenant} = view.resolveDeclared([namespace]);
  const objects = renderTenant(model, tenant).objects.filter(
    ({kind, metadata}) => (kind === 'Namespace' ? metadata.name : metadata.namespace) === name,
  );
  const readable = objects.filter(object => !isCopy(object) || copies.follows(object));
  await state.namespaces.awaitVersion(await finishHandover(api, readable));
}

function notReadyReason(
  {roles}: ReconcilerContext,
  tenant: ResolvedTenant,
  errors: string[],
  failures: unknown[],
): NotReadyReason | undefined {
  const missing = rolesNamedBy(tenant).filter(role => !roles.get(role));
  if (missing.length > 0)
    return {
      reason: 'RoleMissing',
      message: missing.map(role => `the ClusterRole "${role}" is not found`).join('; '),
    };
  if (errors.length > 0) return {reason: 'CannotRender', message: errors.join('; ')};
  const failure = failures.find(error => !isTransient(error));
  return failure === undefined ? undefined : {reason: 'CannotWrite', message: messageOf(failure)};
}

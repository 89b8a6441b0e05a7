// The leader's work: which change calls for which pass.
import {hookLabels, labelKeys} from '../../compiler/format/keys.js';
import {namePrefixes} from '../../compiler/format/names.js';
import {tenantLabelOf} from '../../compiler/format/ownership.js';
import {allClassKinds, classKinds} from '../../compiler/model/classes.js';
import {kinds} from '../../kube/core/kinds.js';
import type {KubeObject} from '../../kube/core/object.js';
import {pause} from '../../util/async.js';
import {messageOf} from '../../util/errors.js';
import {Informer} from '../runtime/informer.js';
import type {Term} from '../runtime/leader-election.js';
import type {Runtime} from '../runtime/runtime.js';
import {WorkQueue} from '../runtime/work-queue.js';
import {identityOnly, runInformerWhile, type WebhookCache, whyNotReady, withLabels} from '../state.js';
import {isSelfService} from '../tenant.js';
import {budgetReconciler} from './budgets.js';
import {ManagedCopies} from './copies.js';
import {endWhereNameIsTaken} from './deletions.js';
import {ManagedObjects} from './objects.js';
import {isTransient, type ReconcilerContext, reconcileTenant} from './tenant.js';

export type Reconciler = {
  /** Resolves when the term has ended. */
  done: Promise<void>;
  /** What it is stuck on, if it is. */
  stalled(): string | undefined;
};

/** A volume that a claim holds and that no tenant's label marks yet. */
type Volume = KubeObject & {claimant: string};

/** A new leader may not be in its Service yet, nor trusted by every API server. */
const timeToBeReachable = 10_000;

const isPending = ({metadata}: KubeObject): boolean => metadata.labels?.[hookLabels.pending] !== undefined;

export function startReconciler(
  state: WebhookCache,
  runtime: Runtime,
  term: Term,
  stallAfter: number,
): Reconciler {
  const {api, log, metrics} = runtime;
  const {signal} = term;
  const written = new ManagedObjects(api, signal);
  const roles = new Informer({
    ...kinds.clusterRole,
    metadataOnly: true,
    trim: role =>
      role.metadata.name.startsWith(`${namePrefixes.rbac}tenant:`)
        ? undefined
        : identityOnly(role, {uid: role.metadata.uid}),
  });
  const classes = allClassKinds.map(
    kind =>
      [
        kind,
        new Informer({...classKinds[kind].type, metadataOnly: true, optional: true, trim: withLabels}),
      ] as const,
  );
  const volumes = new Informer<Volume>({
    ...kinds.persistentVolume,
    labelSelector: `!${labelKeys.capsuleTenant}`,
    index: ({claimant}) => [claimant],
    trim(volume) {
      const claimant = (volume['spec'] as {claimRef?: {namespace?: string}}).claimRef?.namespace;
      return claimant ? {...identityOnly(volume), claimant} : undefined;
    },
  });
  const ownInformers = [...written.informers.values(), roles, volumes];
  const context: ReconcilerContext = {
    state,
    api,
    written,
    copies: new ManagedCopies(api, signal),
    roles,
    classes: Object.fromEntries(classes) as ReconcilerContext['classes'],
    deletions: new Map(),
    signal,
  };

  const reachableFrom = performance.now() + timeToBeReachable;
  const passes: Record<string, (name: string) => Promise<number | void>> = {
    tenant: name =>
      reconcileTenant(context, name).finally(() => {
        if (context.deletions.has(name)) queue.add(`deletions/${name}`);
      }),
    deletions: name => endWhereNameIsTaken(context, name, () => queue.add(`tenant/${name}`)),
    budgets: budgetReconciler(state, api, term),
    async pending(name) {
      const namespace = state.namespaces.get(name);
      if (!namespace || !isPending(namespace)) return undefined;
      if (performance.now() < reachableFrom) return reachableFrom - performance.now();
      await api.patch(namespace, 'merge', {metadata: {labels: {[hookLabels.pending]: null}}});
      return undefined;
    },
    async volumes(namespace) {
      const namespaceObject = state.namespaces.get(namespace);
      const labels = namespaceObject && {[labelKeys.capsuleTenant]: tenantLabelOf(namespaceObject)};
      for (const volume of labels ? volumes.find(namespace) : [])
        await volumes.awaitVersion(
          await api.patch(volume, 'merge', {
            metadata: {resourceVersion: volume.metadata.resourceVersion, labels},
          }),
        );
    },
  };
  // Acting before every informer has synced could remove what is still wanted.
  const whyNotSynced = (): string | undefined => {
    const behind = ownInformers.find(({synced}) => !synced);
    return whyNotReady(state) ?? (behind && `cannot watch the kind ${behind.options.kind}`);
  };
  const queue: WorkQueue = new WorkQueue({
    async work(key) {
      while (whyNotSynced() && !signal.aborted) await pause(50, signal);
      if (signal.aborted) return;
      const [pass = '', name = ''] = key.split('/');
      const again = await passes[pass]?.(name);
      if (typeof again === 'number') queue.addAfter(key, again);
      metrics.reconciles.inc({result: 'done'});
    },
    onError(key, error) {
      if (signal.aborted) return;
      metrics.reconciles.inc({result: isTransient(error) ? 'retried' : 'failed'});
      if (!isTransient(error))
        log.error('a pass failed and will be repeated', {pass: key, error: messageOf(error)});
    },
    workers: 6,
    signal,
  });

  const subscriptions = subscribe(context, volumes, queue);
  const done = Promise.all([
    ...ownInformers.map(informer => informer.run(runtime, signal)),
    context.copies.run(state, runtime, tenant => {
      // Only a tenant with a self-service namespace has copies of ours.
      const tenants = tenant
        ? [tenant]
        : new Set(state.namespaces.all().filter(isSelfService).map(tenantLabelOf));
      for (const name of tenants) queue.add(`tenant/${name}`, {routine: !tenant});
    }),
    ...classes.map(([kind, informer]) =>
      runInformerWhile(state, config => config.classKinds.includes(kind), informer, runtime, signal),
    ),
  ]).then(() => subscriptions.forEach(unsubscribe => unsubscribe()));

  return {
    done,
    stalled() {
      const key = queue.stuckFor(stallAfter);
      return key && `the reconciler has stalled on ${key}${whyNotSynced() ? `: ${whyNotSynced()}` : ''}`;
    },
  };
}

/** Queues every tenant now, and each again when something of it changes. Returns the functions that end that. */
function subscribe(
  {state, written, roles, classes}: ReconcilerContext,
  volumes: Informer<Volume>,
  queue: WorkQueue,
): (() => void)[] {
  const touch = (tenant: string, options?: {routine: boolean}): void => {
    for (const pass of ['budgets', 'tenant']) queue.add(`${pass}/${tenant}`, options);
  };
  let gathering: NodeJS.Timeout | undefined;
  const touchAll = (): void => {
    gathering ??= setTimeout(() => {
      gathering = undefined;
      for (const {metadata} of state.tenants.all()) touch(metadata.name, {routine: true});
    }, 20).unref();
  };
  const onEither = <T extends KubeObject>(informer: Informer<T>, react: (object: T) => void): (() => void) =>
    informer.onChange((...versions) => versions.forEach(object => object && react(object)));

  touchAll();
  // A Tenant may have gone while nobody led.
  for (const tenant of new Set(state.namespaces.all().map(tenantLabelOf)))
    queue.add(`tenant/${tenant}`, {routine: true});
  for (const {metadata} of state.namespaces.all().filter(isPending)) queue.add(`pending/${metadata.name}`);
  return [
    ...[state.config, state.configurations, state.tenantOwners, state.replications].map(informer =>
      informer.onChange(touchAll),
    ),
    ...Object.values(classes).flatMap(informer => [informer.onChange(touchAll), informer.onSynced(touchAll)]),
    roles.onChange((now, before) => !(now && before) && touchAll()),
    onEither(state.tenants, ({metadata}) => touch(metadata.name)),
    onEither(state.namespaces, namespace => {
      touch(tenantLabelOf(namespace));
      if (isPending(namespace)) queue.add(`pending/${namespace.metadata.name}`);
      if (volumes.find(namespace.metadata.name).length > 0) queue.add(`volumes/${namespace.metadata.name}`);
    }),
    ...state.accounts.map(informer =>
      onEither(informer, ({metadata}) => {
        const namespaceObject = state.namespaces.get(metadata.namespace ?? '');
        if (namespaceObject) queue.add(`tenant/${tenantLabelOf(namespaceObject)}`);
      }),
    ),
    state.shares.onChange((now, before) => {
      const tenant = tenantLabelOf((now ?? before)!);
      const [counted, wasCounted] = [now, before].map(quota => Object.keys(quota?.status?.hard ?? {}).join());
      queue.add(`budgets/${tenant}`);
      if (counted !== wasCounted) queue.add(`tenant/${tenant}`);
    }),
    ...[...written.informers.values()].map(informer =>
      informer.onChange((now, before) => {
        if (now?.digest === before?.digest && now?.inForce === before?.inForce) return;
        for (const object of [now, before])
          if (object) queue.add(`tenant/${object.tenant}`, {routine: !informer.synced});
      }),
    ),
    onEither(volumes, ({claimant}) => queue.add(`volumes/${claimant}`, {routine: true})),
  ];
}

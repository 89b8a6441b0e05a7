// The leader's work: which change calls for which pass.
import {kinds} from '../../cluster/resources.js';
import {messageOf} from '../../errors.js';
import type {KubeObject} from '../../kube/object.js';
import {labelKeys, namePrefixes} from '../../model/keys.js';
import type {ClassKind} from '../../model/types.js';
import {classResources} from '../../render/webhook-config.js';
import {volumeKind} from '../hooks/volumes.js';
import type {Term} from '../leader.js';
import {Mirror} from '../mirror.js';
import {WorkQueue} from '../queue.js';
import type {Runtime} from '../runtime.js';
import {followWhile, outline, type State, tenantOf, whyNotCurrent, withLabels} from '../state.js';
import {pause} from '../wait.js';
import {budgetKeeper} from './budgets.js';
import {WrittenObjects} from './objects.js';
import {isPassing, reconcileTenant, type Workshop} from './tenant.js';

export type Reconciler = {
  /** Resolves when the term has ended. */
  done: Promise<void>;
  /** What it is stuck on, if it is. */
  stalled(): string | undefined;
};

/** A volume that a claim holds and that no tenant's label marks yet. */
type Volume = KubeObject & {claimant: string};

export function startReconciler(state: State, runtime: Runtime, term: Term, stallAfter: number): Reconciler {
  const {api, log, metrics} = runtime;
  const {signal} = term;
  const written = new WrittenObjects(api, signal);
  const roles = new Mirror({
    ...kinds.clusterRole,
    metadataOnly: true,
    trim: role => (role.metadata.name.startsWith(`${namePrefixes.rbac}tenant:`) ? undefined : outline(role)),
  });
  const classes = Object.entries(classResources).map(
    ([kind, resource]) =>
      [
        kind as ClassKind,
        new Mirror({...resource, metadataOnly: true, optional: true, trim: withLabels}),
      ] as const,
  );
  const volumes = new Mirror<Volume>({
    ...volumeKind,
    labelSelector: `!${labelKeys.capsuleTenant}`,
    index: ({claimant}) => [claimant],
    trim(volume) {
      const claimant = (volume['spec'] as {claimRef?: {namespace?: string}}).claimRef?.namespace;
      return claimant ? {...outline(volume), claimant} : undefined;
    },
  });
  const ownMirrors = [...written.mirrors.values(), roles, volumes];
  const shop: Workshop = {
    state,
    api,
    written,
    roles,
    classes: Object.fromEntries(classes) as Workshop['classes'],
    signal,
  };

  const passes: Record<string, (name: string) => Promise<number | void>> = {
    tenant: name => reconcileTenant(shop, name),
    budgets: budgetKeeper(state, api, term),
    async volumes(namespace) {
      const home = state.namespaces.get(namespace);
      const labels = home && {[labelKeys.capsuleTenant]: tenantOf(home)};
      for (const volume of labels ? volumes.find(namespace) : [])
        await volumes.shows(
          await api.patch(volume, 'merge', {
            metadata: {resourceVersion: volume.metadata.resourceVersion, labels},
          }),
        );
    },
  };
  // Acting on half the picture could remove what is still wanted.
  const blind = (): string | undefined => {
    const behind = ownMirrors.find(({current}) => !current);
    return whyNotCurrent(state) ?? (behind && `cannot watch the kind ${behind.options.kind}`);
  };
  const queue: WorkQueue = new WorkQueue({
    async work(key) {
      while (blind() && !signal.aborted) await pause(50, signal);
      if (signal.aborted) return;
      const [pass = '', name = ''] = key.split('/');
      const again = await passes[pass]?.(name);
      if (typeof again === 'number') queue.addAfter(key, again);
      metrics.reconciles.inc({result: 'done'});
    },
    onError(key, error) {
      if (signal.aborted) return;
      metrics.reconciles.inc({result: isPassing(error) ? 'retried' : 'failed'});
      if (!isPassing(error))
        log.error('a pass failed and will be repeated', {pass: key, error: messageOf(error)});
    },
    workers: 6,
    signal,
  });

  const subscriptions = subscribe(shop, volumes, queue);
  const done = Promise.all([
    ...ownMirrors.map(mirror => mirror.follow(runtime, signal)),
    ...classes.map(([kind, mirror]) =>
      followWhile(state, ({classKinds}) => classKinds.includes(kind), mirror, runtime, signal),
    ),
  ]).then(() => subscriptions.forEach(unsubscribe => unsubscribe()));

  return {
    done,
    stalled() {
      const key = queue.stuckFor(stallAfter);
      return key && `the reconciler has stalled on ${key}${blind() ? `: ${blind()}` : ''}`;
    },
  };
}

/** Queues every tenant now, and each again when something of it changes. Returns the functions that end that. */
function subscribe(
  {state, written, roles, classes}: Workshop,
  volumes: Mirror<Volume>,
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
  const onEither = <T extends KubeObject>(mirror: Mirror<T>, react: (object: T) => void): (() => void) =>
    mirror.onChange((...versions) => versions.forEach(object => object && react(object)));

  touchAll();
  // A Tenant may have gone while nobody led.
  for (const tenant of new Set(state.namespaces.all().map(tenantOf)))
    queue.add(`tenant/${tenant}`, {routine: true});
  return [
    ...[state.config, state.configurations, state.tenantOwners].map(mirror => mirror.onChange(touchAll)),
    ...Object.values(classes).flatMap(mirror => [mirror.onChange(touchAll), mirror.onFilled(touchAll)]),
    roles.onChange((now, before) => !(now && before) && touchAll()),
    onEither(state.tenants, ({metadata}) => touch(metadata.name)),
    onEither(state.namespaces, namespace => {
      touch(tenantOf(namespace));
      if (volumes.find(namespace.metadata.name).length > 0) queue.add(`volumes/${namespace.metadata.name}`);
    }),
    ...state.accounts.map(mirror =>
      onEither(mirror, ({metadata}) => {
        const home = state.namespaces.get(metadata.namespace ?? '');
        if (home) queue.add(`tenant/${tenantOf(home)}`);
      }),
    ),
    state.shares.onChange((now, before) => {
      const tenant = tenantOf((now ?? before)!);
      const [counted, wasCounted] = [now, before].map(quota => Object.keys(quota?.status?.hard ?? {}).join());
      queue.add(`budgets/${tenant}`);
      if (counted !== wasCounted) queue.add(`tenant/${tenant}`);
    }),
    ...[...written.mirrors.values()].map(mirror =>
      mirror.onChange((now, before) => {
        if (now?.digest === before?.digest && now?.inForce === before?.inForce) return;
        for (const object of [now, before])
          if (object) queue.add(`tenant/${object.tenant}`, {routine: !mirror.current});
      }),
    ),
    onEither(volumes, ({claimant}) => queue.add(`volumes/${claimant}`, {routine: true})),
  ];
}

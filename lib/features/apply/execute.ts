// Carries out a plan, in an order that is safe to stop at any point: restraints, then access, then pruning.
import {labelKeys} from '../../compiler/format/keys.js';
import {writerOf} from '../../compiler/format/ownership.js';
import {ApiError} from '../../kube/client/api-error.js';
import type {Client} from '../../kube/client/client.js';
import {isKind, isPolicyOrBinding, kinds} from '../../kube/core/kinds.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';
import {hasCapsuleReferences} from '../../tenancy/capsule-references.js';
import {inParallel} from '../../util/async.js';
import {groupBy} from '../../util/group-by.js';
import {type DesiredAndLive, lowersQuota, withoutRevokedSubjects} from './compare.js';
import {ofKind} from './inventory.js';
import {type KeyRemoval, removeKeys} from './key-removal.js';
import type {AppliedChange, ApplyPlan} from './plan.js';
import {grantsBind, webhookShutdown} from './prune.js';
import {awaitCaches, awaitCrds, awaitPolicies, awaitQuotas, isQuotaSynced} from './readiness.js';
import {write} from './write.js';

export type ApplyObserver = {
  /** `done` of `total` objects are dealt with. */
  progress(done: number, total: number, activity: string): void;
  /** The API server's. */
  warning(text: string): void;
};

const isBinding = (object: KubeObject): boolean =>
  isKind(object, kinds.roleBinding) || isKind(object, kinds.clusterRoleBinding);
const limitKinds = [
  kinds.configuration,
  kinds.tenantOwner,
  kinds.tenant,
  kinds.namespace,
  kinds.resourceQuota,
  kinds.limitRange,
  kinds.networkPolicy,
];

function namespaceNameOf(object: KubeObject): string | undefined {
  return isKind(object, kinds.namespace) ? object.metadata.name : object.metadata.namespace;
}

type Stage = 'rules' | 'restraints' | 'access' | 'listing' | 'releases';

function stageOf({desired, live}: DesiredAndLive): Stage {
  if (isPolicyOrBinding(desired) || isKind(desired, kinds.crd)) return 'rules';
  // A namespace that leaves its tenant loses its rules only after its owners have lost their access.
  const isTenants = (object?: KubeObject): boolean =>
    object?.metadata.labels?.[labelKeys.tenant] !== undefined;
  if (isKind(desired, kinds.namespace) && isTenants(live) && !isTenants(desired)) return 'releases';
  // The API server walks all ClusterRoleBindings to authorize a request, so a thousand of them come last.
  if (isKind(desired, kinds.clusterRoleBinding) && desired.metadata.labels?.[labelKeys.capsuleTenant])
    return 'listing';
  return limitKinds.some(kind => isKind(desired, kind)) ? 'restraints' : 'access';
}

/** What happened to each object. An object that the server refuses is a change that `failed`, and the rest go on. */
export async function execute(
  cluster: Client,
  plan: ApplyPlan,
  observer: ApplyObserver,
): Promise<AppliedChange[]> {
  const run = new ApplyRun(cluster, plan, observer);
  const stages = groupBy(plan.writes, stageOf);
  const stage = (name: Stage): DesiredAndLive[] => stages.get(name) ?? [];
  const shutdown = plan.webhook ? [] : webhookShutdown(plan.prunes);
  for (const batch of shutdown) if (!run.hasFailed) await run.prune(batch);

  // The server compiles each policy within the time limit of its request, so these must not crowd each other.
  const rules = await run.write(stage('rules'), {workers: 3});
  if (run.hasFailed) return run.changes;
  await awaitCrds(
    cluster,
    rules.filter(object => isKind(object, kinds.crd)),
  );

  // Remove the bindings that a Namespace's old annotations restrict before those annotations are replaced.
  const binds = plan.prunes.filter(grantsBind);
  await run.prune(binds);
  await run.removeKeys(plan.keyRemovals);
  if (run.hasFailed) return run.changes;
  if (binds.length + plan.keyRemovals.length > 0) await awaitCaches();

  // A probe that is still there tells of an apply that was stopped while it waited.
  const probes = [...plan.inventory.values()].filter(
    live => isPolicyOrBinding(live) && live.metadata.labels?.[labelKeys.probe],
  );
  const unproven = [...rules.filter(isPolicyOrBinding), ...probes];
  const mutating = unproven.some(({kind}) => kind.startsWith('Mutating'));
  const [limits] = await Promise.all([
    run.write(stage('restraints'), {restrains: true}),
    unproven.length > 0 && awaitPolicies(cluster, {mutating}),
  ]);
  await Promise.all(probes.map(probe => cluster.delete(probe)));
  await run.awaitQuotas(limits);

  await run.write(stage('access'));
  await run.write(stage('listing'));

  // Where something failed, an object may have no successor. Access is revoked all the same; restraints stay.
  const early = new Set([...shutdown.flat(), ...binds]);
  const prunes = plan.prunes.filter(live => !early.has(live));
  await run.prune(prunes.filter(isBinding));
  await run.prune(prunes.filter(live => !isBinding(live) && !run.hasFailedAround(live)));
  if (!run.hasFailed) await run.write(stage('releases'));
  return run.changes;
}

class ApplyRun {
  readonly changes: AppliedChange[];
  /** The namespaces of what failed, with undefined for the cluster. */
  readonly #failedIn = new Set<string | undefined>();
  /** Namespaces in which a restraint is missing, and so no access is granted. */
  readonly #unsafe = new Set<string | undefined>();
  #done = 0;

  constructor(
    private readonly cluster: Client,
    private readonly plan: ApplyPlan,
    private readonly observer: ApplyObserver,
  ) {
    this.changes = plan.unchanged.map(object => ({action: 'unchanged', object}));
  }

  get hasFailed(): boolean {
    return this.#failedIn.size > 0;
  }

  /** A failure in one namespace does not hold up the others. */
  hasFailedAround({metadata: {namespace}}: KubeObject): boolean {
    return namespace === undefined
      ? this.hasFailed
      : this.#failedIn.has(namespace) || this.#failedIn.has(undefined);
  }

  /** Writes kind after kind, and returns the objects that changed. */
  async write(
    pairs: DesiredAndLive[],
    {restrains: setsLimits, workers}: {restrains?: boolean; workers?: number} = {},
  ): Promise<KubeObject[]> {
    const changed: KubeObject[] = [];
    const onWarning = (text: string): void => this.observer.warning(text);
    for (const ofOneKind of groupBy(pairs, ({desired}) => desired.kind).values()) {
      // Shares fall before others rise, so that together they stay within the budget.
      const first = new Set(ofOneKind.filter(lowersQuota));
      for (const batch of [[...first], ofOneKind.filter(pair => !first.has(pair))]) {
        await inParallel(
          batch,
          async pair => {
            const {desired, live} = pair;
            if (!setsLimits && this.#unsafe.has(desired.metadata.namespace)) return this.#holdBack(pair);
            const passed = await this.#attempt(desired, 'applying', async () => {
              const {metadata} = await write(this.cluster, pair, {onWarning});
              if (metadata.resourceVersion === live?.metadata.resourceVersion) return 'unchanged';
              changed.push(desired);
              return live ? 'changed' : 'created';
            });
            if (!passed && setsLimits && writerOf(desired)) this.#withhold(namespaceNameOf(desired));
          },
          {workers},
        );
      }
    }
    return changed;
  }

  async prune(objects: KubeObject[]): Promise<void> {
    // A Namespace that still names a Tenant as its owner would be deleted with it.
    const owners = ofKind(this.plan.inventory, kinds.namespace)
      .filter(hasCapsuleReferences)
      .flatMap(({metadata}) => metadata.ownerReferences ?? []);
    for (const batch of groupBy(objects, ({kind}) => kind).values()) {
      await inParallel(batch, live =>
        this.#attempt(live, 'pruning', async () => {
          const {uid} = live.metadata;
          const propagationPolicy = owners.some(owner => owner.uid === uid) ? 'Orphan' : 'Background';
          await this.cluster.delete(live, {preconditions: {uid}, propagationPolicy});
          return 'pruned';
        }),
      );
    }
  }

  async removeKeys(keyRemovals: KeyRemoval[]): Promise<void> {
    await inParallel(keyRemovals, each =>
      this.#attempt(each.live, 'pruning', () => removeKeys(this.cluster, each).then(() => 'changed')),
    );
  }

  async awaitQuotas(written: KubeObject[]): Promise<void> {
    const uncounted = this.plan.unchanged.filter(
      object =>
        isKind(object, kinds.resourceQuota) &&
        !isQuotaSynced(this.plan.inventory.get(identityOf(object)) ?? object),
    );
    const quotas = [...written.filter(object => isKind(object, kinds.resourceQuota)), ...uncounted];
    if (quotas.length > 0) this.#report('waiting for quotas to be counted');
    for (const quota of await awaitQuotas(this.cluster, quotas)) {
      this.#fail(quota, 'it limits nothing, since the controller manager has not filled in its status');
      this.#withhold(quota.metadata.namespace);
    }
  }

  async #attempt(
    object: KubeObject,
    verb: string,
    action: () => Promise<AppliedChange['action']>,
  ): Promise<boolean> {
    try {
      this.changes.push({action: await action(), object});
      return true;
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      this.#fail(object, error.message);
      return false;
    } finally {
      this.#done++;
      this.#report(`${verb} ${object.kind}`);
    }
  }

  async #holdBack(pair: DesiredAndLive): Promise<void> {
    await this.#attempt(pair.desired, 'withholding', async () => {
      const narrowed = withoutRevokedSubjects(pair);
      if (narrowed) await write(this.cluster, narrowed);
      return 'withheld';
    });
  }

  #withhold(namespace: string | undefined): void {
    if (namespace !== undefined) this.#unsafe.add(namespace);
  }

  #fail(object: KubeObject, error: string): void {
    this.#failedIn.add(namespaceNameOf(object));
    this.changes.push({action: 'failed', object, error});
  }

  #report(activity: string): void {
    const {writes, prunes, keyRemovals} = this.plan;
    this.observer.progress(this.#done, writes.length + prunes.length + keyRemovals.length, activity);
  }
}

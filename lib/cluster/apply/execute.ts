// Carries out a plan, in an order that is safe to stop at any point: restraints, then access, then pruning.
import {groupBy} from '../../group.js';
import {identityOf, type KubeObject} from '../../kube/object.js';
import {labelKeys} from '../../model/keys.js';
import {ApiError} from '../api-error.js';
import {bearsCapsuleTies} from '../capsule/ties.js';
import type {Client} from '../client.js';
import {inParallel} from '../parallel.js';
import {isKind, kinds} from '../resources.js';
import {lowersQuota, type Pair, revoking, writerOf} from './compare.js';
import {ofKind} from './inventory.js';
import type {Change, Plan} from './plan.js';
import {grantsBind, webhookShutdown} from './prune.js';
import {
  cachesCaughtUp,
  definitionsServed,
  isCounted,
  policiesInForce,
  probeLabel,
  quotasCounted,
} from './readiness.js';
import {retract, type Retraction} from './retract.js';
import {write} from './write.js';

export type Observer = {
  /** `done` of `total` objects are dealt with. */
  progress(done: number, total: number, activity: string): void;
  /** The API server's. */
  warning(text: string): void;
};

const isPolicy = ({kind}: KubeObject): boolean =>
  /^(Validating|Mutating)AdmissionPolicy(Binding)?$/.test(kind);
const isBinding = (object: KubeObject): boolean =>
  isKind(object, kinds.roleBinding) || isKind(object, kinds.clusterRoleBinding);
const restraintKinds = [
  kinds.configuration,
  kinds.tenantOwner,
  kinds.tenant,
  kinds.namespace,
  kinds.resourceQuota,
  kinds.limitRange,
  kinds.networkPolicy,
];

function placeOf(object: KubeObject): string | undefined {
  return isKind(object, kinds.namespace) ? object.metadata.name : object.metadata.namespace;
}

type Stage = 'rules' | 'restraints' | 'access' | 'listing' | 'releases';

function stageOf({desired, live}: Pair): Stage {
  if (isPolicy(desired) || isKind(desired, kinds.crd)) return 'rules';
  // A namespace that leaves its tenant loses its rules only after its owners have lost their access.
  const isTenants = (object?: KubeObject): boolean =>
    object?.metadata.labels?.[labelKeys.tenant] !== undefined;
  if (isKind(desired, kinds.namespace) && isTenants(live) && !isTenants(desired)) return 'releases';
  // The API server walks all ClusterRoleBindings to authorize a request, so a thousand of them come last.
  if (isKind(desired, kinds.clusterRoleBinding) && desired.metadata.labels?.[labelKeys.capsuleTenant])
    return 'listing';
  return restraintKinds.some(kind => isKind(desired, kind)) ? 'restraints' : 'access';
}

/** What happened to each object. An object that the server refuses is a change that `failed`, and the rest go on. */
export async function execute(cluster: Client, plan: Plan, observer: Observer): Promise<Change[]> {
  const run = new Run(cluster, plan, observer);
  const stages = groupBy(plan.writes, stageOf);
  const stage = (name: Stage): Pair[] => stages.get(name) ?? [];
  const shutdown = plan.webhook ? [] : webhookShutdown(plan.prunes);
  for (const batch of shutdown) if (!run.hasFailed) await run.prune(batch);

  // The server compiles each policy within the time limit of its request, so these must not crowd each other.
  const rules = await run.write(stage('rules'), {workers: 3});
  if (run.hasFailed) return run.changes;
  await definitionsServed(
    cluster,
    rules.filter(object => isKind(object, kinds.crd)),
  );

  // What a Namespace's old annotations restrain has to end before they do.
  const binds = plan.prunes.filter(grantsBind);
  await run.prune(binds);
  await run.retract(plan.retractions);
  if (run.hasFailed) return run.changes;
  if (binds.length + plan.retractions.length > 0) await cachesCaughtUp();

  // A probe that is still there tells of an apply that was stopped while it waited.
  const probes = [...plan.inventory.values()].filter(
    live => isPolicy(live) && live.metadata.labels?.[probeLabel],
  );
  const unproven = [...rules.filter(isPolicy), ...probes];
  const mutating = unproven.some(({kind}) => kind.startsWith('Mutating'));
  const [restraints] = await Promise.all([
    run.write(stage('restraints'), {restrains: true}),
    unproven.length > 0 && policiesInForce(cluster, {mutating}),
  ]);
  await Promise.all(probes.map(probe => cluster.delete(probe)));
  await run.awaitQuotas(restraints);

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

class Run {
  readonly changes: Change[];
  /** The namespaces of what failed, with undefined for the cluster. */
  readonly #failedIn = new Set<string | undefined>();
  /** Namespaces in which a restraint is missing, and so no access is granted. */
  readonly #unsafe = new Set<string | undefined>();
  #done = 0;

  constructor(
    private readonly cluster: Client,
    private readonly plan: Plan,
    private readonly observer: Observer,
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
    pairs: Pair[],
    {restrains, workers}: {restrains?: boolean; workers?: number} = {},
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
            if (!restrains && this.#unsafe.has(desired.metadata.namespace)) return this.#holdBack(pair);
            const passed = await this.#attempt(desired, 'applying', async () => {
              const {metadata} = await write(this.cluster, pair, {onWarning});
              if (metadata.resourceVersion === live?.metadata.resourceVersion) return 'unchanged';
              changed.push(desired);
              return live ? 'changed' : 'created';
            });
            if (!passed && restrains && writerOf(desired)) this.#withhold(placeOf(desired));
          },
          workers,
        );
      }
    }
    return changed;
  }

  async prune(objects: KubeObject[]): Promise<void> {
    // A Namespace that still names a Tenant as its owner would be deleted with it.
    const owners = ofKind(this.plan.inventory, kinds.namespace)
      .filter(bearsCapsuleTies)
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

  async retract(retractions: Retraction[]): Promise<void> {
    await inParallel(retractions, each =>
      this.#attempt(each.live, 'pruning', () => retract(this.cluster, each).then(() => 'changed')),
    );
  }

  async awaitQuotas(written: KubeObject[]): Promise<void> {
    const uncounted = this.plan.unchanged.filter(
      object =>
        isKind(object, kinds.resourceQuota) &&
        !isCounted(this.plan.inventory.get(identityOf(object)) ?? object),
    );
    const quotas = [...written.filter(object => isKind(object, kinds.resourceQuota)), ...uncounted];
    if (quotas.length > 0) this.#report('waiting for quotas to be counted');
    for (const quota of await quotasCounted(this.cluster, quotas)) {
      this.#fail(quota, 'it limits nothing, since the controller manager has not filled in its status');
      this.#withhold(quota.metadata.namespace);
    }
  }

  async #attempt(
    object: KubeObject,
    verb: string,
    action: () => Promise<Change['action']>,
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

  async #holdBack(pair: Pair): Promise<void> {
    await this.#attempt(pair.desired, 'withholding', async () => {
      const narrowed = revoking(pair);
      if (narrowed) await write(this.cluster, narrowed);
      return 'withheld';
    });
  }

  #withhold(namespace: string | undefined): void {
    if (namespace !== undefined) this.#unsafe.add(namespace);
  }

  #fail(object: KubeObject, error: string): void {
    this.#failedIn.add(placeOf(object));
    this.changes.push({action: 'failed', object, error});
  }

  #report(activity: string): void {
    const {writes, prunes, retractions} = this.plan;
    this.observer.progress(this.#done, writes.length + prunes.length + retractions.length, activity);
  }
}

// The writes of one apply, and what their failures hold back.

import {isCopy} from '../../compiler/format/copies.js';
import {writerOf} from '../../compiler/format/ownership.js';
import {ignoreStatus} from '../../kube/client/api-error.js';
import {Client} from '../../kube/client/client.js';
import {isBinding} from '../../kube/core/bindings.js';
import {isKind, kinds} from '../../kube/core/kinds.js';
import {identityOf, type KubeObject, patchRemoving} from '../../kube/core/object.js';
import {subjectKey} from '../../kube/core/subjects.js';
import type {Subject} from '../../kube/core/types.js';
import {deleteBinding, removeSubjects, revokeIn} from '../../tenancy/binding-writes.js';
import {hasCapsuleReferences} from '../../tenancy/capsule-references.js';
import {inParallel} from '../../util/async.js';
import {groupBy} from '../../util/group-by.js';
import {type DesiredAndLive, fieldManager, lowersQuota} from './compare.js';
import {isAboutOneObject, ofKind} from './inventory.js';
import type {KeyRemoval} from './key-removal.js';
import {
  type AppliedChange,
  type ApplyAction,
  type ApplyPlan,
  otherRevocations,
  revocationAction,
} from './plan.js';
import {grantsBind} from './prune.js';
import {awaitQuotas, isQuotaSynced} from './readiness.js';
import {losesAll, type Revocation} from './revocations.js';
import {write} from './write.js';

export type ApplyObserver = {
  /** `done` of `total` objects are dealt with. */
  progress(done: number, total: number, activity: string): void;
  /** The API server's. */
  warning(text: string): void;
};

function namespaceNameOf(object: KubeObject): string | undefined {
  return isKind(object, kinds.namespace) ? object.metadata.name : object.metadata.namespace;
}

export class ApplyRun {
  readonly changes: AppliedChange[];
  /** By `identityOf`. */
  readonly #failed = new Set<string>();
  readonly #pruned = new Set<string>();
  /** The namespaces of what failed, with undefined for the cluster. */
  readonly #failedIn = new Set<string | undefined>();
  /** Namespaces in which a restraint is missing, and so no access is granted. */
  readonly #unsafe = new Set<string | undefined>();
  /** Namespaces whose annotations still have to restrain a right to bind. */
  readonly #pinned = new Set<string | undefined>();
  /** An owner can make a copy fail, with a full quota for one, so that counts only in its own namespace. */
  #hasFailedBeyondCopies = false;
  #done = 0;

  constructor(
    private readonly cluster: Client,
    private readonly plan: ApplyPlan,
    private readonly observer: ApplyObserver,
  ) {
    this.changes = plan.unchanged.map(object => ({action: 'unchanged', object}));
  }

  /** For one of these objects, or else for any. */
  hasFailed(objects?: KubeObject[]): boolean {
    return objects ? objects.some(object => this.#failed.has(identityOf(object))) : this.#failed.size > 0;
  }

  /** A failure in one namespace does not hold up the others. */
  hasFailedAround(object: KubeObject): boolean {
    const {name, namespace} = object.metadata;
    return namespace === undefined
      ? this.#hasFailedBeyondCopies || (isKind(object, kinds.namespace) && this.#failedIn.has(name))
      : this.#failedIn.has(namespace) || this.#failedIn.has(undefined);
  }

  /** Writes kind after kind, and returns the objects that changed. */
  async write(
    pairs: DesiredAndLive[],
    {restrains, workers}: {restrains?: boolean; workers?: number} = {},
  ): Promise<KubeObject[]> {
    const changed: KubeObject[] = [];
    const onWarning = (text: string): void => this.observer.warning(text);
    const writeOne = async (pair: DesiredAndLive): Promise<void> => {
      const {desired, live} = pair;
      const isHeldBack = isKind(desired, kinds.namespace)
        ? this.#pinned.has(desired.metadata.name)
        : !restrains && this.#unsafe.has(desired.metadata.namespace);
      const passed = await this.attempt(desired, isHeldBack ? 'withholding' : 'applying', async () => {
        if (isHeldBack) return 'withheld';
        const {metadata} = await write(this.cluster, pair, {onWarning});
        if (metadata.resourceVersion === live?.metadata.resourceVersion) return 'unchanged';
        changed.push(desired);
        return live ? 'changed' : 'created';
      });
      if ((!passed || isHeldBack) && restrains && writerOf(desired)) this.#withhold(namespaceNameOf(desired));
    };
    for (const ofOneKind of groupBy(pairs, ({desired}) => desired.kind).values()) {
      // Shares fall before others rise, so that together they stay within the budget.
      const first = new Set(ofOneKind.filter(lowersQuota));
      for (const batch of [[...first], ofOneKind.filter(pair => !first.has(pair))])
        await inParallel(batch, writeOne, {workers});
    }
    return changed;
  }

  /** A binding that is to be pruned and loses every subject is pruned now. */
  async revoke(revocations: Revocation[]): Promise<void> {
    const [prunes, others] = [new Set(this.plan.prunes), new Set(otherRevocations(this.plan))];
    const goes = (each: Revocation): boolean => prunes.has(each.live) && losesAll(each);
    await this.prune(revocations.filter(goes).map(({live}) => live));
    await inParallel(
      revocations.filter(each => !goes(each)),
      each => {
        const lost = new Set(each.lost.map(subjectKey));
        const isLost = (subject: Subject): boolean => lost.has(subjectKey(subject));
        return this.attempt(each.live, 'revoking in', async () => {
          await (others.has(each) ? revokeIn : removeSubjects)(this.cluster, each.live, isLost, {
            fieldManager,
          });
          // Any other binding is counted when it is written or pruned.
          return others.has(each) ? revocationAction(each) : undefined;
        });
      },
    );
  }

  /** Each object is tried once, however many steps name it. */
  async prune(objects: KubeObject[]): Promise<void> {
    const untried = objects.filter(live => !this.#pruned.has(identityOf(live)));
    for (const live of untried) this.#pruned.add(identityOf(live));
    // A Namespace that still names a Tenant as its owner would be deleted with it.
    const owners = ofKind(this.plan.inventory, kinds.namespace)
      .filter(hasCapsuleReferences)
      .flatMap(({metadata}) => metadata.ownerReferences ?? []);
    for (const batch of groupBy(untried, ({kind}) => kind).values()) {
      await inParallel(batch, async live => {
        const passed = await this.attempt(live, 'pruning', async () => {
          const {uid} = live.metadata;
          const propagationPolicy = owners.some(owner => owner.uid === uid) ? 'Orphan' : 'Background';
          if (isBinding(live)) await deleteBinding(this.cluster, live, {fieldManager});
          else await this.cluster.delete(live, {preconditions: {uid}, propagationPolicy});
          return 'pruned';
        });
        if (!passed && grantsBind(live)) this.#pinned.add(live.metadata.namespace);
      });
    }
  }

  async removeKeys(keyRemovals: KeyRemoval[]): Promise<void> {
    await inParallel(keyRemovals, each =>
      this.attempt(each.live, 'pruning', async () => {
        await ignoreStatus([404], this.cluster.patch(each.live, 'merge', patchRemoving(each)));
        return 'changed';
      }),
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

  /** Records what the step did, or that the server refused it. */
  async attempt(
    object: KubeObject,
    verb: string,
    step: () => Promise<ApplyAction | undefined>,
  ): Promise<boolean> {
    try {
      const action = await step();
      if (action) this.changes.push({action, object});
      return true;
    } catch (error) {
      if (!isAboutOneObject(error)) throw error;
      this.#fail(object, error.message);
      return false;
    } finally {
      this.#done++;
      this.#report(`${verb} ${object.kind}`);
    }
  }

  #withhold(namespace: string | undefined): void {
    if (namespace !== undefined) this.#unsafe.add(namespace);
  }

  #fail(object: KubeObject, error: string): void {
    if (!this.hasFailed([object])) this.changes.push({action: 'failed', object, error});
    this.#failed.add(identityOf(object));
    this.#failedIn.add(namespaceNameOf(object));
    this.#hasFailedBeyondCopies ||= !isCopy(object) || object.metadata.namespace === undefined;
  }

  #report(activity: string): void {
    const {writes, prunes, keyRemovals, revocations} = this.plan;
    const total = writes.length + prunes.length + keyRemovals.length + revocations.webhook.length;
    this.observer.progress(Math.min(this.#done, total), total, activity);
  }
}

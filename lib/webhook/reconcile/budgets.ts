// The quotas of a tenant's budgets: one in each namespace, whose shares never add up to more than the budget.
import {quotaKeys, webhookKeys} from '../../compiler/format/keys.js';
import {readList} from '../../compiler/format/namespace-data.js';
import {type Budget, budgetQuota, budgetsOf} from '../../compiler/render/quota.js';
import type {KubeObject} from '../../kube/core/object.js';
import type {ResourceQuota} from '../../kube/core/types.js';
import {isCounted, quotaRequestOf} from '../budget/quotas.js';
import {type Api, statusOf} from '../runtime/api.js';
import type {Term} from '../runtime/leader-election.js';
import type {WebhookCache} from '../state.js';
import {cachedTenant} from '../tenant.js';
import {planBudget, pointerTo, type QuotaPatch} from './budget-plan.js';
import {TransientError, writeAll} from './objects.js';

/** How long a share is kept for the requests that asked for it. */
const requestLifetime = 2000;
/** The least time between two updates of the `used-` annotations, each of which writes every quota of the budget. */
const totalsInterval = 1000;

/** The milliseconds after which to come back, if at all. */
type RequeueAfter = number | undefined;

/** Whether Git, or our own rendering, says on the Namespace that it draws on this quota. */
function drawsOn(namespace: KubeObject | undefined, quota: string): boolean {
  return (
    namespace !== undefined && readList(namespace, 'budgets').some(token => token.startsWith(`${quota}:`))
  );
}

function hasScopesOf({scoping}: Budget, spec: object): boolean {
  const [wanted, stored] = [scoping, spec].map(each =>
    String((each as {scopes?: string[]}).scopes?.toSorted()),
  );
  return wanted === stored;
}

/** Returns the pass over one tenant's budgets. */
export function budgetReconciler(
  state: WebhookCache,
  api: Api,
  term: Term,
): (tenant: string) => Promise<RequeueAfter> {
  const requestsSeen = new Map<string, {text: string; at: number}>();
  const totalsDue = new Map<string, number>();
  let failedWrites = 0;

  async function write(request: () => Promise<KubeObject>): Promise<void> {
    term.signal.throwIfAborted();
    if (!(await state.shares.awaitVersion(await request())))
      throw new TransientError('the watch of quotas is behind');
  }

  /** A new quota holds nothing. One that Git or Capsule left behind keeps its share, so that no gap opens. */
  async function establish(tenant: string, budget: Budget, namespace: string): Promise<KubeObject> {
    const initialQuota = (left?: ResourceQuota): KubeObject => {
      const hard = Object.fromEntries(
        Object.keys(budget.hard).map(each => [each, left?.spec.hard?.[each] ?? '0']),
      );
      const quota = budgetQuota({name: tenant}, budget, namespace, hard, 'webhook');
      // The next split then sees a newcomer.
      if (!left) delete quota.metadata.annotations?.[quotaKeys.splitOver];
      return {...quota, metadata: {...quota.metadata, resourceVersion: left?.metadata.resourceVersion}};
    };
    try {
      return await api.create(initialQuota());
    } catch (error) {
      const left = statusOf(error) === 409 ? await api.get<ResourceQuota>(initialQuota()) : undefined;
      if (!left) throw error;
      // Our view of the Namespace may be from before Git turned the webhook off and wrote this quota.
      const namespaceObject = await api.get({
        apiVersion: 'v1',
        kind: 'Namespace',
        metadata: {name: namespace},
      });
      if (!drawsOn(namespaceObject, budget.name))
        throw new TransientError(`Git has taken back the quotas of namespace ${namespace}`);
      if (hasScopesOf(budget, left.spec)) return api.replace(initialQuota(left));
      await api.delete(left);
      return api.create(initialQuota());
    }
  }

  /**
   * A share changes only on a quota that carries our stamp. Stamping all of them therefore voids any change that is
   * still on its way: from a leader who has not noticed its end, or of our own with an unknown outcome.
   */
  async function stampQuota(quota: ResourceQuota, stamp: string): Promise<void> {
    const {resourceVersion} = ((await api.get(quota)) ?? quota).metadata;
    await term.confirm();
    await write(() =>
      api.patch(quota, 'merge', {metadata: {resourceVersion, annotations: {[webhookKeys.term]: stamp}}}),
    );
  }

  async function move(changes: QuotaPatch[]): Promise<RequeueAfter> {
    const stamp = `${term.id}.${failedWrites}`;
    const unstamped = changes.filter(({quota}) => quota.metadata.annotations?.[webhookKeys.term] !== stamp);
    await writeAll(unstamped, ({quota}) => stampQuota(quota, stamp));
    // The changes were planned before the stamps were written, so plan again.
    if (unstamped.length > 0) return 0;

    const test = {op: 'test', path: pointerTo(webhookKeys.term), value: stamp};
    await writeAll(
      changes.filter(({moves}) => moves),
      ({quota, patch}) =>
        write(() => api.patch(quota, 'json', [test, ...patch])).catch((error: unknown) => {
          failedWrites++;
          throw error;
        }),
    );
    return undefined;
  }

  async function annotate(key: string, changes: QuotaPatch[]): Promise<RequeueAfter> {
    const wait = (totalsDue.get(key) ?? 0) - performance.now();
    if (changes.length === 0) return undefined;
    if (wait > 0) return wait;
    totalsDue.set(key, performance.now() + totalsInterval);
    setTimeout(() => totalsDue.delete(key), totalsInterval).unref();
    await writeAll(changes, ({quota, patch}) => write(() => api.patch(quota, 'json', patch)));
    return undefined;
  }

  async function reconcileBudget(tenant: string, budget: Budget): Promise<RequeueAfter> {
    const namespaces = budget.namespaces.flatMap(name => state.namespaces.get(name) ?? []);
    const open = namespaces.filter(({metadata}) => !metadata.deletionTimestamp);
    const quotaIn = ({metadata}: KubeObject): ResourceQuota | undefined =>
      state.shares.get(budget.name, metadata.name);
    // The scopes of a quota cannot be changed.
    const outdated = open.flatMap(each => quotaIn(each) ?? []).filter(({spec}) => !hasScopesOf(budget, spec));
    await writeAll(outdated, quota => api.delete(quota));
    if (outdated.length > 0) return undefined;

    const lacking = open.filter(each => drawsOn(each, budget.name) && !quotaIn(each));
    await writeAll(lacking, ({metadata}) => write(() => establish(tenant, budget, metadata.name)));

    // Until every share is known, none may grow.
    const members = open.flatMap(each => quotaIn(each) ?? []).filter(isCounted);
    if (members.length < open.length) return undefined;
    const terminating = namespaces.filter(each => !open.includes(each)).flatMap(each => quotaIn(each) ?? []);
    const changes = planBudget(tenant, budget, members, terminating);
    if (changes.some(({moves}) => moves)) return move(changes);
    return annotate(
      budget.name,
      changes.filter(({patch}) => patch.length > 0),
    );
  }

  /** Timed by our own clock from when we first saw it, since the replica that made it may have another. */
  async function expireRequest(quota: ResourceQuota): Promise<RequeueAfter> {
    const key = `${quota.metadata.namespace}/${quota.metadata.name}`;
    const text = quota.metadata.annotations?.[webhookKeys.wanted];
    if (text === undefined) return void requestsSeen.delete(key);
    if (requestsSeen.get(key)?.text !== text) requestsSeen.set(key, {text, at: performance.now()});
    const left = requestsSeen.get(key)!.at + requestLifetime - performance.now();
    if (left > 0 && quotaRequestOf(quota)) return left;
    await write(() => api.patch(quota, 'merge', {metadata: {annotations: {[webhookKeys.wanted]: null}}}));
    return undefined;
  }

  return async name => {
    const view = cachedTenant(state, name);
    if (!view) return undefined;
    const budgets = budgetsOf(view.resolve(view.selfService).tenant).filter(
      ({hard}) => Object.keys(hard).length > 0,
    );

    // A namespace that has left Git keeps its last share, as it keeps its rules.
    const isObsolete = ({metadata: {name: quota, namespace = ''}}: ResourceQuota): boolean => {
      const namespaceObject = state.namespaces.get(namespace);
      const wanted = budgets.some(budget => budget.name === quota && budget.namespaces.includes(namespace));
      return namespaceObject !== undefined && !drawsOn(namespaceObject, quota) && !wanted;
    };
    await writeAll(state.shares.find(`tenant/${name}`).filter(isObsolete), quota => api.delete(quota));

    const waits = await writeAll(budgets, budget => reconcileBudget(name, budget));
    waits.push(...(await writeAll(state.shares.find(`tenant/${name}`), expireRequest)));
    const soonest = Math.min(...waits.map(wait => wait ?? Infinity));
    return soonest === Infinity ? undefined : soonest;
  };
}

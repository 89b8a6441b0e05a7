// A real cluster as the admission simulator reads it, with the caller's rights. The simulator is synchronous, so a
// lookup that is not cached yet is noted and returns nothing. `withReads` then fetches it and runs the work again.
import {clusterState, kindKey} from '../../../kube/admission/state.js';
import type {ClusterState} from '../../../kube/admission/types.js';
import {ignoreStatus} from '../../../kube/client/api-error.js';
import {refTo} from '../../../kube/client/client.js';
import type {Cluster} from '../../../kube/client/connect.js';
import {builtInKind, builtInKinds, type KindInfo, kinds} from '../../../kube/core/kinds.js';
import type {KubeObject, TypeMeta} from '../../../kube/core/object.js';
import type {UserInfo} from '../../../kube/core/types.js';
import {inParallel} from '../../../util/async.js';
import {CannotTell} from '../../../util/errors.js';
import {type ClusterView, tenantKind} from '../cluster-view.js';
import {policyKinds, readPolicies} from './policies.js';
import {withWholeBudgets} from './whole-budget.js';

const forbidden = Symbol('forbidden');

/** Without these admission still judges, on assumptions that it states. */
const optionalKinds =
  /Class$|Role(Binding)?$|^(ServiceAccount|ResourceQuota|LimitRange|CustomResourceDefinition|Tenant\..*)$/;

/** No owner may read these, and an explanation loses nothing by it. */
const unreportedKinds = /^(ClusterRoleBinding|CustomResourceDefinition|PriorityClass)$/;

export type LiveClusterView = ClusterView & {
  user: UserInfo;
  /** The messages of the reads that were forbidden. Each is behind some unknown, and also stands in `unread`. */
  forbiddenReads: ReadonlySet<string>;
  /** Runs `work` until the state has read all that it asks for. */
  withReads<T>(work: () => T): Promise<T>;
};

export async function liveClusterView(
  cluster: Cluster,
  repository: ClusterView['repository'],
): Promise<LiveClusterView> {
  const {username, groups = [], uid, extra} = await cluster.whoAmI();
  const user = {username, groups, ...(uid && {uid}), ...(extra && {extra})};
  const unread = new Set<string>();
  const forbiddenReads = new Set<string>();
  const hiddenKinds = new Set<string>();
  const stock = clusterState([]);
  const types = new Map<string, TypeMeta>([
    ...builtInKinds.map((info): [string, TypeMeta] => [info.kind, info]),
    [tenantKind, kinds.tenant],
  ]);

  const answers = new Map<string, unknown>();
  const pending = new Map<string, () => Promise<unknown>>();
  function cached<T>(query: unknown[], read: () => Promise<T>): T | undefined {
    const key = JSON.stringify(query);
    if (!answers.has(key)) pending.set(key, read);
    return answers.get(key) as T | undefined;
  }

  function read<T>(
    kind: string,
    query: unknown[],
    what: string,
    request: (type: TypeMeta) => Promise<T>,
    fallback: T,
  ): T {
    const type = types.get(kind);
    const answer =
      type &&
      cached(
        query,
        async () =>
          (await ignoreStatus(
            [403],
            ignoreStatus([404], request(type)).then(found => ({found})),
          )) ?? forbidden,
      );
    if (answer !== forbidden) return answer?.found ?? fallback;
    hiddenKinds.add(kind);
    if (!unreportedKinds.test(kind)) unread.add(what);
    if (optionalKinds.test(kind)) return fallback;
    const error = new CannotTell(`you may not read ${what}`);
    forbiddenReads.add(error.message);
    throw error;
  }

  const state: ClusterState = {
    isComplete: kind => kind === 'CustomResourceDefinition' || !hiddenKinds.has(kind),
    get(kind, name, namespace) {
      if (kind === 'ClusterRole' || kind === 'Role')
        return state.list(kind, namespace).find(({metadata}) => metadata.name === name);
      const get = (type: TypeMeta): Promise<KubeObject | undefined> =>
        cluster.get(refTo(type, name, namespace));
      return read(
        kind,
        ['get', kind, name, namespace],
        `${kind.split('.')[0]} ${name}`,
        get,
        stock.get(kind, name, namespace),
      );
    },
    list(kind, namespace) {
      if (policyKinds.includes(kind))
        return (cached(['policies'], () => readPolicies(cluster, unread)) ?? stock).list(kind);
      const what = `the ${kind.replace(/ss$/, 'sse')}s${namespace ? ` in ${namespace}` : ''}`;
      const list = (type: TypeMeta): Promise<readonly KubeObject[]> => cluster.list(type, {namespace});
      return read(kind, ['list', kind, namespace], what, list, stock.list(kind, namespace));
    },
    kindOf({apiVersion, kind}) {
      const type = {apiVersion, kind};
      if (builtInKind(type)) return builtInKind(type);
      return cached(['kind', type], async (): Promise<KindInfo | undefined> => {
        const found = await ignoreStatus([404], cluster.resourceOf(type));
        if (found) types.set(kindKey(type), type);
        return found;
      });
    },
    authorize(asker, {path, resource = '', ...rest}) {
      const action = {...rest, resource};
      const answer = cached(['can', asker, path, action], async () => {
        if (path !== undefined) return forbidden;
        if (asker.username === username) return cluster.can(action);
        return (
          (await ignoreStatus([403], cluster.allows({user: asker.username, groups: asker.groups}, action))) ??
          forbidden
        );
      });
      if (answer === forbidden)
        throw new CannotTell(`cannot ask the cluster what "${asker.username}" may do`);
      return answer ?? true;
    },
    rulesOf: (_, namespace) =>
      cached(['rules', namespace], () => cluster.rulesIn(namespace || '_'))?.resourceRules ?? [],
  };

  async function withReads<T>(work: () => T): Promise<T> {
    for (;;) {
      try {
        const result = work();
        if (pending.size === 0) return result;
      } catch (error) {
        if (pending.size === 0) throw error;
      }
      const queries = [...pending];
      pending.clear();
      await inParallel(queries, async ([key, answer]) => answers.set(key, await answer()));
    }
  }
  return {state: withWholeBudgets(state), user, repository, withReads, unread, forbiddenReads};
}

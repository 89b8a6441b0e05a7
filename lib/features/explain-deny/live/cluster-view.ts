// A real cluster as admission reads it, with whatever rights the caller has. Admission asks synchronously, so a
// question that has no answer yet is noted and answered with nothing; `settle` then reads it and starts over.
import {type ClusterState, clusterState, kindKey, type UserInfo} from '../../../kube/admission/index.js';
import {type Cluster, kinds, refTo, unless} from '../../../kube/client/connect.js';
import {apiVersionOf, builtInKind, builtInKinds, type KindInfo, versionOf} from '../../../kube/core/kinds.js';
import {groupOf, type KubeObject} from '../../../kube/core/object.js';
import type {TypeMeta} from '../../../kube/core/resources.js';
import {inParallel} from '../../../util/async.js';
import {CannotTell} from '../../../util/errors.js';
import {type ClusterView, tenantKind} from '../cluster-view.js';
import {policyKinds, readPolicies} from './policies.js';

const forbidden = Symbol('forbidden');

/** Without these admission still judges, on assumptions that it states. */
const optionalKinds =
  /Class$|Role(Binding)?$|^(ServiceAccount|ResourceQuota|LimitRange|CustomResourceDefinition|Tenant\..*)$/;

/** No owner may read these, and an explanation loses nothing by it. */
const unreportedKinds = /^(ClusterRoleBinding|CustomResourceDefinition|PriorityClass)$/;

export type LiveClusterView = ClusterView & {
  user: UserInfo;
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
  const hiddenKinds = new Set<string>();
  const stock = clusterState([]);
  const types = new Map<string, TypeMeta>([
    ...builtInKinds.map((info): [string, TypeMeta] => [
      info.kind,
      {apiVersion: apiVersionOf(info), kind: info.kind},
    ]),
    [tenantKind, kinds.tenant],
  ]);

  const answers = new Map<string, unknown>();
  const pending = new Map<string, () => Promise<unknown>>();
  function ask<T>(question: unknown[], read: () => Promise<T>): T | undefined {
    const key = JSON.stringify(question);
    if (!answers.has(key)) pending.set(key, read);
    return answers.get(key) as T | undefined;
  }

  function read<T>(
    kind: string,
    question: unknown[],
    what: string,
    request: (type: TypeMeta) => Promise<T>,
    fallback: T,
  ): T {
    const type = types.get(kind);
    const answer =
      type &&
      ask(
        question,
        async () =>
          (await unless(
            [403],
            unless([404], request(type)).then(found => ({found})),
          )) ?? forbidden,
      );
    if (answer !== forbidden) return answer?.found ?? fallback;
    hiddenKinds.add(kind);
    if (!unreportedKinds.test(kind)) unread.add(what);
    if (!optionalKinds.test(kind)) throw new CannotTell(`you may not read ${what}`);
    return fallback;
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
        return (ask(['policies'], () => readPolicies(cluster, unread)) ?? stock).list(kind);
      const what = `the ${kind.replace(/ss$/, 'sse')}s${namespace ? ` in ${namespace}` : ''}`;
      const list = (type: TypeMeta): Promise<readonly KubeObject[]> => cluster.list(type, {namespace});
      return read(kind, ['list', kind, namespace], what, list, stock.list(kind, namespace));
    },
    kindOf({apiVersion, kind}) {
      const type = {apiVersion, kind};
      if (builtInKind(type)) return builtInKind(type);
      return ask(['kind', type], async (): Promise<KindInfo | undefined> => {
        const found = await unless([404], cluster.resourceOf(type));
        if (!found) return undefined;
        types.set(kindKey(type), type);
        const [group, version] = [groupOf(apiVersion), versionOf(apiVersion)];
        return {group, version, kind, resource: found.plural, namespaced: found.namespaced, shortNames: []};
      });
    },
    authorize(asker, {path, resource = '', ...rest}) {
      const action = {...rest, resource};
      const answer = ask(['can', asker, path, action], async () => {
        if (path !== undefined) return forbidden;
        if (asker.username === username) return cluster.can(action);
        return (
          (await unless([403], cluster.allows({user: asker.username, groups: asker.groups}, action))) ??
          forbidden
        );
      });
      if (answer === forbidden)
        throw new CannotTell(`cannot ask the cluster what "${asker.username}" may do`);
      return answer ?? true;
    },
    rulesOf: (_, namespace) =>
      ask(['rules', namespace], () => cluster.rulesIn(namespace || '_'))?.resourceRules ?? [],
  };

  async function settle<T>(work: () => T): Promise<T> {
    for (;;) {
      try {
        const result = work();
        if (pending.size === 0) return result;
      } catch (error) {
        if (pending.size === 0) throw error;
      }
      const questions = [...pending];
      pending.clear();
      await inParallel(questions, async ([key, answer]) => answers.set(key, await answer()));
    }
  }
  return {state, user, repository, withReads: settle, unread};
}

// A binding is stored a moment before the authorizer goes by it, so we ask the authorizer.
import {hasStatus, ignoreStatus} from '../../kube/client/api-error.js';
import {refTo, type ResourceAction} from '../../kube/client/client.js';
import type {Cluster} from '../../kube/client/connect.js';
import {kinds} from '../../kube/core/kinds.js';
import {type AccountName, accountUsername} from '../../kube/core/subjects.js';
import type {PolicyRule} from '../../kube/core/types.js';
import type {LiveRoleBinding} from '../../tenancy/bindings.js';
import {inParallel, poll} from '../../util/async.js';
import {sortedUnique} from '../../util/text.js';

/** A role that the caller may not read is in neither `rules` nor `absent`. */
export type ClusterRoleRules = {rules: Map<string, PolicyRule[]>; absent: string[]};

const mostProbes = 6;
const readVerbs = ['get', 'list', 'watch'];

export async function readRoles(cluster: Cluster, names: string[]): Promise<ClusterRoleRules> {
  const roles: ClusterRoleRules = {rules: new Map(), absent: []};
  await inParallel(sortedUnique(names), async name => {
    try {
      const role = await cluster.get<{rules?: PolicyRule[] | null}>(refTo(kinds.clusterRole, name));
      roles.rules.set(name, role.rules ?? []);
    } catch (error) {
      if (hasStatus(error, 404)) roles.absent.push(name);
      else if (!hasStatus(error, 403)) throw error;
    }
  });
  roles.absent.sort();
  return roles;
}

/** A few requests that a role allows. Writes come first, as the least likely to be allowed by another role. */
export function probesFor(rules: PolicyRule[]): ResourceAction[] {
  const probes = rules.flatMap(({verbs, apiGroups = [], resources = [], resourceNames = []}) =>
    resources.slice(-1).map(path => {
      const [resource = '', subresource] = path.split('/');
      const verb = verbs.find(each => !readVerbs.includes(each)) ?? verbs[0] ?? '';
      return {verb, group: apiGroups[0], resource, subresource, name: resourceNames[0]};
    }),
  );
  const reads = ({verb}: ResourceAction): number => Number(readVerbs.includes(verb));
  return probes.sort((a, b) => reads(a) - reads(b)).slice(0, mostProbes);
}

type AccessReviewStatus = {allowed: boolean; reason?: string};

/** Undefined if the caller may not ask. With no groups, only bindings of the account itself answer. */
async function review(
  cluster: Cluster,
  account: AccountName,
  namespace: string,
  action: ResourceAction,
): Promise<AccessReviewStatus | undefined> {
  const path = `/apis/authorization.k8s.io/v1/namespaces/${namespace}/localsubjectaccessreviews`;
  const body = {
    metadata: {namespace},
    spec: {user: accountUsername(account), resourceAttributes: {...action, namespace}},
  };
  return (await ignoreStatus([403, 404], cluster.call<{status: AccessReviewStatus}>('POST', path, {body})))
    ?.status;
}

/**
 * Waits until the authorizer goes by each of `added` and by none of `removed`. It returns the bindings that were
 * still `pending` at the deadline, and those that the caller's rights left `unchecked`.
 */
export async function awaitAuthorizer(
  cluster: Cluster,
  account: AccountName,
  {added, removed}: {added: LiveRoleBinding[]; removed: LiveRoleBinding[]},
  roles: ClusterRoleRules,
  deadline: number,
): Promise<{pending: LiveRoleBinding[]; unchecked: LiveRoleBinding[]}> {
  const unchecked: LiveRoleBinding[] = [];
  const hasSettled = async (binding: LiveRoleBinding): Promise<boolean> => {
    const {name, namespace} = binding.metadata;
    if (roles.absent.includes(binding.roleRef.name)) return true;
    const rules = roles.rules.get(binding.roleRef.name);
    if (!rules) return unchecked.push(binding) > 0;
    for (const probe of probesFor(rules)) {
      const answer = await review(cluster, account, namespace, probe);
      if (!answer) return unchecked.push(binding) > 0;
      if (answer.reason?.includes(`RoleBinding "${name}/${namespace}"`)) return added.includes(binding);
      if (!answer.allowed) return !added.includes(binding);
    }
    // Another binding allows all that we asked, so this one changes nothing that we could see.
    return true;
  };

  let pending = [...added, ...removed];
  await poll(async () => {
    const settled = await inParallel(pending, hasSettled);
    pending = pending.filter((_, index) => !settled[index]);
    return pending.length === 0;
  }, deadline - Date.now());
  return {pending, unchecked};
}

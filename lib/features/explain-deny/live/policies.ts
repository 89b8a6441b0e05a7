// The admission policies of a cluster, as far as the caller may read them.
import {renderMutatingPolicy, renderValidatingPolicy} from '../../../compiler/policies/policy.js';
import {mutatingPolicies, validatingPolicies} from '../../../compiler/policies/registry.js';
import {type ClusterState, clusterState} from '../../../kube/admission/index.js';
import {type Cluster, kinds, refTo, unless} from '../../../kube/client/connect.js';
import type {KubeObject} from '../../../kube/core/object.js';
import type {Resource} from '../../../kube/core/resources.js';
import {installationOf} from '../../../tenancy/installation.js';
import {mapInParallel} from '../../../util/async.js';

const resources = [
  kinds.validatingPolicy,
  kinds.validatingPolicyBinding,
  kinds.mutatingPolicy,
  kinds.mutatingPolicyBinding,
];

export const policyKinds = resources.map(({kind}) => kind);

export async function readPolicies(cluster: Cluster, unread: Set<string>): Promise<ClusterState> {
  const [{resourceRules}, {runner, webhook = false}, served] = await Promise.all([
    cluster.rulesIn('_'),
    installationOf(cluster),
    cluster.discover(kinds.mutatingPolicy.apiVersion),
  ]);
  const isServed = ({kind}: Resource): boolean => served?.some(each => each.kind === kind) ?? false;

  async function readAll(resource: Resource): Promise<KubeObject[]> {
    const listed = await unless([403], cluster.list(resource));
    if (listed) return listed;
    unread.add("admission policies other than the tenants'");
    const names = resourceRules.flatMap(
      rule => (rule.resources?.includes(resource.plural) && rule.resourceNames) || [],
    );
    const found = await mapInParallel([...new Set(names)], name =>
      unless([403, 404], cluster.get(refTo(resource, name))),
    );
    return found.filter(each => each !== undefined);
  }
  const found = (await Promise.all(resources.filter(isServed).map(readAll))).flat();
  if (runner !== 'capsule-gitops') return clusterState(found);

  // Only owners read our policies. They are the same for every tenant, so the ones in this program stand in.
  const isBlind = found.length === 0 && unread.delete("admission policies other than the tenants'");
  if (isBlind) unread.add("the admission policies, so this release's own stood in for the tenants'");
  const hasDefaults = isServed(kinds.mutatingPolicy) ? isBlind : webhook;
  return clusterState([
    ...(isBlind ? validatingPolicies({webhook: {enabled: webhook}}).flatMap(renderValidatingPolicy) : []),
    ...(hasDefaults ? mutatingPolicies().flatMap(renderMutatingPolicy) : []),
    ...found,
  ]);
}

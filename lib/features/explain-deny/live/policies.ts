// The admission policies of a cluster, as far as the caller may read them.
import {mutatingPolicies, validatingPolicies} from '../../../compiler/policies/registry.js';
import {renderMutatingPolicy, renderValidatingPolicy} from '../../../compiler/policies/render-policy.js';
import {clusterState} from '../../../kube/admission/state.js';
import type {ClusterState} from '../../../kube/admission/types.js';
import {ignoreStatus} from '../../../kube/client/api-error.js';
import {refTo} from '../../../kube/client/client.js';
import type {Cluster} from '../../../kube/client/connect.js';
import {isKind, type KindInfo, kinds} from '../../../kube/core/kinds.js';
import type {KubeObject} from '../../../kube/core/object.js';
import {installationOf} from '../../../tenancy/installation.js';
import {inParallel} from '../../../util/async.js';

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
  const isServed = ({kind}: KindInfo): boolean => served?.some(each => each.kind === kind) ?? false;

  let mayList = true;
  async function readAll(resource: KindInfo): Promise<KubeObject[]> {
    const listed = await ignoreStatus([403], cluster.list(resource));
    if (listed) return listed;
    mayList = false;
    const names = resourceRules.flatMap(
      rule => (rule.resources?.includes(resource.resource) && rule.resourceNames) || [],
    );
    const found = await inParallel([...new Set(names)], name =>
      ignoreStatus([403, 404], cluster.get(refTo(resource, name))),
    );
    return found.filter(each => each !== undefined);
  }
  const found = (await Promise.all(resources.filter(isServed).map(readAll))).flat();
  // Only owners read our policies. They are the same for every tenant, so the ones in this program stand in.
  const isBlind =
    runner === 'capsule-gitops' && !found.some(each => isKind(each, kinds.validatingPolicy)) && !mayList;
  if (isBlind) unread.add("the admission policies, so this release's own stood in for the tenants'");
  else if (!mayList) unread.add("admission policies other than the tenants'");
  if (runner !== 'capsule-gitops') return clusterState(found);
  const hasDefaults = isServed(kinds.mutatingPolicy) ? isBlind : webhook;
  return clusterState([
    ...(isBlind ? validatingPolicies(webhook).flatMap(renderValidatingPolicy) : []),
    ...(hasDefaults ? mutatingPolicies.flatMap(renderMutatingPolicy) : []),
    ...found,
  ]);
}

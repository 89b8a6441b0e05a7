import {grantsIn, type TenantGrant} from '../compiler/format/grants.js';
import type {Client} from '../kube/client/client.js';
import type {Cluster} from '../kube/client/connect.js';
import {kinds} from '../kube/core/kinds.js';
import {ruleAllows} from '../kube/core/rbac.js';
import type {PolicyRule} from '../kube/core/types.js';
import {CannotTell} from '../util/errors.js';
import {sortedUnique} from '../util/text.js';
import {type Runner, runnerOf} from './installation.js';

/** What the caller holds across the cluster, which one request tells to anyone. */
export type CallerRights = {
  /** May update Tenants, and so passes every guard. */
  administrator: boolean;
  /** The objects that the caller may read by name. */
  namespaces: string[];
  tenants: string[];
  policyBindings: string[];
  grants: TenantGrant[];
  /** A review in a namespace where the caller is bound has more rules than this. */
  ruleCount: number;
  /** Whether the cluster has an authorizer that lists no rules, and so may grant more than the above. */
  incomplete: boolean;
};

const capsuleGroup = 'capsule.clastix.io';

export async function readCallerRights(cluster: Client): Promise<CallerRights> {
  // A review needs a namespace. None can have this name, so only cluster-wide rules come back.
  const {resourceRules, incomplete} = await cluster.rulesIn('_');
  const rulesFor = (verb: string, group: string, resource: string): PolicyRule[] =>
    resourceRules.filter(rule => ruleAllows({...rule, resourceNames: undefined}, {verb, group, resource}));
  const readable = (group: string, resource: string): string[] =>
    sortedUnique(rulesFor('get', group, resource).flatMap(rule => rule.resourceNames ?? []));

  return {
    administrator:
      rulesFor('update', capsuleGroup, 'tenants').some(rule => !rule.resourceNames?.length) ||
      // A cloud's own authorizer lists no rules, but answers a question.
      (incomplete && (await cluster.can({verb: 'update', group: capsuleGroup, resource: 'tenants'}))),
    namespaces: readable('', 'namespaces'),
    tenants: readable(capsuleGroup, 'tenants'),
    policyBindings: readable(kinds.validatingPolicyBinding.group, kinds.validatingPolicyBinding.resource),
    grants: grantsIn(resourceRules),
    ruleCount: resourceRules.length,
    incomplete,
  };
}

/** Throws if the cluster has no tenants at all, which is one reason for finding nothing. */
export async function requireTenancy(cluster: Cluster): Promise<Exclude<Runner, 'none'>> {
  const runner = await runnerOf(cluster);
  if (runner === 'none') throw withoutOurObjects(cluster);
  return runner;
}

/** For what Capsule's operator would undo, or what only our objects show. */
export async function requireOurTenancy(cluster: Cluster): Promise<void> {
  if ((await requireTenancy(cluster)) === 'capsule')
    throw new CannotTell(
      'Capsule runs this cluster, and this command goes by the objects of capsule-gitops',
      'change the Tenant there, or take the cluster over: kubectl capsule export DIR, then kubectl capsule apply DIR --adopt',
    );
}

export function withoutOurObjects({server}: Cluster): CannotTell {
  return new CannotTell(
    `the cluster at ${server} has none of our objects: check the context, or have an administrator run "kubectl capsule apply"`,
  );
}

import {grantsIn, type TenantGrant} from '../compiler/format/grants.js';
import type {Cluster} from '../kube/client/connect.js';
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
  grants: TenantGrant[];
  /** A review in a namespace where the caller is bound has more rules than this. */
  ruleCount: number;
  /** Whether the cluster has an authorizer that lists no rules, and so may grant more than the above. */
  incomplete: boolean;
};

const capsuleGroup = 'capsule.clastix.io';

export async function readCallerRights(cluster: Cluster): Promise<CallerRights> {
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

export function withoutOurObjects({server}: Cluster): CannotTell {
  return new CannotTell(
    `the cluster at ${server} has none of our objects: check the context, or have an administrator run "kubectl capsule apply"`,
  );
}

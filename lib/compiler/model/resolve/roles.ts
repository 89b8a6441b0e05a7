import {groupOf, type KubeObject, rbacGroup} from '../../../kube/core/object.js';
import {uncoveredRules} from '../../../kube/core/rbac.js';
import type {PolicyRule} from '../../../kube/core/types.js';
import type {Sourced} from '../../source/objects.js';

/** Whether someone bound to the ClusterRoles `held` is known to have every right of `role`. */
export type RoleCoverage = (held: readonly string[], role: string) => boolean;

/** Each of Kubernetes' own roles has the rights of those before it. */
const builtInRoles = ['view', 'edit', 'admin'];

/** Judges by name, by Kubernetes' own roles, and by the ClusterRoles that the repository declares. */
export function roleCoverage(others: readonly Sourced<KubeObject>[]): RoleCoverage {
  const declared = new Map<string, PolicyRule[]>();
  const aggregated = new Map<string, string[]>(builtInRoles.map(name => [name, []]));
  for (const {value} of others) {
    if (value.kind !== 'ClusterRole' || groupOf(value.apiVersion) !== rbacGroup) continue;
    const {name, labels = {}} = value.metadata;
    // The cluster overwrites the rules of an aggregated role, so those in the file say nothing.
    if (!value['aggregationRule'] && isRuleList(value['rules'])) declared.set(name, value['rules']);
    for (const [parent, parts] of aggregated)
      if (labels[`rbac.authorization.k8s.io/aggregate-to-${parent}`] === 'true') parts.push(name);
  }

  const holds: RoleCoverage = (held, role) => {
    const included = builtInRoles.slice(0, builtInRoles.findLastIndex(name => held.includes(name)) + 1);
    const all = [...held, ...included, ...included.flatMap(name => aggregated.get(name) ?? [])];
    if (all.includes(role) || all.includes('cluster-admin')) return true;
    const rules = all.flatMap(name => declared.get(name) ?? []);
    const wanted = declared.get(role);
    return wanted !== undefined && uncoveredRules(rules, wanted).length === 0;
  };

  const answers = new Map<string, boolean>();
  return (held, role) => {
    // No name of a role has a slash.
    const key = [role, ...held].join('/');
    const answer = answers.get(key) ?? holds(held, role);
    answers.set(key, answer);
    return answer;
  };
}

/** Only rules on resources: a role with any other kind of rule is not judged. */
function isRuleList(rules: unknown): rules is PolicyRule[] {
  const isRule = (rule: PolicyRule | null): boolean =>
    [rule?.apiGroups, rule?.resources, rule?.verbs, rule?.resourceNames ?? []].every(Array.isArray);
  return Array.isArray(rules) && rules.every(isRule);
}

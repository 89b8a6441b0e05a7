import type {PolicyRule} from '../../kube/core/types.js';
import {sortedUnique} from '../../util/text.js';

/** A ClusterRole that someone holds in a namespace of a tenant. */
export type TenantGrant = {tenant: string; namespace: string; role: string};

const group = 'capsule-gitops';
const resource = 'grants';

/**
 * A rule on a resource that does not exist, so it allows nothing. A SelfSubjectRulesReview hands it back,
 * which tells callers their roles although they may not read RoleBindings.
 */
export function grantsRule(grants: TenantGrant[]): PolicyRule {
  const names = grants.map(({tenant, namespace, role}) => `${tenant}/${namespace}/${role}`);
  return {apiGroups: [group], resources: [resource], verbs: ['get'], resourceNames: sortedUnique(names)};
}

export function grantsIn(rules: PolicyRule[]): TenantGrant[] {
  return rules
    .filter(rule => rule.apiGroups?.includes(group) && rule.resources?.includes(resource))
    .flatMap(rule => rule.resourceNames ?? [])
    .flatMap(name => {
      // None of the three names can hold a slash.
      const [tenant, namespace, role] = name.split('/');
      return tenant && namespace && role ? [{tenant, namespace, role}] : [];
    });
}

// `cordoned` and `preventDeletion`.

import {labelKeys} from '../../format/keys.js';
import {isKubernetes, orAdministrator, username} from '../callers.js';
import {literal, when} from '../cel.js';
import {hasLabels, resourceRule, type ValidatingPolicy} from '../policy.js';
import {violation} from '../violations.js';

export function cordonGuard(): ValidatingPolicy {
  const cordoned = {...hasLabels(labelKeys.tenant), matchLabels: {[labelKeys.cordoned]: 'true'}};
  const frozen = violation('cordoned', {
    path: `'namespace'`,
    value: 'request.?namespace.orValue(variables.name)',
    field: `'cordoned'`,
    allowed: literal('An administrator can run kubectl capsule uncordon'),
  });
  return {
    topic: 'cordon',
    description:
      "Protects a cordoned tenant's namespaces from writes by people and by the tenant's ServiceAccounts. Administrators, Kubernetes and outside controllers still write.",
    resources: [
      resourceRule('*', ['*/*'], ['CREATE', 'UPDATE', 'DELETE']),
      resourceRule('', ['namespaces', 'namespaces/*'], ['UPDATE', 'DELETE'], '*'),
    ],
    bindings: [{namespaceSelector: cordoned}],
    conditions: {'not-kubernetes-itself': `!${isKubernetes}`},
    rulesFrom: `(namespaceObject == null ? dyn(oldObject) : dyn(namespaceObject))`,
    variables: {
      isOutsideAccount: `${username}.startsWith('system:serviceaccount:') && !variables.isTenantAccount && !variables.isNamedAccount`,
    },
    violations: `variables.isOutsideAccount ? [] : [${frozen}]`,
    unless: orAdministrator,
  };
}

export function deletionGuard(): ValidatingPolicy {
  const prevented = violation('deletion-prevented', {
    path: `'Tenant'`,
    value: 'variables.name',
    field: `'preventDeletion'`,
    allowed: literal('Turn the field off and sync before you remove it'),
  });
  return {
    topic: 'tenant-deletion',
    description:
      'Protects a Tenant with preventDeletion from being deleted by anyone, administrators included.',
    resources: [resourceRule('capsule.clastix.io', ['tenants'], ['DELETE'], 'Cluster')],
    bindings: [{}],
    readsRules: false,
    violations: when('dyn(oldObject).?spec.?preventDeletion.orValue(false)', `[${prevented}]`),
  };
}

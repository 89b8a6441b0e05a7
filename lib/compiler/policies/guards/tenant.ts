// `cordoned` and `preventDeletion`.
import {labelKeys} from '../../format/keys.js';
import {isAdministrator, isKubernetes, isNamedAccount, isTenantAccount, username} from '../callers.js';
import {cel, objectName, when} from '../cel.js';
import {finding, hasLabels, type Operation, resourceRule, type ValidatingPolicy} from '../policy.js';

export function cordonGuard(): ValidatingPolicy {
  const operations: Operation[] = ['CREATE', 'UPDATE', 'DELETE'];
  const cordoned = {...hasLabels(labelKeys.tenant), matchLabels: {[labelKeys.cordoned]: 'true'}};
  const isOutsideAccount = cel`
    ${username}.startsWith('system:serviceaccount:') && !${isTenantAccount} && !${isNamedAccount}`;
  const report = finding({
    path: `'namespace'`,
    value: `request.?namespace.orValue(${objectName})`,
    field: `'cordoned'`,
    problem: `'takes no writes while its tenant is cordoned'`,
    allowed: `'An administrator can run kubectl capsule uncordon'`,
  });
  return {
    topic: 'cordon',
    resources: [
      resourceRule('*', ['*/*'], operations),
      resourceRule('', ['namespaces', 'namespaces/*'], ['UPDATE', 'DELETE'], '*'),
    ],
    bindings: [{namespaceSelector: cordoned}],
    conditions: {'not-kubernetes-itself': `!${isKubernetes}`},
    holder: `(namespaceObject == null ? dyn(oldObject) : dyn(namespaceObject))`,
    findings: when(`!(${isOutsideAccount})`, `[${report}]`),
    unless: isAdministrator,
  };
}

/** It binds administrators too: they are the only ones who could delete a Tenant. */
export function deletionGuard(): ValidatingPolicy {
  const report = finding({
    path: `'Tenant'`,
    value: objectName,
    field: `'preventDeletion'`,
    problem: `'is protected from deletion'`,
    allowed: `'Turn the field off and sync before you remove it'`,
  });
  return {
    topic: 'tenant-deletion',
    resources: [resourceRule('capsule.clastix.io', ['tenants'], ['DELETE'], 'Cluster')],
    bindings: [{}],
    readsRules: 'false',
    findings: when('dyn(oldObject).?spec.?preventDeletion.orValue(false)', `[${report}]`),
  };
}

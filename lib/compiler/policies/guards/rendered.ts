// Rendered objects say what Git says. A tenant may not even add a finalizer, which would outlive their removal from Git.

import {rbacGroup} from '../../../kube/core/object.js';
import {annotationKeys, labelKeys} from '../../format/keys.js';
import {itemNamePattern, namePrefixes} from '../../format/names.js';
import {isAdministrator, isKubernetes, orAdministrator} from '../callers.js';
import {cel, concat, literal, when} from '../cel.js';
import {
  hasLabels,
  isStatusWrite,
  type PolicyDefinition,
  resourceRule,
  type ValidatingPolicy,
  type Variables,
} from '../policy.js';
import {hasMarker, isRenderedIn} from '../rendered-marker.js';
import {violation, type ViolationCode} from '../violations.js';
import {copyVariables} from './copies.js';
import {platformChangeVariables} from './platform-changes.js';

/** For guards on a tenant's own objects, of `kindsRenderedByLabel`. What bears the marker is judged by `renderedGuard`. */
export const ownObjects: PolicyDefinition['bindings'] = [
  {
    namespaceSelector: hasLabels(labelKeys.tenant),
    objectSelector: {matchExpressions: [{key: labelKeys.managedBy, operator: 'DoesNotExist'}]},
  },
];

/** CEL for a list with one violation of the object as a whole. */
function refuseObject(code: ViolationCode, allowed: string): string {
  return `[${violation(code, {path: 'request.kind.kind', value: 'variables.name', allowed: literal(allowed)})}]`;
}

function slotVariables(): Variables {
  const command = 'Run kubectl capsule promote or demote as an owner of the tenant';
  const metadataChanged = ['labels', 'annotations', 'finalizers', 'ownerReferences']
    .map(field => `dyn(object).metadata.?${field} != dyn(oldObject).metadata.?${field}`)
    .join(' || ');
  const foreign = violation('slot-foreign-subject', {
    path: `'subjects[' + string(i) + ']'`,
    value: 'subject.name',
    allowed: `'It takes accounts of ' + variables.slotSource`,
  });
  return {
    fillsSlot: cel`
      // A slot is a rendered RoleBinding that owners fill with the ServiceAccounts that they promote.
      object != null && request.kind.kind == 'RoleBinding' && '${labelKeys.slot}' in variables.oldMetadata.labels`,
    slotSource: `variables.oldMetadata.annotations[?'${annotationKeys.slotSource}'].orValue('-')`,
    slotViolations: concat(
      when('!variables.isOwner', refuseObject('slot-owners-only', command)),
      when(metadataChanged, refuseObject('slot-subjects-only', command)),
      cel`dyn(object).?subjects.orValue([]).transformList(i, subject,
        subject.kind != 'ServiceAccount' || subject.?namespace.orValue('') != variables.slotSource, ${foreign})`,
    ),
  };
}

export function renderedGuard(): ValidatingPolicy {
  const inTenant = `namespaceObject != null && namespaceObject.metadata.?labels[?'${labelKeys.tenant}'].hasValue()`;
  return {
    topic: 'rendered',
    description:
      'Protects what is rendered from Git, such as RoleBindings, quotas, network policies and copies, from everyone but administrators. Owners may only change the subjects of promotion slots, and the platform only finalizers, status, caBundle, and labels and annotations that no GitOps tool reads.',
    resources: [resourceRule('*', ['*/*'], ['CREATE', 'UPDATE', 'DELETE'], '*')],
    exclude: [resourceRule('', ['namespaces', 'namespaces/*'], ['CREATE', 'UPDATE', 'DELETE'], '*')],
    bindings: [{objectSelector: hasLabels(labelKeys.managedBy)}],
    conditions: {
      'not-an-administrator': cel`
        // Kubernetes writes a quota's status for every Pod, and copies labels to Pods. Neither must reach the authorizer.
        !(${isKubernetes} && (${isStatusWrite} || ![dyn(oldObject), dyn(object)].exists(version, ${isRenderedIn('version')})))
        && !${isAdministrator}`,
    },
    skip: cel`
      variables.isCleaningUp
      // Outside tenants, controllers copy the labels of the webhook's workload to what they make for it.
      || (variables.isKubernetes && !(${inTenant}))`,
    readsRules: 'variables.fillsSlot',
    variables: {
      wasRendered: isRenderedIn('oldObject'),
      isRendered: isRenderedIn('object'),
      ...slotVariables(),
      ...copyVariables(),
      ...platformChangeVariables,
    },
    violations: cel`
      variables.wasRendered && variables.fillsSlot ? variables.slotViolations
      : variables.wasRendered && variables.isCopy ? variables.copyViolations
      : variables.wasRendered ? ${refuseObject('object-rendered', 'An administrator can change it in Git; you can add objects of your own beside it')}
      : variables.isRendered || !(${hasMarker('oldObject')}) ? ${refuseObject('marker-forged', 'Remove the label')}
      // A controller copied the label to this object, which is the tenant's to change and delete.
      : []`,

    platformMay: cel`
      // The platform may copy the label to an object that does not thereby count as rendered.
      variables.wasRendered ? object != null && variables.keepsMeaning : !variables.isRendered`,
  };
}

export function reservedNamesGuard(): ValidatingPolicy {
  const prefixes = Object.values(namePrefixes).map(prefix => `variables.name.startsWith('${prefix}')`);
  return {
    topic: 'reserved-names',
    description:
      'Protects the names of rendered objects from everyone but administrators. An object made in advance under such a name could stop a sync.',
    resources: [
      resourceRule(rbacGroup, ['rolebindings', 'roles']),
      resourceRule('', ['limitranges', 'resourcequotas']),
      resourceRule('networking.k8s.io', ['networkpolicies']),
    ],
    bindings: ownObjects,
    readsRules: false,
    variables: {
      isReserved: cel`request.kind.group == '${rbacGroup}' ? ${prefixes.join(' || ')}
        : variables.name.matches('${itemNamePattern}')`,
    },
    violations: when(
      'variables.isReserved && !has(dyn(object).metadata.deletionTimestamp)',
      refuseObject('name-reserved', 'Choose another name'),
    ),
    unless: orAdministrator,
  };
}

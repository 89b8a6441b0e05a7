// Rendered objects stay as Git has them. Even a finalizer or an annotation could outlive their removal from Git.
import {rbacGroup} from '../../../kube/core/object.js';
import {annotationKeys, labelKeys, namePrefixes} from '../../format/keys.js';
import {isAdministrator, isCleaningUp, isKubernetes, isOwner} from '../callers.js';
import {cel, concat, isCreate, metadataIn, objectName, subresource, when} from '../cel.js';
import {finding, hasLabels, type PolicyDefinition, resourceRule, type ValidatingPolicy} from '../policy.js';

/** For guards on a tenant's own objects. What bears the marker is judged by `renderedGuard`. */
export const ownObjects: PolicyDefinition['bindings'] = [
  {
    namespaceSelector: hasLabels(labelKeys.tenant),
    objectSelector: {matchExpressions: [{key: labelKeys.managedBy, operator: 'DoesNotExist'}]},
  },
];

function report(problem: string, allowed: string, path = 'request.kind.kind', value = objectName): string {
  return finding({path, value, field: `'rendered objects'`, problem: `'${problem}'`, allowed});
}

function slotFindings(): string {
  const source = `${metadataIn('oldObject', 'annotations')}[?'${annotationKeys.slotSource}'].orValue('-')`;
  const metadataChanged = ['labels', 'annotations', 'finalizers', 'ownerReferences']
    .map(field => `dyn(object).metadata.?${field} != dyn(oldObject).metadata.?${field}`)
    .join(' || ');
  const foreign = report(
    'is no ServiceAccount of the namespace that this slot serves',
    `'It takes accounts of ' + ${source}`,
    `'subjects[' + string(i) + ']'`,
    'subject.name',
  );
  const command = `'Run kubectl capsule promote or demote as an owner of the tenant'`;
  return concat(
    when(`!${isOwner}`, `[${report('is a promotion slot, which only owners fill', command)}]`),
    when(
      metadataChanged,
      `[${report('is a promotion slot, of which only the subjects may change', command)}]`,
    ),
    cel`dyn(object).?subjects.orValue([]).transformList(i, subject,
      subject.kind != 'ServiceAccount' || subject.?namespace.orValue('') != ${source}, ${foreign})`,
  );
}

export function renderedGuard(): ValidatingPolicy {
  const inTenant = `namespaceObject != null && namespaceObject.metadata.?labels[?'${labelKeys.tenant}'].hasValue()`;
  const marked = `'${labelKeys.managedBy}' in ${metadataIn('oldObject', 'labels')}`;
  const fillsSlot = cel`
    object != null && request.kind.kind == 'RoleBinding' && '${labelKeys.slot}' in ${metadataIn('oldObject', 'labels')}`;
  const forged = report(
    `bears the label ${labelKeys.managedBy}, which marks what is rendered from Git`,
    `'Remove the label'`,
  );
  const changed = report(
    'is rendered from the Tenant',
    `'An administrator can change it in Git; you can add objects of your own beside it'`,
  );
  return {
    topic: 'rendered',
    resources: [resourceRule('*', ['*/*'], ['CREATE', 'UPDATE', 'DELETE'], '*')],
    exclude: [resourceRule('', ['namespaces', 'namespaces/*'], ['CREATE', 'UPDATE', 'DELETE'], '*')],
    bindings: [{objectSelector: hasLabels(labelKeys.managedBy)}],
    // A quota's status is written for every Pod, so that case must not reach the authorizer.
    conditions: {
      'not-an-administrator': `!(${subresource} == 'status' && ${isKubernetes}) && !${isAdministrator}`,
    },
    // Outside tenants, controllers copy the labels of the webhook's workload to what they make for it.
    skip: `${isCleaningUp} || (${isKubernetes} && !(${inTenant}))`,
    readsRules: fillsSlot,
    findings: `(${isCreate} || !(${marked}) ? [${forged}] : ${fillsSlot} ? ${slotFindings()} : [${changed}])`,
  };
}

/** A RoleBinding's role cannot be changed, so one made in advance under our name would stop the sync. */
export function reservedNamesGuard(): ValidatingPolicy {
  const prefixes = Object.values(namePrefixes).map(prefix => `${objectName}.startsWith('${prefix}')`);
  const reserved = cel`
    request.kind.group == '${rbacGroup}' ? ${prefixes.join(' || ')}
    : ${objectName}.matches('^capsule-(.+-[0-9]+|global-quota-.+)$')`;
  return {
    topic: 'reserved-names',
    resources: [
      resourceRule(rbacGroup, ['rolebindings', 'roles']),
      resourceRule('', ['limitranges', 'resourcequotas']),
      resourceRule('networking.k8s.io', ['networkpolicies']),
    ],
    bindings: ownObjects,
    readsRules: 'false',
    findings: when(
      `(${reserved}) && !has(dyn(object).metadata.deletionTimestamp)`,
      `[${report('has a name that is kept for objects rendered from the Tenant', `'Choose another name'`)}]`,
    ),
    unless: isAdministrator,
  };
}

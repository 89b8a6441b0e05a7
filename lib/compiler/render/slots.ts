// Live promotion with no controller: empty RoleBindings that owners fill, and the right to fill them.
import {type KubeObject, rbacGroup} from '../../kube/core/object.js';
import {sortedUnique} from '../../util/text.js';
import {annotationKeys, labelKeys} from '../format/keys.js';
import {type Slot, slotName, tenantRoleName} from '../format/names.js';
import type {ResolvedNamespace, ResolvedTenant} from '../model/types.js';
import {objectMeta, tenantLabels} from './metadata.js';
import {binding, clusterRole, subjectOf} from './rbac.js';

export function slotObjects(tenant: ResolvedTenant): KubeObject[] {
  const labels = tenantLabels(tenant.name, 'git');
  const bindRole = (role: string): string => tenantRoleName(tenant.name, 'bind', role);
  const roles = sortedUnique(tenant.namespaces.flatMap(({binders}) => binders.map(({role}) => role)));
  return [
    ...roles.map(role =>
      clusterRole(objectMeta(bindRole(role), undefined, labels), [
        {apiGroups: [rbacGroup], resources: ['clusterroles'], verbs: ['bind'], resourceNames: [role]},
      ]),
    ),
    ...tenant.namespaces.flatMap(namespace => [
      ...namespace.binders.map(({role, owners}) =>
        binding(objectMeta(bindRole(role), namespace.name, labels), bindRole(role), owners.map(subjectOf)),
      ),
      ...namespace.slots.map(slot => slotBinding(tenant.name, namespace, slot)),
    ]),
  ];
}

function slotBinding(tenant: string, namespace: ResolvedNamespace, slot: Slot): KubeObject {
  const labels = {...tenantLabels(tenant, 'git'), [labelKeys.slot]: slot.kind};
  const annotations = {
    [annotationKeys.slotSource]: slot.source,
    ...(slot.selector && {[annotationKeys.slotSelector]: JSON.stringify(slot.selector)}),
  };
  return binding(objectMeta(slotName(tenant, slot), namespace.name, labels, annotations), slot.role, []);
}

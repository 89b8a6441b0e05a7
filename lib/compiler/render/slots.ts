// Live promotion with no controller: empty RoleBindings that owners fill, and the right to fill them.
import {type KubeObject, rbacGroup} from '../../kube/core/object.js';
import {sortedUnique} from '../../util/text.js';
import {hashOf} from '../format/hash.js';
import {annotationKeys, labelKeys, namePrefixes} from '../format/keys.js';
import type {ResolvedNamespace, ResolvedTenant, Slot} from '../model/types.js';
import {objectMeta, tenantLabels} from './metadata.js';
import {binding, clusterRole, subjectOf, tenantRoleName} from './rbac.js';

/** A change to anything that the slot stands for gives it a new name, so the old one is pruned with its subjects. */
export function slotName(tenant: string, {kind, role, source, selector}: Slot): string {
  return namePrefixes.slot + hashOf([tenant, kind, role, source, selector ? JSON.stringify(selector) : '']);
}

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

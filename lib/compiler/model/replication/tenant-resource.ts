// A copy is written by an administrator and passes the guards, so this is what confines a TenantResource to its tenant.
import {isBinding} from '../../../kube/core/bindings.js';
import {builtInKind} from '../../../kube/core/kinds.js';
import {groupKindOf, type KubeObject} from '../../../kube/core/object.js';
import {namespaceOfSubject} from '../../../kube/core/subjects.js';
import {orList} from '../../../util/text.js';
import {labelKeys} from '../../format/keys.js';
import {namePrefixes} from '../../format/names.js';
import {isDeployerKey} from '../../format/reserved-keys.js';
import type {FieldReporter} from '../checks/field.js';
import {eachEntry} from '../checks/names.js';
import type {ResolvedTenant, Settings} from '../types.js';

const defaultKinds = [
  'ConfigMap',
  'Secret',
  'ServiceAccount',
  'NetworkPolicy',
  'LimitRange',
  'ResourceQuota',
];

export function checkConfined(
  object: KubeObject,
  tenant: ResolvedTenant,
  settings: Settings,
  at: FieldReporter,
): void {
  const refuse = (at: FieldReporter, message: string, fix: string): void =>
    at.error('copy-outside-tenant', message, fix);
  const allowed = [...defaultKinds, ...(settings.tenantResourceKinds ?? [])];
  const builtIn = builtInKind(object);
  // placement.ts refuses every kind that is in no namespace.
  if (builtIn?.namespaced === false) return;
  if (!allowed.includes(groupKindOf(object)) && !(builtIn && allowed.includes(object.kind)))
    return refuse(
      at.in('kind'),
      `a TenantResource may copy only a ${orList(allowed)}`,
      `an administrator can add ${builtIn ? object.kind : groupKindOf(object)} to tenantResourceKinds in Settings`,
    );
  if (groupKindOf(object) === 'Secret' && /token$/i.test(String(object['type'])))
    refuse(
      at.in('type'),
      'a token of this type never expires, and would outlast the access of whoever reads it',
      'use kubectl create token',
    );

  eachEntry(object.metadata, at.in('metadata'), (_field, key, value, at) => {
    const namesTenant = key === labelKeys.capsuleTenant || key === labelKeys.projectTenant;
    if (isDeployerKey(key)) refuse(at, 'Argo CD, Flux or Helm would act on this key', 'remove it');
    else if (namesTenant && value !== tenant.name) refuse(at, 'it names another tenant', 'remove it');
  });
  if (object.metadata.finalizers?.length)
    refuse(at.in('metadata', 'finalizers'), 'they would keep the copy after it has left Git', 'remove them');

  if (!isBinding(object)) return;
  if (object.roleRef.name.startsWith(namePrefixes.rbac))
    refuse(
      at.in('roleRef'),
      'only bindings that are rendered from the Tenant may use this role',
      'bind another role',
    );
  const homes = [
    ...tenant.namespaces.filter(({writer}) => writer === 'git').map(({name}) => name),
    ...settings.sharedNamespaces,
  ];
  for (const [index, subject] of (Array.isArray(object.subjects) ? object.subjects : []).entries()) {
    const home = namespaceOfSubject(subject);
    const isAccount = subject.kind === 'ServiceAccount' || home !== undefined;
    const kind = isAccount ? 'ServiceAccount' : subject.kind;
    if (isAccount ? home !== undefined && !homes.includes(home) : String(subject.name).startsWith('system:'))
      refuse(
        at.in('subjects', index),
        'this subject is outside the tenant',
        'bind people, or accounts of the tenant',
      );
    else if (settings.ownersMayBind?.some(each => each === kind) === false)
      refuse(
        at.in('subjects', index),
        `ownersMayBind in Settings leaves out a ${kind}`,
        'an administrator can give the access in the Tenant',
      );
  }
}

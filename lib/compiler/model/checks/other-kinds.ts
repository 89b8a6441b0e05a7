// Checks of every kind of document but the Tenant and the Settings.
import {type KubeObject, metadataFields} from '../../../kube/core/object.js';
import {isRecord} from '../../../util/json.js';
import {nearest} from '../../../util/spelling.js';
import {labelKeys} from '../../format/keys.js';
import type {CapsuleConfiguration, TenantOwner} from '../types.js';
import type {FieldReporter} from './field.js';
import {checkIdentity, checkOwner, checkRoleName, checkVisibleName} from './identities.js';
import {checkDnsLabel, checkDnsSubdomain, checkMetadata, eachEntry} from './names.js';
import {checkNamePattern} from './patterns.js';
import {checkForbidden} from './tenant.js';

export function checkTenantOwner({metadata, spec}: TenantOwner, at: FieldReporter): void {
  checkDnsSubdomain(metadata.name, at.in('metadata', 'name'));
  checkMetadata(metadata, at.in('metadata'));
  checkOwner(spec, at.in('spec'));
}

export function checkConfiguration({metadata, spec}: CapsuleConfiguration, root: FieldReporter): void {
  checkDnsSubdomain(metadata.name, root.in('metadata', 'name'));
  checkMetadata(metadata, root.in('metadata'));
  const at = root.in('spec');
  at.each(spec, 'administrators', checkOwner);
  at.each(spec, 'users', checkIdentity);
  at.each(spec, 'userNames', checkVisibleName);
  at.each(spec, 'userGroups', checkVisibleName);
  at.with(spec, 'protectedNamespaceRegex', checkNamePattern);
  at.with(spec, 'nodeMetadata', checkForbidden);
  at.with(spec, 'rbac', (rbac, at) => {
    at.each(rbac, 'administrationClusterRoles', checkRoleName);
    at.each(rbac, 'promotionClusterRoles', checkRoleName);
    for (const field of ['deleter', 'provisioner'] as const) {
      const role = rbac[field];
      if (!role) continue;
      checkRoleName(role, at.in(field));
      if (
        /^(?:admin|edit|view|cluster-admin|system:.*)$/.test(role) ||
        (field === 'deleter' && role === rbac.provisioner)
      ) {
        at.in(field).error(
          'invalid-name',
          `a ClusterRole of this name is rendered, and would replace ${role}`,
          'choose a name of its own',
        );
      }
    }
  });
}

export function checkNamespace({metadata}: KubeObject, root: FieldReporter): void {
  const at = root.in('metadata');
  checkDnsLabel(metadata.name, at.in('name'));
  checkMetadata(metadata, at);
  if (metadata.labels?.[labelKeys.capsuleTenant] !== undefined) return;
  eachEntry(metadata, at, (_section, key, _value, at) => {
    if (key !== labelKeys.projectTenant && !nearest(key, [labelKeys.capsuleTenant])) return;
    at.warn(
      'unknown-key',
      'this does not give the namespace to a tenant',
      `write the label ${labelKeys.capsuleTenant}`,
    );
  });
}

/** A passed-through object meets no schema here, but its metadata is read. */
export function checkPassedObject({metadata}: KubeObject, root: FieldReporter): void {
  const at = root.in('metadata');
  if (metadata.name === '')
    at.error(
      'missing-field',
      'an object in Git needs a fixed name',
      'set name in place of generateName; Argo CD makes a hook of a fixed name anew for each sync',
    );
  if (typeof (metadata.namespace ?? '') !== 'string')
    at.in('namespace').error('wrong-type', 'it is not text', 'quote it');
  for (const metadataField of metadataFields) {
    const entries: unknown = metadata[metadataField] ?? {};
    if (!isRecord(entries)) {
      at.in(metadataField).error(
        'wrong-type',
        'it is not a mapping',
        'write key: value on each line, with no dash',
      );
      continue;
    }
    for (const [key, value] of Object.entries(entries)) {
      if (typeof value !== 'string' && value !== null)
        at.in(metadataField, key).error('wrong-type', 'the value is not text', 'quote it');
    }
  }
}

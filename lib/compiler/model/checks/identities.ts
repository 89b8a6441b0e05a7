import {isDnsLabel, isDnsSubdomain} from '../../../kube/core/names.js';
import {rbacGroup} from '../../../kube/core/object.js';
import {quoted} from '../../../util/text.js';
import type {RoleBindingSpec} from '../generated/types.js';
import type {Identity} from '../types.js';
import type {FieldReporter} from './field.js';
import {checkDnsLabel, checkDnsSubdomain, checkLiteralMetadata} from './names.js';

const accountPrefix = 'system:serviceaccount:';

const broadIdentities = new Map([
  ['Group system:authenticated', 'everyone who can log in'],
  ['Group system:unauthenticated', 'anyone who can reach the API server'],
  ['User system:anonymous', 'anyone who can reach the API server'],
  ['Group system:serviceaccounts', 'every ServiceAccount of every tenant'],
]);

/** Names are compared byte for byte, so what a reviewer cannot see must not be in one. */
export function checkVisibleName(name: string, at: FieldReporter): void {
  const hidden = /[\p{Cc}\p{Cf}\p{Cs}\u2028\u2029\ufffd]/u.exec(name)?.[0];
  if (hidden) {
    const code = (hidden.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
    at.error(
      'invalid-name',
      `${quoted(name)} holds the control or invisible character U+${code}`,
      'type the name again',
    );
  } else if (name.trim() === '') at.error('invalid-name', 'the name is empty', 'write a name');
  else if (name.trim() !== name)
    at.error('invalid-name', `${quoted(name)} starts or ends with a space`, 'remove the space');
  else if (/^[“”‘’„«]/.test(name)) {
    at.error('invalid-name', `the typographic quotes in ${name} are part of the name`, 'use straight quotes');
  } else if (name.normalize() !== name) {
    const message = `${quoted(name)} holds accents as separate characters, and a login most likely does not`;
    at.warn('never-matches', message, `write ${name.normalize()}, unless the identity provider spells it so`);
  }
}

export function checkRoleName(role: string, at: FieldReporter): void {
  if (/[/%]|^\.\.?$/.test(role))
    at.error('invalid-name', `no ClusterRole can be named ${quoted(role)}`, 'leave out "/" and "%"');
  else checkVisibleName(role, at);
}

export function checkIdentity({kind, name}: Identity, at: FieldReporter): void {
  (kind === 'ServiceAccount' ? checkAccountUsername : checkVisibleName)(name, at.in('name'));
}

export function checkAccountUsername(name: string, at: FieldReporter): void {
  const [namespace = '', account = '', ...rest] = name.slice(accountPrefix.length).split(':');
  if (name.startsWith(accountPrefix) && rest.length === 0 && isDnsLabel(namespace) && isDnsSubdomain(account))
    return;
  const parts = /^(?:system:serviceaccounts?:)?([a-z0-9-]+)[:/]([a-z0-9.-]+)$/.exec(name);
  const spelling = parts && parts[1] !== 'system' ? `${parts[1]}:${parts[2]}` : 'NAMESPACE:NAME';
  at.error(
    'invalid-identity',
    `${quoted(name)} is not the username of a ServiceAccount`,
    `write ${accountPrefix}${spelling}`,
  );
}

/** Someone who gets an owner's rights. */
export function checkOwner(owner: Identity & {clusterRoles?: string[]}, at: FieldReporter): void {
  checkIdentity(owner, at);
  at.each(owner, 'clusterRoles', checkRoleName);
  const crowd = broadIdentities.get(`${owner.kind} ${owner.name}`);
  if (crowd)
    at.in('name').warn('everyone-owns', `this makes an owner of ${crowd}`, 'name the group of the team');
  if (owner.kind === 'User' && owner.name.startsWith('system:serviceaccounts')) {
    at.in('kind').warn(
      'never-matches',
      `${quoted(owner.name)} is a group, so no user has this name`,
      'write kind: Group',
    );
  }
  if (owner.kind === 'Group' && owner.name.startsWith(accountPrefix)) {
    const fix = 'write kind: ServiceAccount, or name the group system:serviceaccounts:NAMESPACE';
    at.in('kind').warn('never-matches', `${quoted(owner.name)} is no group`, fix);
  }
}

export function checkBinding(binding: RoleBindingSpec, at: FieldReporter): void {
  at.with(binding, 'clusterRoleName', checkRoleName);
  checkLiteralMetadata(binding, at);
  at.each(binding, 'subjects', (subject, at) => {
    const isAccount = subject.kind === 'ServiceAccount';
    if (subject.apiGroup && (isAccount || subject.apiGroup !== rbacGroup)) {
      const message = `a ${subject.kind} is not in ${quoted(subject.apiGroup)}`;
      at.in('apiGroup').error(
        'invalid-identity',
        message,
        isAccount ? 'remove apiGroup' : `write ${rbacGroup}`,
      );
    }
    if (!isAccount) return checkVisibleName(subject.name, at.in('name'));
    if (subject.namespace) checkDnsLabel(subject.namespace, at.in('namespace'));
    if (!subject.name.startsWith(accountPrefix)) return checkDnsSubdomain(subject.name, at.in('name'));
    const [namespace, name = 'NAME'] = subject.name.slice(accountPrefix.length).split(':');
    const message = 'unlike an owner, a subject names its ServiceAccount in two fields';
    at.in('name').error('invalid-identity', message, `write name: ${name} and namespace: ${namespace}`);
  });
}

// Says when a verdict rests on the caller's right to make the request in every namespace, or on an exemption.
import {isOurPolicy, selfServiceRight} from '../../compiler/format/names.js';
import {readList} from '../../compiler/format/namespace-data.js';
import {kinds} from '../../kube/core/kinds.js';
import type {AdmissionResult} from './results.js';
import {requestNamespace} from './findings.js';

/** Our policies also ask who is an administrator, and who uses self-service. */
const otherGroups = [kinds.tenant.group, selfServiceRight.group];

export function exemptNotes(admission: AdmissionResult): string[] {
  const {username} = admission.request.user;
  const namespace = admission.verdict.outcome === 'allowed' ? requestNamespace(admission) : undefined;
  return namespace && readList(namespace, 'exempt').includes(username)
    ? [
        `Settings lists "${username}" under exempt, so its own writes skip the rules of any tenant that it does not own`,
      ]
    : [];
}

export function platformNotes({request: {user}, verdict}: AdmissionResult): string[] {
  const checks = verdict.authorizerChecks.filter(
    ({policy, access}) =>
      isOurPolicy(policy) && !access.namespace && !otherGroups.includes(access.group ?? ''),
  );
  const decisive = checks.find(({allowed}) => allowed) ?? checks[0];
  if (!decisive) return [];

  const {verb, group, resource, subresource} = decisive.access;
  const right = `${verb} ${[resource, group].filter(Boolean).join('.')}${subresource ? `/${subresource}` : ''} in every namespace`;
  if (!decisive.allowed)
    return [
      `a caller who may ${right} counts as the platform, and would pass ${decisive.policy}; "${user.username}" may not`,
    ];
  return [`"${user.username}" passes ${decisive.policy} only as the platform, by the right to ${right}`];
}

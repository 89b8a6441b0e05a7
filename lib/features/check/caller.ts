import type {Owner, ResolvedTenant} from '../../compiler/model/types.js';
import {userNamed} from '../../kube/admission/review.js';
import type {UserInfo} from '../../kube/core/types.js';

/** Sends the requests that concern no tenant, when `--as` names nobody. RBAC is not asked about it. */
export const defaultCaller: UserInfo = userNamed('capsule-check');

/** The first owner that the Tenant lists with the admin role, or else its first owner. */
export function defaultOwner({spec, owners}: ResolvedTenant): UserInfo | undefined {
  const listed = (spec.owners ?? []).flatMap(({kind, name}) =>
    owners.filter(owner => owner.kind === kind && owner.name === name),
  );
  const candidates: Owner[] = [...listed, ...owners];
  const isAdmin = ({clusterRoles}: Owner): boolean =>
    clusterRoles.some(role => /^(cluster-)?admin$/.test(role));
  const owner = listed.find(isAdmin) ?? candidates[0];
  if (!owner) return undefined;
  return owner.kind === 'Group' ? userNamed(`member-of:${owner.name}`, [owner.name]) : userNamed(owner.name);
}

// An administrator is whoever may update Tenants: the guards ask the API server the same.
import type {Client} from '../kube/client/client.js';
import type {Impersonation} from '../kube/client/transport.js';
import {subjectUsername} from '../kube/core/subjects.js';
import type {Subject} from '../kube/core/types.js';
import {type CannotTell, Refusal} from '../util/errors.js';

const updateTenants = {verb: 'update', group: 'capsule.clastix.io', resource: 'tenants'};

/** A caller who is this subject, with the groups that the API server would add. */
export function impersonationFor(subject: Subject): Impersonation {
  if (subject.kind === 'Group')
    return {user: 'capsule-gitops:member', groups: [subject.name, 'system:authenticated']};
  const user = subjectUsername(subject);
  const namespace = /^system:serviceaccount:([^:]+):/.exec(user)?.[1];
  const ofAccounts = namespace ? ['system:serviceaccounts', `system:serviceaccounts:${namespace}`] : [];
  return {user, groups: [...ofAccounts, 'system:authenticated']};
}

export function mayUpdateTenants(cluster: Client, subject: Subject): Promise<boolean> {
  return cluster.allows(impersonationFor(subject), updateTenants);
}

/** Anyone else would be stopped halfway, by RBAC or by the guards. */
export async function requireAdministrator(
  cluster: Client,
  command: string,
  Failure: typeof Refusal | typeof CannotTell = Refusal,
): Promise<void> {
  if (await cluster.can(updateTenants)) return;
  const {username} = await cluster.whoAmI();
  throw new Failure(
    `${command} is for administrators, and "${username}" may not update Tenants`,
    'choose another identity with --context or --as',
  );
}

// `list access`.

import type {Cluster} from '../../kube/client/connect.js';
import {canonicalSubject} from '../../kube/core/bindings.js';
import {rbacGroup} from '../../kube/core/object.js';
import {accountNamespaceIn, subjectKey} from '../../kube/core/subjects.js';
import type {Subject} from '../../kube/core/types.js';
import {type Access, findAccess} from '../../tenancy/access.js';
import {impersonationFor} from '../../tenancy/administrators.js';
import type {CallerRights} from '../../tenancy/rights.js';
import {requireTenant} from '../../tenancy/tenants.js';
import {CannotTell} from '../../util/errors.js';
import type {Listing} from '../../util/output.js';
import {shellWord} from '../../util/terminal.js';

export type AccessQuery = {tenant?: string; namespace?: string; user?: string; group?: string[]};

export async function listAccess(
  cluster: Cluster,
  rights: CallerRights,
  query: AccessQuery,
): Promise<{access: Access[]; unseen: string[]}> {
  const {tenant, namespace, user, group} = query;
  if (user === '' || group?.includes(''))
    throw new CannotTell('--user and --group take a name, and one is empty');
  const {access, namespaces, hidden, unseen} = await findAccess(cluster, rights, {
    tenant,
    about: subjectFilter(query),
  });
  // An empty list would pass for the answer that nobody has access.
  if (tenant !== undefined && namespaces.length === 0) {
    if (rights.administrator) await requireTenant(cluster, tenant);
    else if (!rights.tenants.includes(tenant))
      throw new CannotTell(
        `you are not in tenant "${tenant}", or it does not exist`,
        '"kubectl capsule list tenants" shows yours',
      );
  }
  if (namespace !== undefined && !namespaces.some(({metadata}) => metadata.name === namespace))
    throw new CannotTell(
      `namespace "${namespace}" is not ${tenant === undefined ? 'in any tenant that you see' : `in tenant "${tenant}"`}`,
      `see who is bound there: kubectl get rolebindings -n ${shellWord(namespace)} -o wide`,
    );
  if (hidden.length > 0 && hidden.length === namespaces.length)
    throw new CannotTell(
      `you may not read RoleBindings in ${hidden.join(', ')}`,
      'ask an owner who holds the role admin, or an administrator',
    );
  const isPerson = user !== undefined && accountNamespaceIn(user) === undefined;
  return {
    access: access.filter(row => row.namespace === (namespace ?? row.namespace)),
    unseen: [
      ...unseen,
      ...(hidden.length > 0
        ? [`you may not read RoleBindings in ${hidden.join(', ')}, so none is shown there`]
        : []),
      ...(isPerson && !group
        ? ["the cluster does not know a user's groups; add --group for each to see what they give"]
        : []),
    ],
  };
}

/** A user also has what is given to the groups that the API server adds by itself. */
function subjectFilter({user, group = []}: AccessQuery): ((subject: Subject) => boolean) | undefined {
  if (user === undefined && group.length === 0) return undefined;
  const self = user === undefined ? [] : [canonicalSubject({kind: 'User', name: user})];
  const groups = [...group, ...self.flatMap(subject => impersonationFor(subject).groups ?? [])];
  const keys = new Set([...self, ...groups.map(name => ({kind: 'Group', name}))].map(subjectKey));
  return subject => keys.has(subjectKey(subject));
}

/** What `-o json` says of one row. */
export function accessItem({tenant, namespace, binding, subject, role, origin}: Access): object {
  const status = binding.metadata.deletionTimestamp ? 'Terminating' : 'Active';
  return {tenant, namespace, subject, role, binding: binding.metadata.name, origin, status};
}

export function accessListing({tenant}: Pick<AccessQuery, 'tenant'>): Listing<Access> {
  return {
    columns: [
      {header: 'KIND', cell: ({subject}) => subject.kind},
      {
        header: 'SUBJECT',
        cell: ({subject: {name, namespace}}) => (namespace ? `${namespace}/${name}` : name),
      },
      {header: 'ROLE', cell: ({role}) => role},
      {header: 'NAMESPACE', cell: ({namespace}) => namespace},
      {header: 'BINDING', cell: ({binding}) => binding.metadata.name},
      {header: 'ORIGIN', cell: ({origin}) => origin},
      {header: 'TENANT', cell: row => row.tenant, wide: tenant !== undefined},
    ],
    name: ({binding}) => `rolebinding.${rbacGroup}/${binding.metadata.name}`,
    item: accessItem,
  };
}

export function heldBindingWarnings(rows: Access[]): string[] {
  return rows
    .filter(({binding}) => binding.metadata.deletionTimestamp)
    .map(
      ({namespace, binding: {metadata}}) =>
        `RoleBinding ${namespace}/${metadata.name} is deleted, and still grants until its finalizers are removed: ${(metadata.finalizers ?? []).join(', ')}`,
    );
}

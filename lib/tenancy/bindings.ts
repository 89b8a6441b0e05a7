import {ignoreStatus} from '../kube/client/api-error.js';
import type {Cluster} from '../kube/client/connect.js';
import {kinds} from '../kube/core/kinds.js';
import {type AccountName, accountOf, accountUsername, isAccount} from '../kube/core/subjects.js';
import type {RoleBinding, UserInfo} from '../kube/core/types.js';

export type LiveRoleBinding = RoleBinding & {metadata: {namespace: string}};

/** Undefined if the caller may not read them. */
export function bindingsIn(cluster: Cluster, namespace: string): Promise<LiveRoleBinding[] | undefined> {
  return ignoreStatus([403], cluster.list<LiveRoleBinding>(kinds.roleBinding, {namespace}));
}

export function bindsAccount({subjects = [], metadata}: LiveRoleBinding, account: AccountName): boolean {
  return subjects.some(subject => isAccount(subject, metadata.namespace, account));
}

export function bindsUser(
  {subjects = [], metadata}: LiveRoleBinding,
  {username, groups = []}: UserInfo,
): boolean {
  return subjects.some(subject => {
    if (subject.kind === 'Group') return groups.includes(subject.name);
    const account = accountOf(subject, metadata.namespace);
    return (account ? accountUsername(account) : subject.name) === username;
  });
}

import type {UserInfo} from '../kube/client/client.js';
import {type Cluster, kinds, unless} from '../kube/client/connect.js';
import type {KubeObject, Subject} from '../kube/core/object.js';

export type Binding = KubeObject & {
  metadata: {namespace: string};
  roleRef: {kind: string; name: string};
  subjects?: Subject[];
};

export type AccountName = {namespace: string; name: string};

export function accountUsername({namespace, name}: AccountName): string {
  return `system:serviceaccount:${namespace}:${name}`;
}

/** Undefined if the caller may not read them. */
export function bindingsIn(cluster: Cluster, namespace: string): Promise<Binding[] | undefined> {
  return unless([403], cluster.list<Binding>(kinds.roleBinding, {namespace}));
}

/** The account that a subject stands for, in any spelling. */
export function accountOf({kind, name, namespace}: Subject, boundIn: string): AccountName | undefined {
  if (kind === 'ServiceAccount') return {namespace: namespace || boundIn, name};
  const [, home, account] = /^system:serviceaccount:([^:]+):([^:]+)$/.exec(name) ?? [];
  return kind === 'User' && home && account ? {namespace: home, name: account} : undefined;
}

export function isAccount(subject: Subject, boundIn: string, account: AccountName): boolean {
  const named = accountOf(subject, boundIn);
  return named?.namespace === account.namespace && named.name === account.name;
}

export function bindsAccount({subjects = [], metadata}: Binding, account: AccountName): boolean {
  return subjects.some(subject => isAccount(subject, metadata.namespace, account));
}

export function bindsUser({subjects = [], metadata}: Binding, {username, groups = []}: UserInfo): boolean {
  return subjects.some(subject => {
    if (subject.kind === 'Group') return groups.includes(subject.name);
    const account = accountOf(subject, metadata.namespace);
    return (account ? accountUsername(account) : subject.name) === username;
  });
}

import type {Subject} from './types.js';

export type AccountName = {namespace: string; name: string};

export function accountUsername({namespace, name}: AccountName): string {
  return `system:serviceaccount:${namespace}:${name}`;
}

/** The account that a subject stands for, in any spelling. */
export function accountOf({kind, name, namespace}: Subject, boundIn: string): AccountName | undefined {
  if (kind === 'ServiceAccount') return {namespace: namespace || boundIn, name};
  const [, accountNamespace, account] = /^system:serviceaccount:([^:]+):([^:]+)$/.exec(name) ?? [];
  return kind === 'User' && accountNamespace && account
    ? {namespace: accountNamespace, name: account}
    : undefined;
}

export function isAccount(subject: Subject, boundIn: string, account: AccountName): boolean {
  const named = accountOf(subject, boundIn);
  return named?.namespace === account.namespace && named.name === account.name;
}

/** The username of a User or a ServiceAccount, or the name of a Group. */
export function subjectUsername({kind, name, namespace = ''}: Subject): string {
  return kind === 'ServiceAccount' ? accountUsername({namespace, name}) : name;
}

export function subjectKey({kind, name, namespace = ''}: Subject): string {
  return `${kind}/${namespace}/${name}`;
}

/** Such as `User ann` or `ServiceAccount shop/bot`. */
export function formatSubject({kind, name, namespace}: Subject): string {
  return `${kind} ${namespace ? `${namespace}/` : ''}${name}`;
}

/** The namespace of a ServiceAccount in any spelling, or of a group of them. */
export function namespaceOfSubject({kind, name, namespace}: Subject): string | undefined {
  return (kind === 'ServiceAccount' && namespace) || accountNamespaceIn(name);
}

/** The namespace in the username of a ServiceAccount, or in the name of a namespace's group of them. */
export function accountNamespaceIn(name: string): string | undefined {
  return /^system:serviceaccounts?:([^:]+)/.exec(name)?.[1];
}

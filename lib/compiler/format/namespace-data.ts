// The annotations in which a Namespace carries its rules: tables of rows, and lists. Names here lack the key prefix.

import type {KubeObject, MetadataField, StringMap} from '../../kube/core/object.js';
import {subjectUsername} from '../../kube/core/subjects.js';
import type {Subject} from '../../kube/core/types.js';
import {keyPrefix} from './keys.js';
import {decodeTable, encodeTable, type Row} from './rule-table.js';

type Released = {
  /** The format that introduced it. A Namespace that has the annotation gets at least this format. */
  since: number;
  /** Set if a policy that ignores it admits nothing more, so that it need not raise a Namespace's format. */
  ignorable?: true;
};

/** A table that is written from `rules[].enforce` has a twin, `audit-<name>`, for the rules that only audit. */
export const storedTables = {
  images: {since: 1},
  registries: {since: 1},
  'pull-policies': {since: 1},
  'qos-classes': {since: 1},
  schedulers: {since: 1},
  resources: {since: 1},
  'resource-defaults': {since: 1},
  'storage-classes': {since: 1},
  'ingress-classes': {since: 1},
  'priority-classes': {since: 1},
  'runtime-classes': {since: 1},
  'gateway-classes': {since: 1},
  'device-classes': {since: 1},
  'service-types': {since: 1},
  'load-balancers': {since: 1},
  'external-names': {since: 1},
  'node-ports': {since: 1},
  'allowed-services': {since: 1},
  'external-ips': {since: 1},
  'service-keys': {since: 1},
  hostnames: {since: 1},
  'allowed-hostnames': {since: 1},
  wildcards: {since: 1},
  metadata: {since: 1},
  'required-metadata': {since: 1},
  'metadata-defaults': {since: 1},
  'pod-metadata': {since: 1},
  'service-metadata': {since: 1},
  'namespace-keys': {since: 1},
} satisfies Record<string, Released>;

export const storedLists = {
  /** Callers, each as `User <name>` or `Group <name>`. */
  owners: {since: 1, separator: '\n'},
  /** The `system:` names that the Tenant itself binds, written as callers. */
  'named-subjects': {since: 1, separator: '\n'},
  /** `<field> <caller>` for each rule that has an audience. A caller may also be `Tenant owners` or `Tenant accounts`. */
  audiences: {since: 1, separator: '\n'},
  'tenant-namespaces': {since: 1, separator: ' '},
  'shared-namespaces': {since: 1, separator: ' '},
  /** The usernames whose own writes skip the rules. */
  exempt: {since: 2, ignorable: true, separator: '\n'},
  /** The kinds of subject that `ownersMayBind` in Settings leaves out. */
  'denied-subject-kinds': {since: 2, separator: ' '},
  /** The RoleBindings and promoted ServiceAccounts that Git declares here, as `encodeDeclaredAccess` writes them. */
  'declared-access': {since: 2, ignorable: true, separator: '\n'},
  /** The copies in this namespace, as `encodeCopies` writes them. The names of guarded ones are reserved. */
  copies: {since: 2, separator: '\n'},
  /** The keys that Git sets on this Namespace, so that `apply` can prune them and owners cannot change them. */
  'set-labels': {since: 1, separator: ' '},
  'set-annotations': {since: 1, separator: ' '},
  /** The labels that a selector reads. */
  'selector-labels': {since: 1, separator: ' '},
  /** The kinds of promotion that are on. */
  promotion: {since: 1, separator: ' '},
  /** The labels of a ServiceAccount that decide its promotion. */
  'promotion-labels': {since: 2, ignorable: true, separator: ' '},
  /** The ServiceAccounts that Git declares with a promotion label. */
  'declared-accounts': {since: 1, separator: ' '},
  /** The roles on which some owner gets `bind`, and as `<role>/<caller>` the owners who hold them outright. */
  'slot-roles': {since: 1, separator: '\n'},
  'slot-role-holders': {since: 1, separator: '\n'},
  /** An index over the table `images`. */
  'image-prefixes': {since: 1, separator: ','},
  'image-exceptions': {since: 1, separator: ','},
  /** `<key>=<value>` for each label. */
  'node-selector': {since: 1, separator: ' '},
  /** The tenant's default class, then the cluster's default, which it replaces. */
  'default-storage-class': {since: 1, separator: ' '},
  'default-ingress-class': {since: 1, separator: ' '},
  'default-priority-class': {since: 1, separator: ' '},
  'default-runtime-class': {since: 1, separator: ' '},
  'default-gateway-class': {since: 1, separator: ' '},
  'default-device-class': {since: 1, separator: ' '},
  /** The `shareTokens` that the namespace needs from the webhook. */
  budgets: {since: 1, separator: ' '},
  /** Written by the webhook: the `shareTokens` that are in force. */
  'live-shares': {since: 1, separator: ' '},
  /** The `shareTokens` of fixed shares that are in force, until the webhook has taken their quotas over. */
  'live-fixed-shares': {since: 2, ignorable: true, separator: ' '},
  /** Written by the webhook: the tenant's self-service namespaces. */
  'live-namespaces': {since: 1, separator: ' '},
  /** Written by the webhook: the usernames of accounts that are promoted to owner by label. */
  'live-owners': {since: 1, separator: ' '},
  /** Written by the webhook: the ServiceAccounts whose promotion label is Git's or has ended, and so is no owner's. */
  'live-ignored-accounts': {since: 2, ignorable: true, separator: ' '},
  /** Written by the webhook: `<kind>/<name>` for each class on the cluster that a selector picks. */
  'live-classes': {since: 1, separator: ' '},
} satisfies Record<string, Released & {separator: string}>;

export type StoredTable = keyof typeof storedTables;
export type TableName = StoredTable | `audit-${StoredTable}`;
export type ListName = keyof typeof storedLists;

export type Tables = Partial<Record<TableName, Row[]>>;
export type Lists = Partial<Record<ListName, string[]>>;

/** Whether rules are enforced, or only audited. */
export type Mode = 'enforce' | 'audit';

export function tableFor(mode: Mode, table: StoredTable): TableName {
  return mode === 'audit' ? `audit-${table}` : table;
}

export function storedKey(name: TableName | ListName): string {
  return keyPrefix + name;
}

/** An empty table or list is not stored. */
export function encodeAnnotations(tables: Tables, lists: Lists): StringMap {
  const annotations: StringMap = {};
  for (const [name, rows] of Object.entries(tables))
    if (rows.length > 0) annotations[keyPrefix + name] = encodeTable(rows);
  for (const [name, items] of Object.entries(lists))
    if (items.length > 0) annotations[keyPrefix + name] = items.join(storedLists[name as ListName].separator);
  return annotations;
}

export function readTable({metadata}: KubeObject, name: TableName): Row[] {
  return decodeTable(metadata.annotations?.[storedKey(name)] ?? '');
}

export function readList({metadata}: KubeObject, name: ListName): string[] {
  return (metadata.annotations?.[storedKey(name)] ?? '').split(storedLists[name].separator).filter(Boolean);
}

/** The labels or annotations of a Namespace that Git, or for a self-service one the Tenant, has set. */
export function setByGit(namespace: KubeObject, field: MetadataField): StringMap {
  const keys = readList(namespace, `set-${field}`);
  return Object.fromEntries(
    Object.entries(namespace.metadata[field] ?? {}).filter(([key]) => keys.includes(key)),
  );
}

/** A subject as the lists write it. A ServiceAccount counts as a User. */
export function encodeCaller(subject: Subject): string {
  if (subject.kind === 'Group') return `Group ${subject.name}`;
  return `User ${subject.namespace ? subjectUsername(subject) : subject.name}`;
}

export function readOwners(namespace: KubeObject): Subject[] {
  return readList(namespace, 'owners').map(caller => {
    const [kind = '', name = ''] = caller.split(/ (.*)/);
    return {kind, name};
  });
}

/** The callers in the audience of one rule, such as `rules[2]`. */
export function readAudience(namespace: KubeObject, field: string): string[] {
  return readList(namespace, 'audiences').flatMap(line =>
    line.startsWith(`${field} `) ? [line.slice(field.length + 1)] : [],
  );
}

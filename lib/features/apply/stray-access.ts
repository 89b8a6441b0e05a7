// Bindings that people made, and through which someone has access that Git does not give them.

import {copyWriterOf, isKeptCopy} from '../../compiler/format/copies.js';
import {labelKeys} from '../../compiler/format/keys.js';
import {readList} from '../../compiler/format/namespace-data.js';
import {isRunByCapsule, tenantLabelOf, tenantOf, writerOf} from '../../compiler/format/ownership.js';
import type {Tenant} from '../../compiler/model/types.js';
import {refTo} from '../../kube/client/client.js';
import {isBinding, roleOf, subjectsOf} from '../../kube/core/bindings.js';
import {isKind, kinds} from '../../kube/core/kinds.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';
import {formatSubject, namespaceOfSubject, subjectKey} from '../../kube/core/subjects.js';
import type {RoleBinding, Subject} from '../../kube/core/types.js';
import {manifestGranting} from '../../tenancy/access.js';
import {hasCapsuleReferences} from '../../tenancy/capsule-references.js';
import {revokeCommand, subjectsNamedBy} from '../../tenancy/subjects.js';
import {groupBy} from '../../util/group-by.js';
import {shellWord} from '../../util/terminal.js';
import {type Inventory, ofKind} from './inventory.js';
import type {ApplyWarning} from './plan.js';
import type {Revocation} from './revocations.js';

export type StrayAccess = {
  /** The namespace's tenant before the change, if it had one. */
  tenant: string;
  /** Its tenant after the change. */
  holder: string | undefined;
  namespace: string;
  binding: string;
  subject: Subject;
  role: string;
  /**
   * `kept`: it outlasts what the change takes away. `outside`: the subject is another tenant's, or in no namespace that
   * exists. `platform`: it is of a namespace of no tenant, or a `system:` name. `unnamed`: a person whom no Tenant names.
   */
  reason: 'kept' | 'outside' | 'platform' | 'unnamed';
  /** Where a subject from outside belongs, as the end of a sentence. */
  home?: string;
};

/** The tenants, on a cluster or as a sync will leave them. */
class Membership {
  readonly namespaces = new Map<string, KubeObject>();
  readonly #tenantsNaming = new Map<string, Set<string>>();

  constructor(
    objects: KubeObject[],
    isFromGit: (namespace: KubeObject, binding: RoleBinding, subject: Subject) => boolean,
  ) {
    for (const object of objects)
      if (isKind(object, kinds.namespace)) this.namespaces.set(object.metadata.name, object);
    for (const object of objects) {
      if (isKind(object, kinds.tenant))
        for (const subject of subjectsNamedBy(object as Tenant)) this.#add(subject, object.metadata.name);
      if (!isBinding(object) || object.metadata.deletionTimestamp || object.metadata.labels?.[labelKeys.slot])
        continue;
      const namespace = this.namespaces.get(object.metadata.namespace ?? '');
      for (const subject of subjectsOf(object)) {
        if (writerOf(object) === 'git') this.#add(subject, tenantLabelOf(object));
        else if (namespace && !writerOf(object) && isFromGit(namespace, object, subject))
          this.#add(subject, tenantOf(namespace));
      }
    }
  }

  tenantOf(namespace: string | undefined): string | undefined {
    const object = this.namespaces.get(namespace ?? '');
    return object && tenantOf(object);
  }

  tenantsNaming(subject: Subject): string[] {
    return [...(this.#tenantsNaming.get(subjectKey(subject)) ?? [])];
  }

  /** Whether Git names the subject in the namespace's tenant, or it is an account that the tenant may bind. */
  belongs(subject: Subject, namespace: string): boolean {
    const [tenant, home] = [this.tenantOf(namespace), namespaceOfSubject(subject)];
    if (home === namespace) return true;
    if (tenant === undefined) return false;
    const shared = readList(this.namespaces.get(namespace)!, 'shared-namespaces');
    return (
      this.tenantsNaming(subject).includes(tenant) ||
      (home !== undefined && (this.tenantOf(home) === tenant || shared.includes(home)))
    );
  }

  #add(subject: Subject, tenant: string | undefined): void {
    const key = subjectKey(subject);
    if (tenant) this.#tenantsNaming.set(key, (this.#tenantsNaming.get(key) ?? new Set<string>()).add(tenant));
  }
}

/** With no change, it describes the cluster as it stands. */
export function strayAccess(
  inventory: Inventory,
  change?: {desired: KubeObject[]; revocations: Revocation[]},
): StrayAccess[] {
  const live = [...inventory.values()];
  const rewritten = new Set(change?.desired.map(identityOf));
  const made = ofKind(inventory, kinds.roleBinding)
    .filter(isBinding)
    .filter(binding => !writerOf(binding) && !rewritten.has(identityOf(binding)))
    // An unguarded copy has no marker, and is pruned all the same.
    .filter(binding => !change || copyWriterOf(binding) !== 'git' || isKeptCopy(binding));
  const isDeclared = (namespace: KubeObject, binding: RoleBinding, subject: Subject): boolean =>
    manifestGranting(namespace, binding, subject) !== undefined;

  const before = new Membership(live, isDeclared);
  // No Namespace is ever pruned, and a later one in the list takes the place of an earlier.
  const after = change
    ? new Membership([...ofKind(inventory, kinds.namespace), ...change.desired], () => true)
    : before;
  const losses = new Set(
    change?.revocations.flatMap(({live, lost}) =>
      lost.map(subject => `${live.metadata.namespace}/${subjectKey(subject)}`),
    ),
  );

  // Nobody can tell who was in a group, and whoever a removed tenant let in has nobody left to answer for them.
  const inDoubt = new Set(
    change?.revocations.flatMap(({live, lost}) => {
      const tenant = identityOf(refTo(kinds.tenant, before.tenantOf(live.metadata.namespace) ?? ''));
      return lost.some(({kind}) => kind === 'Group') || !rewritten.has(tenant)
        ? [live.metadata.namespace]
        : [];
    }),
  );

  return made.flatMap(binding => {
    const {name, namespace = ''} = binding.metadata;
    const [was, tenant] = [before.tenantOf(namespace), after.tenantOf(namespace)];
    if (!before.namespaces.has(namespace) || (was ?? tenant) === undefined) return [];
    // A takeover adopts or prunes the bindings that Capsule made.
    if (hasCapsuleReferences(binding) && isRunByCapsule(before.namespaces.get(namespace)!)) return [];
    return subjectsOf(binding).flatMap((subject): StrayAccess[] => {
      const found = {
        tenant: was ?? tenant ?? '',
        holder: tenant,
        namespace,
        binding: name,
        subject,
        role: roleOf(binding),
      };
      const wasDeclared = isDeclared(before.namespaces.get(namespace)!, binding, subject);
      // Without a change, a manifest of Git's is in place. With one, it has left Git, and apply does not prune it.
      if (wasDeclared)
        return change && copyWriterOf(binding) !== 'webhook' ? [{...found, reason: 'kept'}] : [];
      if (losses.has(`${namespace}/${subjectKey(subject)}`)) return [{...found, reason: 'kept'}];
      if (after.belongs(subject, namespace)) return [];
      if (was !== undefined && (was !== tenant || before.belongs(subject, namespace)))
        return [{...found, reason: 'kept'}];
      const from = whereFrom(subject, after);
      return [{...found, ...(from.reason === 'unnamed' && inDoubt.has(namespace) ? {reason: 'kept'} : from)}];
    });
  });
}

function whereFrom(subject: Subject, membership: Membership): Pick<StrayAccess, 'reason' | 'home'> {
  const namespace = namespaceOfSubject(subject);
  if (namespace !== undefined && !membership.namespaces.has(namespace))
    return {
      reason: 'outside',
      home: `of the namespace "${namespace}", which does not exist: whoever gets that name gets this access`,
    };
  const [tenant] =
    namespace === undefined ? membership.tenantsNaming(subject) : [membership.tenantOf(namespace)];
  if (tenant !== undefined) return {reason: 'outside', home: `of tenant "${tenant}"`};
  return namespace !== undefined || subject.name.startsWith('system:')
    ? {reason: 'platform', home: 'of no tenant'}
    : {reason: 'unnamed'};
}

const mostNamed = 3;

/** One warning for each binding. A controller of the platform may be bound in every namespace, so it gets one in all. */
export function strayAccessWarnings(found: StrayAccess[]): Required<ApplyWarning>[] {
  const alike = groupBy(found, each => (each.reason === 'platform' ? subjectKey(each.subject) : each));
  return [...alike.values()].map(group => {
    const [{subject, holder, namespace, binding, reason, home}] = group as [StrayAccess];
    const command = holder
      ? revokeCommand(subject, holder)
      : `kubectl edit rolebinding -n ${namespace} -- ${shellWord(binding)}`;
    const places = group
      .slice(0, mostNamed)
      .map(({role, namespace, binding}) => `${role} in ${namespace} through RoleBinding "${binding}"`);
    const more = group.length > mostNamed ? `, and through ${group.length - mostNamed} more` : '';
    const verb = reason === 'kept' ? 'keeps' : 'has';
    const from = home ? `, and is ${home}` : ', which is not from Git';
    return {
      message: `${formatSubject(subject)} ${verb} ${places.join(', ')}${more}${from}`,
      fix: `${reason === 'kept' ? '' : 'unless that is meant: '}${command}`,
    };
  });
}

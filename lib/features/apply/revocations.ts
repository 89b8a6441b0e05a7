// Who loses access, binding by binding. It is taken away before anything else, whatever else fails.

import {copyWriterOf, isCopy} from '../../compiler/format/copies.js';
import {ownerRole} from '../../compiler/format/names.js';
import {tenantLabelOf, writerOf} from '../../compiler/format/ownership.js';
import {bareCopy} from '../../compiler/model/replication/copies.js';
import type {Model} from '../../compiler/model/types.js';
import {bindingsByNamespace} from '../../compiler/render/access.js';
import {tenantLabels} from '../../compiler/render/metadata.js';
import {binding, subjectOf} from '../../compiler/render/rbac.js';
import {refTo} from '../../kube/client/client.js';
import {isBinding, roleOf, subjectsOf} from '../../kube/core/bindings.js';
import {isKind, kinds} from '../../kube/core/kinds.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';
import {subjectKey} from '../../kube/core/subjects.js';
import type {RoleBinding, Subject} from '../../kube/core/types.js';
import {manifestGranting} from '../../tenancy/access.js';
import {isStandingSlot} from './compare.js';
import type {Inventory} from './inventory.js';
import {wantedBy} from './prune.js';
import {terminatingObjects} from './terminating.js';

/** The subjects that a live binding loses. */
export type Revocation = {live: RoleBinding; lost: Subject[]};

type RevocationContext = {inventory: Inventory; desired: KubeObject[]; prunes: KubeObject[]};

/** What a binding grants. Those behind `list namespaces` change their role's name with its content, so they go by tenant. */
function scopeOf(binding: RoleBinding): string {
  const {namespace} = binding.metadata;
  const tenant =
    namespace === undefined && writerOf(binding) && !isCopy(binding) ? tenantLabelOf(binding) : '';
  return tenant ? `/tenant/${tenant}` : `${namespace ?? ''}/${roleOf(binding)}`;
}

function grantsOf(bindings: RoleBinding[]): Set<string> {
  return new Set(
    bindings.flatMap(binding =>
      subjectsOf(binding).map(subject => `${scopeOf(binding)}/${subjectKey(subject)}`),
    ),
  );
}

function losing(bindings: RoleBinding[], wanted: Set<string>): Revocation[] {
  return bindings.flatMap(live => {
    const lost = subjectsOf(live).filter(
      subject => live.metadata.deletionTimestamp || !wanted.has(`${scopeOf(live)}/${subjectKey(subject)}`),
    );
    return lost.length > 0 ? [{live, lost}] : [];
  });
}

/** A subject who keeps a role through another binding stays until that one is there, so nobody loses access by mistake. */
export function gitRevocations({inventory, desired, prunes}: RevocationContext): Revocation[] {
  const wanted = desired.filter(isBinding);
  const isWanted = wantedBy(desired);
  const rewritten = wanted.flatMap(binding => {
    const live = inventory.get(identityOf(binding));
    if (!live || live.metadata.deletionTimestamp) return [];
    // A manifest of a ClusterRoleBinding may be what lets this very apply go on.
    const isClusterManifest = isKind(binding, kinds.clusterRoleBinding) && !writerOf(binding);
    return isStandingSlot(binding, live) || isClusterManifest ? [] : [live];
  });
  const held = terminatingObjects(inventory).filter(live => !isWanted(live));
  // A manifest with no `subjects` leaves that field to others, so it loses only those that it named before.
  const open = new Set(wanted.filter(each => !writerOf(each) && !each.subjects).map(identityOf));
  return losing([...prunes, ...rewritten, ...held].filter(isBinding), grantsOf(wanted)).flatMap(
    ({live, lost}) => {
      if (!open.has(identityOf(live))) return {live, lost};
      const namespace = inventory.get(identityOf(refTo(kinds.namespace, live.metadata.namespace ?? '')));
      const declared = lost.filter(subject => namespace && manifestGranting(namespace, live, subject));
      return declared.length > 0 ? {live, lost: declared} : [];
    },
  );
}

/**
 * What the webhook has granted, and would take back if it ran. `model` has the self-service namespaces and the promoted
 * accounts.
 */
export function webhookRevocations(
  {inventory, desired, prunes}: RevocationContext,
  model: Model,
): Revocation[] {
  const dealtWith = new Set([...desired, ...prunes].map(identityOf));
  const written = [...inventory.values()].filter(isBinding).filter(live => {
    const {namespace, deletionTimestamp} = live.metadata;
    // A namespace may have come between the reading of the namespaces and that of the bindings.
    const isKnown = namespace === undefined || inventory.has(identityOf(refTo(kinds.namespace, namespace)));
    const isOurs = (writerOf(live) ?? copyWriterOf(live)) === 'webhook' && tenantLabelOf(live) !== '';
    return isOurs && isKnown && !deletionTimestamp && !dealtWith.has(identityOf(live));
  });
  const concerned = new Set(written.map(tenantLabelOf));
  const wanted = model.tenants.flatMap(tenant => {
    if (!concerned.has(tenant.name)) return [];
    const owners = tenant.owners.map(subjectOf);
    const inNamespaces = [...bindingsByNamespace(tenant)]
      .flatMap(([namespace, grants]) =>
        [...grants, {role: ownerRole, subjects: owners}].map(({role, subjects}) =>
          binding({name: role, namespace}, role, subjects),
        ),
      )
      .filter(isBinding);
    const copies = tenant.namespaces.flatMap(namespace => namespace.copies.map(bareCopy));
    const listing = {name: tenant.name, labels: tenantLabels(tenant.name, 'webhook')};
    return [
      ...inNamespaces,
      ...copies,
      binding(listing, '', [...owners, ...inNamespaces.flatMap(subjectsOf)]),
    ];
  });
  return losing(written, grantsOf(wanted.filter(isBinding)));
}

export function losesAll({live, lost}: Revocation): boolean {
  return lost.length === subjectsOf(live).length;
}

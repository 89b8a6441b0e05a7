// What could make an administrator believe in a revocation or a cordon that does not hold.

import {cordonBindingName} from '../../compiler/format/names.js';
import {tenantOf, writerOf} from '../../compiler/format/ownership.js';
import {isEditedByHand} from '../../compiler/format/spec-digest.js';
import type {Tenant} from '../../compiler/model/types.js';
import {refTo} from '../../kube/client/client.js';
import {isBinding, roleOf, subjectsOf} from '../../kube/core/bindings.js';
import {kinds} from '../../kube/core/kinds.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';
import {formatSubject, namespaceOfSubject} from '../../kube/core/subjects.js';
import {cordonOf, formatCordon, isCordonedByGit} from '../../tenancy/cordons.js';
import {groupBy} from '../../util/group-by.js';
import {shellWord} from '../../util/terminal.js';
import {plural} from '../../util/text.js';
import {ofKind} from '../apply/inventory.js';
import {formatRef} from '../apply/report.js';
import {selectedLabels, selectedLabelWarning} from '../apply/selected-labels.js';
import {strayAccess, type StrayAccess, strayAccessWarnings} from '../apply/stray-access.js';
import {declaredBy} from './leftovers.js';
import {applyAgain, type CheckContext, type CheckResult, error, warning} from './types.js';

/** Bindings and labels through which someone has more than Git gives. */
export function strayGrants({inventory}: CheckContext): CheckResult {
  const held = [...inventory.values()].filter(isBinding).filter(live => {
    const namespace = inventory.get(identityOf(refTo(kinds.namespace, live.metadata.namespace ?? '')));
    const concerns = writerOf(live) ?? (namespace && tenantOf(namespace));
    return (
      concerns && live.metadata.deletionTimestamp && live.metadata.finalizers?.length && live.subjects?.length
    );
  });
  const stray = strayAccess(inventory);
  const labels = selectedLabels(inventory);
  // Owners may bind whom they like unless Settings says otherwise, and an administrator may label a self-service namespace.
  const isRisk = ({reason, subject}: StrayAccess): boolean =>
    reason === 'outside' && namespaceOfSubject(subject) !== undefined;
  const warnings = [
    ...strayAccessWarnings(stray.filter(isRisk)),
    ...labels.filter(({crossesTenants}) => crossesTenants).map(selectedLabelWarning),
  ];
  const notes = [
    ...strayAccessWarnings(stray.filter(each => !isRisk(each))),
    ...labels.filter(({crossesTenants}) => !crossesTenants).map(selectedLabelWarning),
  ];
  return {
    summary: `${plural(stray.length, 'grant')} to subjects whom Git does not name there`,
    findings: [
      ...held.map(live =>
        error(
          `${formatRef(live)} is deleted, and still gives ${roleOf(live)} to ${subjectsOf(live).map(formatSubject).join(', ')} until its finalizers are removed: ${live.metadata.finalizers?.join(', ')}`,
          'empty its subjects with kubectl capsule apply or revoke, or remove the finalizer',
        ),
      ),
      ...warnings.map(({message, fix}) => warning(message, fix)),
    ],
    notes: notes.map(({message}) => message),
  };
}

export function tenantEdits({inventory}: CheckContext): CheckResult {
  const tenants = ofKind(inventory, kinds.tenant);
  const namespaces = groupBy(ofKind(inventory, kinds.namespace), tenantOf);
  // This much shows on a Tenant that format 1 stored too, which has no digest.
  const cordonDiffers = (tenant: KubeObject): boolean =>
    (namespaces.get(tenant.metadata.name) ?? []).some(
      namespace =>
        declaredBy(tenant).includes(namespace.metadata.name) &&
        isCordonedByGit(namespace) !== Boolean((tenant as Tenant).spec?.cordoned),
    );
  const findings = tenants.flatMap(tenant => {
    const {name} = tenant.metadata;
    if (isEditedByHand(tenant))
      return error(
        `Tenant "${name}" was ${writerOf(tenant) ? 'edited' : 'written'} on the cluster, which changes nothing in Git's namespaces`,
        'make the change in Git, and run kubectl capsule apply, which undoes the edit. To freeze a tenant at once, run kubectl capsule cordon',
      );
    return cordonDiffers(tenant)
      ? error(
          `Tenant "${name}" and its namespaces differ on whether it is cordoned, and the namespaces decide`,
          applyAgain,
        )
      : [];
  });
  return {summary: plural(tenants.length, 'Tenant'), findings};
}

export function cordons({inventory}: CheckContext): CheckResult | undefined {
  const bindings = ofKind(inventory, kinds.validatingPolicyBinding).filter(({metadata}) =>
    metadata.name.startsWith(cordonBindingName('')),
  );
  const findings = bindings.map(binding => {
    const cordon = cordonOf(binding);
    const tenant = binding.metadata.name.slice(cordonBindingName('').length);
    return cordon
      ? warning(
          `tenant "${tenant}" was cordoned on the cluster ${formatCordon(cordon)}, and no sync lifts that`,
          `when the incident is over: kubectl capsule uncordon ${shellWord(tenant)}`,
        )
      : error(
          `${formatRef(binding)} was edited, and may freeze nothing`,
          `kubectl capsule cordon ${shellWord(tenant)}`,
        );
  });
  return findings.length > 0
    ? {summary: `${plural(findings.length, 'tenant')} cordoned on the cluster`, findings}
    : undefined;
}

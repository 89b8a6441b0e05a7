// The steps of a takeover that are more than a write of rendered objects. Each may be run again.
import {labelKeys, takeoverKeys} from '../../../compiler/format/keys.js';
import {replicationKinds} from '../../../compiler/model/field-table.js';
import {ignoreStatus} from '../../../kube/client/api-error.js';
import {type Client, refTo} from '../../../kube/client/client.js';
import {isKind, kinds} from '../../../kube/core/kinds.js';
import type {KubeObject} from '../../../kube/core/object.js';
import type {OperatorWorkload} from '../../../tenancy/capsule-operator.js';
import {hasCapsuleReferences, withoutCapsuleReferences} from '../../../tenancy/capsule-references.js';
import {runnerOf} from '../../../tenancy/installation.js';
import {inParallel, poll} from '../../../util/async.js';
import {CannotTell, Refusal} from '../../../util/errors.js';
import type {DesiredAndLive} from '../../apply/compare.js';
import {ofKind} from '../../apply/inventory.js';
import type {ApplyPlan} from '../../apply/plan.js';
import {awaitCaches} from '../../apply/readiness.js';
import {capsuleTenantOf} from './capsule-objects.js';

const capsuleKinds = [kinds.tenant, kinds.tenantOwner, kinds.configuration];

function isCapsulesNamespace({live}: DesiredAndLive): boolean {
  return live !== undefined && isKind(live, kinds.namespace) && capsuleTenantOf(live) !== undefined;
}

/**
 * What can stand beside Capsule: policies, the rules on its namespaces, and grants there whose names are free.
 * It would refuse a namespace that joins a tenant in any way but its own.
 */
export function writesBesideCapsule({writes, inventory}: ApplyPlan): DesiredAndLive[] {
  const namespaces = new Set(
    ofKind(inventory, kinds.namespace)
      .filter(capsuleTenantOf)
      .map(({metadata}) => metadata.name),
  );
  const isFreeGrant = ({desired, live}: DesiredAndLive): boolean => {
    const {namespace, labels = {}} = desired.metadata;
    if (live || desired.apiVersion !== kinds.role.apiVersion) return false;
    if (namespace !== undefined) return namespaces.has(namespace);
    return isKind(desired, kinds.clusterRole) || labelKeys.capsuleTenant in labels;
  };
  return writes
    .filter(
      pair => pair.desired.kind.includes('AdmissionPolicy') || isCapsulesNamespace(pair) || isFreeGrant(pair),
    )
    .map(pair => ({...pair, keepsCapsuleReferences: true}));
}

/** Under `managedMetadataOnly`, Capsule's webhook would drop our keys from a Namespace. */
export async function disableManagedMetadataOnly(cluster: Client, {inventory}: ApplyPlan): Promise<void> {
  for (const tenant of ofKind(inventory, kinds.tenant)) {
    const {namespaceOptions} = tenant['spec'] as {namespaceOptions?: {managedMetadataOnly?: boolean}};
    if (namespaceOptions?.managedMetadataOnly)
      await cluster.patch(tenant, 'merge', {spec: {namespaceOptions: {managedMetadataOnly: false}}});
  }
}

export async function checkEnforced(cluster: Client, {writes}: ApplyPlan): Promise<void> {
  for (const {desired} of writes.filter(isCapsulesNamespace)) {
    const tenant = desired.metadata.labels?.[labelKeys.tenant];
    if (tenant && (await cluster.find(desired))?.metadata.labels?.[labelKeys.tenant] !== tenant)
      throw new Refusal(
        `namespace "${desired.metadata.name}" did not keep our rules, so Capsule's webhooks stay`,
        'run this again',
      );
  }
}

/** Our CRD has no other version, and only the operator can convert a Tenant that is stored in one. */
export async function storeAsV1beta2(cluster: Client): Promise<void> {
  for (const kind of [kinds.tenant, kinds.configuration]) {
    const ref = refTo(kinds.crd, `${kind.resource}.capsule.clastix.io`);
    const crd = await cluster.find<KubeObject & {status: {storedVersions: string[]}}>(ref);
    if (!crd || crd.status.storedVersions.every(version => version === 'v1beta2')) continue;
    // A write that changes nothing still stores the object in the current version.
    await inParallel(await cluster.list(kind), object => cluster.patch(object, 'merge', {}));
    await cluster.patch(ref, 'merge', {status: {storedVersions: ['v1beta2']}}, {subresource: 'status'});
  }
}

export async function stopOperator(cluster: Client, workload: OperatorWorkload): Promise<void> {
  const spec =
    workload.kind === 'Deployment'
      ? {replicas: 0}
      : {template: {spec: {nodeSelector: {[takeoverKeys.stopped]: 'true'}}}};
  await cluster.patch(workload, 'merge', {spec});
}

/** After this, deleting a Tenant or its CRD deletes no namespace. */
export async function removeCapsuleReferences(cluster: Client): Promise<void> {
  // The finalizer of a TenantResource would keep its namespace from ever being deleted.
  const replications = replicationKinds.map(kind => ({apiVersion: kinds.tenant.apiVersion, kind}));
  for (const kind of [kinds.namespace, ...capsuleKinds, ...replications]) {
    const objects = (await ignoreStatus([404], cluster.list(kind, {metadataOnly: true}))) ?? [];
    await inParallel(objects, async object => {
      for (
        let live: KubeObject | undefined = object;
        live && hasCapsuleReferences(live);
        live = await cluster.find(object)
      ) {
        const {
          resourceVersion,
          ownerReferences = null,
          finalizers = null,
        } = withoutCapsuleReferences(live.metadata);
        const patch = {metadata: {resourceVersion, ownerReferences, finalizers}};
        if (await ignoreStatus([404, 409], cluster.patch(live, 'merge', patch))) return;
      }
    });
  }
}

/** Until the servers go by our CRD, they drop the status that we render. */
export async function awaitOurCrds(cluster: Client): Promise<void> {
  if (!(await poll(async () => (await runnerOf(cluster)) === 'capsule-gitops')))
    throw new CannotTell("the API server still goes by Capsule's Tenant CRD", 'run this again');
  await awaitCaches();
}

// What Capsule has made on a cluster, held against the repository that is to replace it.
import {labelKeys} from '../../../compiler/format/keys.js';
import {writerOf} from '../../../compiler/format/ownership.js';
import type {Model} from '../../../compiler/model/types.js';
import {isKind, kinds} from '../../../kube/core/kinds.js';
import type {KubeObject} from '../../../kube/core/object.js';
import {hasCapsuleReferences} from '../../../tenancy/capsule-references.js';
import {Refusal} from '../../../util/errors.js';
import {type Inventory, ofKind} from '../../apply/inventory.js';
import type {ApplyPlan, ApplyWarning} from '../../apply/plan.js';
import {wantedBy} from '../../apply/prune.js';
import {formatRef} from '../../apply/report.js';

/** The tenant that Capsule counts a namespace to. */
export function capsuleTenantOf({metadata}: KubeObject): string | undefined {
  const owner = metadata.ownerReferences?.find(({apiVersion, kind}) =>
    isKind({apiVersion, kind}, kinds.tenant),
  );
  return owner?.name ?? metadata.labels?.[labelKeys.capsuleTenant];
}

/** The marker alone says little, since under Capsule an owner may put any label on a Namespace. */
function isCapsules(namespace: KubeObject): boolean {
  return hasCapsuleReferences(namespace) || !writerOf(namespace);
}

/** Refuses a repository that would leave a tenant or a namespace with nothing to enforce its rules. */
export function checkCovered(inventory: Inventory, {tenants}: Model): void {
  const declared = new Map(
    tenants.flatMap(({name, namespaces}) => namespaces.map(namespace => [namespace.name, name])),
  );
  const names = new Set(tenants.map(({name}) => name));
  const gaps: string[] = [];
  for (const tenant of ofKind(inventory, kinds.tenant).filter(live => !writerOf(live))) {
    const {name, deletionTimestamp} = tenant.metadata;
    if (deletionTimestamp)
      throw new Refusal(`Capsule is still deleting Tenant "${name}"`, 'wait until it is gone');
    if (!names.has(name)) gaps.push(`Tenant "${name}" is missing`);
  }
  for (const namespace of ofKind(inventory, kinds.namespace).filter(
    live => isCapsules(live) && !live.metadata.deletionTimestamp,
  )) {
    const [{name}, tenant] = [namespace.metadata, capsuleTenantOf(namespace)];
    if (tenant && declared.get(name) !== tenant)
      gaps.push(
        `namespace "${name}" of tenant "${tenant}" is ${declared.has(name) ? `given to "${declared.get(name)}"` : 'missing'}`,
      );
  }
  if (gaps.length === 0) return;
  const more = gaps.length > 10 ? `; and ${gaps.length - 10} more` : '';
  throw new Refusal(
    `the repository does not hold all that Capsule runs: ${gaps.slice(0, 10).join('; ')}${more}`,
    'add what is missing (kubectl capsule export writes it), and remove or move things after the takeover',
  );
}

const generatedKinds = [kinds.roleBinding, kinds.resourceQuota, kinds.limitRange, kinds.networkPolicy];

/** What Capsule generated for a Tenant and we do not render: bindings under older names, for one. */
export function leftoversOf({inventory, writes, unchanged}: ApplyPlan): KubeObject[] {
  const isWanted = wantedBy([...unchanged, ...writes.map(({desired}) => desired)]);
  return generatedKinds
    .flatMap(kind => ofKind(inventory, kind))
    .filter(live => !isWanted(live) && !writerOf(live))
    .filter(({metadata}) => metadata.ownerReferences?.some(owner => isKind(owner, kinds.tenant)));
}

/** The bindings by which Capsule's users may create, and patch, any namespace. */
export function provisionerBindings(inventory: Inventory): KubeObject[] {
  const configured = ofKind(inventory, kinds.configuration).map(
    live => (live['spec'] as {rbac?: {provisioner?: string}}).rbac?.provisioner,
  );
  const roles = new Set(['capsule-namespace-provisioner', ...configured]);
  return ofKind(inventory, kinds.clusterRoleBinding).filter(live =>
    roles.has((live['roleRef'] as {name: string}).name),
  );
}

export function helmReleaseOf({metadata}: KubeObject): string | undefined {
  return metadata.annotations?.['meta.helm.sh/release-name'];
}

export function helmNotices({writes}: ApplyPlan): ApplyWarning[] {
  return writes.flatMap(({live}) =>
    live &&
    helmReleaseOf(live) &&
    (isKind(live, kinds.crd) || isKind(live, kinds.configuration) || isKind(live, kinds.tenant))
      ? {
          message: `${formatRef(live)} belongs to the Helm release "${helmReleaseOf(live)}", and uninstalling that deletes it`,
          fix: 'apply again right after the uninstall; rules and access hold in between',
        }
      : [],
  );
}

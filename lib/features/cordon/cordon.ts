// Freezes a tenant on the cluster, and thaws it, with no commit.

import {labelKeys} from '../../compiler/format/keys.js';
import {cordonBindingName, policyName} from '../../compiler/format/names.js';
import {refTo} from '../../kube/client/client.js';
import type {Cluster} from '../../kube/client/connect.js';
import {kinds} from '../../kube/core/kinds.js';
import type {KubeObject} from '../../kube/core/object.js';
import {requireAdministrator} from '../../tenancy/administrators.js';
import {type Cordon, cordonBinding, cordonOf, isCordonedByGit} from '../../tenancy/cordons.js';
import {requireOurTenancy} from '../../tenancy/rights.js';
import {requireTenant} from '../../tenancy/tenants.js';
import {Refusal} from '../../util/errors.js';
import {awaitPolicies} from '../apply/readiness.js';
import {formatRef} from '../apply/report.js';

export type CordonResult = {
  /** False if it was so already. */
  changed: boolean;
  /** The cordon that is now in force, or that was lifted. */
  cordon: Cordon | undefined;
  /** The namespaces that Git cordons. */
  byGit: KubeObject[];
  namespaces: KubeObject[];
};

async function namespacesOf(cluster: Cluster, tenant: string, command: string): Promise<KubeObject[]> {
  await requireOurTenancy(cluster);
  await requireAdministrator(cluster, `${command} without --git`);
  return cluster.list(kinds.namespace, {labelSelector: `${labelKeys.tenant}=${tenant}`, metadataOnly: true});
}

/** Returns once the API server refuses the tenant's writes. A second run keeps who ran the first, and when. */
export async function cordonTenant(cluster: Cluster, tenant: string, dryRun: boolean): Promise<CordonResult> {
  const namespaces = await namespacesOf(cluster, tenant, 'cordon');
  if (namespaces.length === 0) await requireTenant(cluster, tenant);
  if (!(await cluster.find(refTo(kinds.validatingPolicy, policyName('cordon')))))
    throw new Refusal(
      `the policy ${policyName('cordon')} is missing, so a cordon would freeze nothing`,
      'sync again, or run kubectl capsule apply; then run this again',
    );

  const wanted = cordonBinding(tenant, (await cluster.whoAmI()).username);
  const earlier = await cluster.find(wanted);
  const isInPlace = earlier !== undefined && cordonOf(earlier) !== undefined;
  const stored = isInPlace
    ? earlier
    : earlier
      ? await cluster.replace({...wanted, metadata: {...earlier.metadata, ...wanted.metadata}}, {dryRun})
      : await cluster.apply(wanted, {dryRun, fieldManager: 'capsule-cordon'});
  // Also when it was in place: the run that made it may have been stopped while it waited.
  if (!dryRun) await awaitPolicies(cluster, {unless: 'the tenant is not frozen'});
  return {
    changed: !isInPlace,
    cordon: cordonOf(stored),
    byGit: namespaces.filter(isCordonedByGit),
    namespaces,
  };
}

export async function uncordonTenant(
  cluster: Cluster,
  tenant: string,
  dryRun: boolean,
): Promise<CordonResult> {
  const namespaces = await namespacesOf(cluster, tenant, 'uncordon');
  const earlier = await cluster.find(refTo(kinds.validatingPolicyBinding, cordonBindingName(tenant)));
  if (!earlier && namespaces.length === 0) await requireTenant(cluster, tenant);
  if (earlier) await cluster.delete(earlier, {dryRun});
  if (earlier?.metadata.finalizers?.length)
    throw new Refusal(
      `tenant "${tenant}" stays cordoned until the finalizers of ${formatRef(earlier)} are removed: ${earlier.metadata.finalizers.join(', ')}`,
      'remove them, or see that the controller behind them runs',
    );
  if (earlier && !dryRun) await awaitPolicies(cluster, {unless: 'the tenant was never frozen'});
  return {
    changed: earlier !== undefined,
    cordon: earlier && cordonOf(earlier),
    byGit: namespaces.filter(isCordonedByGit),
    namespaces,
  };
}

// The policies that a cluster should have, worked out from the cluster alone.

import {annotationKeys} from '../../compiler/format/keys.js';
import {hookName} from '../../compiler/format/names.js';
import {tenantLabelOf, writerOf} from '../../compiler/format/ownership.js';
import {repositoryOf} from '../../compiler/model/load/load.js';
import {hasMutatingPolicies} from '../../compiler/model/mutation.js';
import {resolve} from '../../compiler/model/resolve/resolve.js';
import type {Tenant} from '../../compiler/model/types.js';
import {neededDefaults} from '../../compiler/policies/encode.js';
import type {MutatingPolicy} from '../../compiler/policies/policy.js';
import {validatingPolicies} from '../../compiler/policies/registry.js';
import {renderMutatingPolicy, renderValidatingPolicy} from '../../compiler/policies/render-policy.js';
import {kinds} from '../../kube/core/kinds.js';
import type {KubeObject} from '../../kube/core/object.js';
import type {WebhookConfiguration} from '../../kube/core/types.js';
import {startOf} from '../../util/diagnostic.js';
import {type Inventory, ofKind} from '../apply/inventory.js';
import {isProtected} from '../apply/prune.js';
import type {CheckContext} from './types.js';

export function expectedPolicies(
  context: Pick<CheckContext, 'inventory' | 'webhook' | 'version'>,
): KubeObject[] {
  return [
    ...validatingPolicies(context.webhook).flatMap(renderValidatingPolicy),
    ...expectedDefaults(context).flatMap(renderMutatingPolicy),
  ];
}

/** The mutating policies that the Tenants need, unless the cluster was rendered for a Kubernetes that has none. */
function expectedDefaults({
  inventory,
  version,
}: Pick<CheckContext, 'inventory' | 'version'>): MutatingPolicy[] {
  const tenants = tenantsInGit(inventory);
  const wasRenderedWithout = tenants.some(({metadata}) =>
    metadata.annotations?.[annotationKeys.warnings]?.includes('[needs-mutation]'),
  );
  if (!hasMutatingPolicies({kubeMinor: version.minor}) || wasRenderedWithout) return [];

  const hooks = (ofKind(inventory, kinds.mutatingWebhooks) as WebhookConfiguration[]).flatMap(
    ({webhooks = []}) => webhooks,
  );
  const sources = tenants.map(value => ({value, file: '', locate: () => startOf('')}));
  const {model} = resolve({...repositoryOf([]).repository, tenants: sources});
  return neededDefaults(model).filter(({topic}) => !hooks.some(({name}) => name === hookName(topic)));
}

/** A Tenant with `preventDeletion` stays after it has left Git, but the bindings that were rendered for it do not. */
function tenantsInGit(inventory: Inventory): Tenant[] {
  const bound = new Set(ofKind(inventory, kinds.clusterRoleBinding).filter(writerOf).map(tenantLabelOf));
  return (ofKind(inventory, kinds.tenant) as Tenant[]).filter(
    tenant => writerOf(tenant) === 'git' && (!isProtected(tenant) || bound.has(tenant.metadata.name)),
  );
}

// What Git writes on Tenants and Namespaces for the webhook to read. Nothing, while the webhook is off.
import type {StringMap} from '../../../kube/core/object.js';
import {shareTokens} from '../../format/budgets.js';
import {hookLabels, webhookKeys} from '../../format/keys.js';
import {storedKey} from '../../format/namespace-data.js';
import type {Model, ResolvedNamespace, ResolvedTenant} from '../../model/types.js';
import {type Budget, budgetsOf} from '../quota.js';
import {replicationsDigestFor} from './replications.js';

const budgets = new WeakMap<ResolvedTenant, Budget[]>();

export function webhookNamespaceKeys(
  {settings}: Model,
  tenant: ResolvedTenant,
  namespace: ResolvedNamespace,
): {labels: StringMap; annotations: StringMap} {
  if (!settings.webhook.enabled) return {labels: {}, annotations: {}};
  if (!budgets.has(tenant)) budgets.set(tenant, budgetsOf(tenant));
  const tokens = shareTokens(
    budgets.get(tenant)?.filter(({namespaces}) => namespaces.includes(namespace.name)) ?? [],
  );
  return {
    labels: {
      ...(tokens && {[hookLabels.budgets]: 'true'}),
      ...(collisionScopeOf(tenant) && {[hookLabels.hostnames]: 'true'}),
    },
    annotations: tokens ? {[storedKey('budgets')]: tokens} : {},
  };
}

/** A namespace that has left Git keeps its labels, so only this list tells it from a declared one. */
export function webhookTenantAnnotations(model: Model, {namespaces}: ResolvedTenant): StringMap {
  if (!model.settings.webhook.enabled) return {};
  const declared = namespaces
    .filter(({writer}) => writer === 'git')
    .flatMap(({name, declaredAccounts}) => [name, ...declaredAccounts.map(account => `${name}/${account}`)]);
  const digest = replicationsDigestFor(model, declared);
  return {[webhookKeys.declared]: declared.join(' '), ...(digest && {[webhookKeys.replications]: digest})};
}

export function collisionScopeOf({
  spec,
}: Pick<ResolvedTenant, 'spec'>): 'Namespace' | 'Tenant' | 'Cluster' | undefined {
  const scope = spec.ingressOptions?.hostnameCollisionScope;
  return scope === 'Disabled' ? undefined : scope;
}

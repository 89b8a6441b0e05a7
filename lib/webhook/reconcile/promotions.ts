// Removes the labels of promotions that have ended, and then records on the Namespace whose the others are.

import {labelKeys, webhookKeys} from '../../compiler/format/keys.js';
import {storedKey} from '../../compiler/format/namespace-data.js';
import {declaredNamesOf} from '../../compiler/format/ownership.js';
import {promotionKeysOn, tenantIdentity} from '../../compiler/format/promotion.js';
import type {LiveTenant} from '../../compiler/model/types.js';
import {kinds} from '../../kube/core/kinds.js';
import {type KubeObject, managesKey, patchRemoving} from '../../kube/core/object.js';
import {sortedUnique} from '../../util/text.js';
import {endedPromotionsOf, hasOwnLabels} from '../promotions.js';
import type {Api} from '../runtime/api.js';
import type {CachedTenant} from '../tenant.js';
import {namespacePatch} from './namespaces.js';
import {TransientError, writeAll} from './objects.js';
import type {ReconcilerContext} from './tenant.js';

/** Until the record is written, `endedPromotionsOf` keeps those labels from counting. */
export async function settlePromotions(
  {state, api, signal}: ReconcilerContext,
  tenant: LiveTenant,
  namespace: KubeObject,
): Promise<void> {
  const {name, resourceVersion} = namespace.metadata;
  const accounts = new Map<string, KubeObject>();
  const add = (account: KubeObject): unknown => accounts.set(account.metadata.name, account);
  const isOwn = hasOwnLabels(tenant, namespace);
  const isNew = !isOwn && (await wasMadeFor(api, tenant, namespace));
  // The informers may not have heard yet of a label that was set just before the namespace moved.
  if (isOwn) state.accounts.flatMap(informer => informer.find(name)).forEach(add);
  else if (!isNew) await api.list({...kinds.serviceAccount, namespace: name, metadataOnly: true}, add);

  const failures = new Map<string, unknown>();
  await writeAll([...accounts.values()], async account => {
    const keys = promotionKeysOn(account, endedPromotionsOf(tenant, namespace, account));
    if (keys.labels.length === 0) return;
    signal.throwIfAborted();
    try {
      const patched = await api.patch(account, 'merge', patchRemoving(keys));
      for (const informer of state.accounts.filter(({options}) =>
        keys.labels.includes(options.labelSelector ?? ''),
      ))
        if (!(await informer.awaitVersion(patched)))
          throw new TransientError('the informer still has the label');
    } catch (error) {
      failures.set(account.metadata.name, error);
    }
  });

  const declared = (declaredNamesOf(tenant) ?? []).flatMap(entry =>
    entry.startsWith(`${name}/`) ? [entry.slice(name.length + 1)] : [],
  );
  const patch = namespacePatch(namespace, undefined, {
    [webhookKeys.promotedIn]: tenantIdentity(tenant),
    [storedKey('live-ignored-accounts')]: sortedUnique([...declared, ...failures.keys()]).join(' '),
  });
  signal.throwIfAborted();
  if (patch)
    await state.namespaces.awaitVersion(
      await api.patch(namespace, 'merge', {metadata: {resourceVersion, ...patch}}),
    );
  if (failures.size > 0) throw [...failures.values()][0];
}

/** Whether the namespace was created in this tenant, and its deployer has not written it since. */
async function wasMadeFor(api: Api, tenant: LiveTenant, namespace: KubeObject): Promise<boolean> {
  if (namespace.metadata.annotations?.[webhookKeys.promotedIn] !== undefined) return false;
  const {creationTimestamp = '', managedFields = []} = (await api.get(namespace))?.metadata ?? {};
  const deployers = managedFields.filter(manager => managesKey(manager, 'labels', labelKeys.tenant));
  return (
    creationTimestamp >= (tenant.metadata.creationTimestamp ?? '') &&
    deployers.length > 0 &&
    deployers.every(({time = ''}) => Date.parse(time) <= Date.parse(creationTimestamp))
  );
}

/** The tenant's namespaces in which a promotion could count. */
export function lastingNamespaces({declared, selfService}: CachedTenant): KubeObject[] {
  return [...declared, ...selfService].filter(({metadata}) => !metadata.deletionTimestamp);
}

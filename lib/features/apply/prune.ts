// What goes when it is no longer rendered, and what stays although it is not.
import {copyWriterOf, isCopy, isKeptCopy} from '../../compiler/format/copies.js';
import {hookLabels, labelKeys, promotionKinds} from '../../compiler/format/keys.js';
import {
  namespaceOfDeletionRole,
  selfServiceRole,
  tenantRoleName,
  webhookName,
  webhookNamespace,
} from '../../compiler/format/names.js';
import {readList} from '../../compiler/format/namespace-data.js';
import {isRendered, writerOf} from '../../compiler/format/ownership.js';
import {promotedIn, tenantIdentity} from '../../compiler/format/promotion.js';
import {inApplyOrder} from '../../compiler/render/order.js';
import type {Client} from '../../kube/client/client.js';
import {isKind, kinds} from '../../kube/core/kinds.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';
import type {Subject} from '../../kube/core/types.js';
import {shellWord} from '../../util/terminal.js';
import {type Inventory, ofKind} from './inventory.js';
import {listPromotedAccounts} from './live-model.js';
import type {ApplyWarning} from './plan.js';
import {finalizerWarnings} from './terminating.js';
import {isWebhookState} from './webhook-state.js';

/** In the reverse of the order of applying, so access goes before the rules that restrain it. */
export function prunable(inventory: Inventory, desired: KubeObject[], webhook: boolean): KubeObject[] {
  const isWanted = wantedBy(desired);
  const goes = (live: KubeObject): boolean => {
    if (isWanted(live) || isKind(live, kinds.namespace) || isProtected(live)) return false;
    if (live.metadata.deletionTimestamp || isKeptCopy(live)) return false;
    if (copyWriterOf(live) === 'git') return true;
    if (isKind(live, kinds.crd)) return false;
    if (writerOf(live) === 'git') return isRendered(live) || isUnmarkedWebhookObject(live);
    if (isWebhookState(live)) return !webhook;
    // Without the webhook nothing would restrain the right to create namespaces, or end that to read a deleted one.
    return !webhook && writerOf(live) === 'webhook' && (isSelfServiceGrant(live) || isDeletionGrant(live));
  };
  return inApplyOrder([...inventory.values()].filter(goes)).reverse();
}

const unmarkedWebhookObjects = [
  ...[
    'ConfigMap',
    'Deployment',
    'PodDisruptionBudget',
    'Service',
    'ServiceAccount',
    'Certificate',
    'Issuer',
  ].map(kind => `${kind}/${webhookName}`),
  `Certificate/${webhookName}-ca`,
  `Issuer/${webhookName}-root`,
];

/** The first release rendered these with the marker alone. */
function isUnmarkedWebhookObject({kind, metadata: {name, namespace}}: KubeObject): boolean {
  return namespace === webhookNamespace && unmarkedWebhookObjects.includes(`${kind}/${name}`);
}

/** Whether a live object is rendered, or is a quota that the webhook takes over in place. */
export function wantedBy(desired: KubeObject[]): (live: KubeObject) => boolean {
  const identities = new Set(desired.map(identityOf));
  for (const namespace of desired.filter(object => isKind(object, kinds.namespace))) {
    for (const token of readList(namespace, 'budgets')) {
      const [name = ''] = token.split(':');
      identities.add(
        identityOf({...kinds.resourceQuota, metadata: {name, namespace: namespace.metadata.name}}),
      );
    }
  }
  return live => identities.has(identityOf(live));
}

export function isProtected(live: KubeObject): boolean {
  return (
    isKind(live, kinds.tenant) &&
    (live['spec'] as {preventDeletion?: boolean} | undefined)?.preventDeletion === true
  );
}

function isSelfServiceGrant(live: KubeObject): boolean {
  const {name, labels = {}} = live.metadata;
  return (
    isKind(live, kinds.clusterRoleBinding) && (name === selfServiceRole || hookLabels.selfService in labels)
  );
}

function isDeletionGrant({metadata: {name, namespace}}: KubeObject): boolean {
  return namespace === undefined && namespaceOfDeletionRole(name) !== undefined;
}

/**
 * When the webhook is turned off, these go before anything is applied, in this order: the right to create namespaces,
 * the hooks that restrain it, then the webhook itself, which would otherwise undo what we write.
 */
export function webhookShutdown(prunes: KubeObject[]): KubeObject[][] {
  const bindsWebhook = (live: KubeObject): boolean =>
    (live['subjects'] as Subject[] | undefined)?.some(
      ({name, namespace}) => name === webhookName && namespace === webhookNamespace,
    ) ?? false;
  const own = prunes.filter(live => !isCopy(live));
  return [
    prunes.filter(isSelfServiceGrant),
    own.filter(live => isKind(live, kinds.validatingWebhooks) || isKind(live, kinds.mutatingWebhooks)),
    own.filter(live => isKind(live, kinds.deployment) || bindsWebhook(live)),
  ];
}

/** Only a Namespace's annotation keeps owners from using this `bind` outside slots, so it has to go first. */
export function grantsBind(live: KubeObject): boolean {
  const tenant = live.metadata.labels?.[labelKeys.capsuleTenant] ?? '';
  return isKind(live, kinds.roleBinding) && live.metadata.name.startsWith(tenantRoleName(tenant, 'bind', ''));
}

type PruneContext = {inventory: Inventory; desired: KubeObject[]; prunes: KubeObject[]; webhook: boolean};

/** Warnings about what the repository no longer speaks for. */
export async function orphanWarnings(
  cluster: Client,
  {inventory, desired, prunes, webhook}: PruneContext,
): Promise<ApplyWarning[]> {
  const isWanted = wantedBy(desired);
  const undeclared = (live: KubeObject): boolean => !isWanted(live) && !live.metadata.deletionTimestamp;
  const warnings = finalizerWarnings(inventory, desired, prunes);

  const losing = new Set(prunes.map(({metadata}) => metadata.namespace));
  for (const live of ofKind(inventory, kinds.namespace).filter(undeclared)) {
    const {name, labels} = live.metadata;
    if (writerOf(live) === 'git' && labels?.[labelKeys.tenant] && losing.has(name)) {
      warnings.push({
        message: `namespace "${name}" has left the repository: it keeps its rules and workloads, and loses the access, quotas and network policies that came from Git`,
        fix: `once nothing there is needed: kubectl delete namespace ${shellWord(name)}`,
      });
    }
  }
  for (const live of ofKind(inventory, kinds.tenant).filter(undeclared)) {
    if (writerOf(live) === 'git' && isProtected(live)) {
      warnings.push({
        message: `Tenant "${live.metadata.name}" has left the repository but has preventDeletion: it stays, and its access goes`,
        fix: 'put it back with preventDeletion off, apply, and then remove it',
      });
    }
  }
  if (webhook && prunes.some(live => live.metadata.labels?.[labelKeys.slot] && live['subjects']))
    warnings.push(
      {
        message:
          'the slots of live promotions go; their accounts keep the label, and the webhook binds them once it runs',
      },
      ...(await outdatedPromotionWarnings(cluster, inventory)),
    );
  return webhook ? warnings : [...warnings, ...(await webhookOrphanWarnings(cluster, inventory, isWanted))];
}

/** Slots outlive a Tenant that was deleted by hand and made again, but the webhook does not honour their promotions. */
async function outdatedPromotionWarnings(cluster: Client, inventory: Inventory): Promise<ApplyWarning[]> {
  const tenants = new Set(ofKind(inventory, kinds.tenant).map(tenantIdentity));
  const isOutdated = (madeIn: string | undefined): boolean => madeIn !== undefined && !tenants.has(madeIn);
  return (await listPromotedAccounts(cluster))
    .filter(account => promotionKinds.some(kind => isOutdated(promotedIn(account, kind))))
    .map(({metadata: {namespace, name}}) => ({
      message: `ServiceAccount ${namespace}/${name} was promoted in a Tenant that has since been deleted, so the webhook ends its promotion`,
      fix: 'have an owner promote it again once the webhook runs',
    }));
}

/** What the webhook made, on a cluster where it is now off. */
export async function webhookOrphanWarnings(
  cluster: Client,
  inventory: Inventory,
  isWanted: (live: KubeObject) => boolean,
): Promise<ApplyWarning[]> {
  const orphans = [...inventory.values()].filter(live => writerOf(live) === 'webhook' && !isWanted(live));
  const warnings = orphans
    .filter(live => isKind(live, kinds.namespace))
    .map(({metadata: {name}}) => ({
      message: `namespace "${name}" was made through the webhook, which is off: it keeps its rules, and the access that Git still gives, but no longer follows its Tenant`,
      fix: 'declare it in the repository, or delete it',
    }));

  const subjects = orphans.flatMap(
    live => (isKind(live, kinds.roleBinding) && (live['subjects'] as Subject[] | undefined)) || [],
  );
  if (!subjects.some(({kind}) => kind === 'ServiceAccount')) return warnings;
  const bound = new Set(subjects.map(({name, namespace}) => `${namespace}/${name}`));
  const accounts = (await listPromotedAccounts(cluster)).filter(live => !isWanted(live));
  for (const account of new Set(accounts.map(({metadata}) => `${metadata.namespace}/${metadata.name}`))) {
    if (!bound.has(account)) continue;
    warnings.push({
      message: `ServiceAccount ${account} was promoted through the webhook, which is off: its bindings stay, and removing its label revokes them only at the next apply`,
      fix: 'demote it as an administrator; if it needs the roles, promote it again, live or with --git',
    });
  }
  return warnings;
}

// What every replica knows of the cluster, in order to answer reviews.
import {hookLabels, labelKeys, quotaKeys} from '../compiler/format/keys.js';
import {webhookName, webhookNamespace} from '../compiler/format/names.js';
import {tenantLabelOf} from '../compiler/format/ownership.js';
import {promotionKeysOn} from '../compiler/format/promotion.js';
import type {CapsuleConfiguration, Identity, LiveTenant, TenantOwner} from '../compiler/model/types.js';
import {decodeConfig, type WebhookConfig} from '../compiler/render/webhook/config.js';
import {
  type CopiesConfig,
  decodeReplications,
  type Replications,
} from '../compiler/render/webhook/replications.js';
import {namesTrustedBy} from '../compiler/render/webhook/trusted-names.js';
import {kinds} from '../kube/core/kinds.js';
import type {KubeObject} from '../kube/core/object.js';
import type {ObjectMeta, ResourceQuota} from '../kube/core/types.js';
import {Informer} from './runtime/informer.js';
import type {Runtime} from './runtime/runtime.js';
import {namespacesNamedBy} from './trusted-namespaces.js';
export type IngressRoutes = KubeObject & {routes: string[]};

export type WebhookCache = {
  config: Informer<KubeObject & {config: WebhookConfig}>;
  configurations: Informer<CapsuleConfiguration>;
  tenantOwners: Informer<TenantOwner>;
  /** Found by `ownerKey`, and by `namespace/<name>` for each of `namespacesNamedBy`. */
  tenants: Informer<LiveTenant>;
  /** Found by tenant. */
  namespaces: Informer;
  /** One for each promotion label. Found by namespace. */
  accounts: Informer[];
  /** The bindings and NetworkPolicies that Git did not render. Found by each of `namesTrustedBy`. */
  trusting: Informer<KubeObject & {trusts: string[]}>[];
  /** The quotas of budgets. Found by `tenant/<name>` and `namespace/<name>`. */
  shares: Informer<ResourceQuota>;
  /** Found by route. Followed only while some tenant forbids collisions. */
  ingresses: Informer<IngressRoutes>;
  /** The Secrets that hold the replications. Followed only while there are any. */
  replications: Informer;
};

export const writtenByWebhook = `${labelKeys.managedBy}=webhook`;

export function ownerKey({kind, name}: Identity): string {
  return `${kind === 'Group' ? 'group' : 'user'}/${name}`;
}

/** The object's identity and version, with the given metadata and nothing else. */
export function identityOnly(
  {apiVersion, kind, metadata}: KubeObject,
  more: Partial<ObjectMeta> = {},
): KubeObject {
  const {name, namespace, resourceVersion} = metadata;
  return {apiVersion, kind, metadata: {name, namespace, resourceVersion, ...more}};
}

export function withLabels(object: KubeObject): KubeObject {
  return identityOnly(object, {labels: object.metadata.labels});
}

/** Each host of an Ingress with each of its paths, as `<host>;<path>`. */
export function routesOf(ingress: KubeObject | null | undefined): string[] {
  type Rule = {host?: string; http?: {paths?: {path?: string}[]}};
  const {rules = []} = (ingress?.['spec'] ?? {}) as {rules?: Rule[]};
  return [
    ...new Set(
      rules.flatMap(({host = '', http}) => (http?.paths ?? []).map(({path = ''}) => `${host};${path}`)),
    ),
  ];
}

export function createCache(): WebhookCache {
  return {
    config: new Informer({
      apiVersion: 'v1',
      kind: 'ConfigMap',
      namespace: webhookNamespace,
      fieldSelector: `metadata.name=${webhookName}`,
      trim(object) {
        const config = decodeConfig(object);
        return config && {...identityOnly(object, {uid: object.metadata.uid}), config};
      },
    }),
    configurations: new Informer({...kinds.configuration, labelSelector: labelKeys.managedBy}),
    tenantOwners: new Informer({...kinds.tenantOwner, labelSelector: labelKeys.managedBy}),
    tenants: new Informer<LiveTenant>({
      ...kinds.tenant,
      index: tenant => [
        ...[...(tenant.spec?.owners ?? []), ...(tenant.status?.owners ?? [])].map(ownerKey),
        ...namespacesNamedBy(tenant).map(name => `namespace/${name}`),
      ],
    }),
    namespaces: new Informer({
      ...kinds.namespace,
      labelSelector: `${labelKeys.capsuleTenant},${labelKeys.managedBy}`,
      index: object => [tenantLabelOf(object)],
    }),
    accounts: [labelKeys.promote, labelKeys.promoteOwner].map(
      labelSelector =>
        new Informer({
          ...kinds.serviceAccount,
          labelSelector,
          metadataOnly: true,
          trim(object) {
            const {labels, annotations = {}, deletionTimestamp} = object.metadata;
            const ofPromotion = promotionKeysOn(object).annotations.map(key => [key, annotations[key]]);
            return deletionTimestamp
              ? undefined
              : identityOnly(object, {labels, annotations: Object.fromEntries(ofPromotion)});
          },
          index: ({metadata}) => [metadata.namespace ?? ''],
        }),
    ),
    trusting: [kinds.roleBinding, kinds.clusterRoleBinding, kinds.networkPolicy].map(
      kind =>
        new Informer({
          ...kind,
          labelSelector: `${labelKeys.managedBy}!=git`,
          trim(object) {
            const trusts = namesTrustedBy(object);
            return trusts.length > 0 ? {...withLabels(object), trusts} : undefined;
          },
          index: ({trusts}) => trusts,
        }),
    ),
    shares: new Informer<ResourceQuota>({
      ...kinds.resourceQuota,
      labelSelector: writtenByWebhook,
      trim: object =>
        object.metadata.annotations?.[quotaKeys.budget] ? (object as ResourceQuota) : undefined,
      index: object => [`tenant/${tenantLabelOf(object)}`, `namespace/${object.metadata.namespace}`],
    }),
    ingresses: new Informer<IngressRoutes>({
      apiVersion: 'networking.k8s.io/v1',
      kind: 'Ingress',
      trim: object => ({...identityOnly(object), routes: routesOf(object)}),
      index: ({routes}) => routes,
    }),
    replications: new Informer({
      ...kinds.secret,
      namespace: webhookNamespace,
      labelSelector: hookLabels.replications,
    }),
  };
}

export function configOf(state: WebhookCache): WebhookConfig | undefined {
  return state.config.get(webhookName, webhookNamespace)?.config;
}

const decoded = new WeakMap<CopiesConfig, Replications>();

/** Undefined in the middle of a sync, while the Secrets and the ConfigMap do not belong together. */
export function replicationsOf(state: WebhookCache): Replications | undefined {
  const config = configOf(state)?.copies;
  if (!config) return {replications: [], copySources: []};
  const found =
    decoded.get(config) ?? decodeReplications(config, name => state.replications.get(name, webhookNamespace));
  if (found) decoded.set(config, found);
  return found;
}

/** What reviews and the reconciler are waiting for, if anything. */
export function whyNotReady(state: WebhookCache): string | undefined {
  const behind = alwaysFollowed(state).find(({synced: current}) => !current);
  if (behind) return `not in step with the cluster's objects of kind ${behind.options.kind}`;
  if (configOf(state)) return undefined;
  return `the ConfigMap ${webhookNamespace}/${webhookName} is missing or of another release: set webhook.enabled in Settings and sync`;
}

function alwaysFollowed({
  ingresses: _ingresses,
  replications: _replications,
  ...rest
}: WebhookCache): Pick<Informer, 'synced' | 'run' | 'options'>[] {
  return Object.values(rest).flat() as Informer[];
}

export async function runInformers(
  state: WebhookCache,
  runtime: Runtime,
  signal: AbortSignal,
): Promise<void> {
  await Promise.all([
    ...alwaysFollowed(state).map(informer => informer.run(runtime, signal)),
    runInformerWhile(state, config => config.hostnames, state.ingresses, runtime, signal),
    runInformerWhile(state, config => config.copies !== undefined, state.replications, runtime, signal),
  ]);
}

/** Follows a collection only while the tenants need it, since only then does Git grant the right to. */
export async function runInformerWhile(
  state: WebhookCache,
  needed: (config: WebhookConfig) => boolean,
  informer: Pick<Informer, 'run'>,
  runtime: Runtime,
  signal: AbortSignal,
): Promise<void> {
  const isNeeded = (): boolean => {
    const config = configOf(state);
    return config !== undefined && needed(config);
  };
  while (await state.config.until(isNeeded, Infinity, signal)) {
    const stop = new AbortController();
    const following = informer.run(runtime, stop.signal);
    await state.config.until(() => !isNeeded(), Infinity, signal);
    stop.abort();
    await following;
  }
}

/** The API server may have heard of a new namespace before we have. */
export async function namespaceNamed(
  state: WebhookCache,
  name: string | undefined,
  signal: AbortSignal,
): Promise<KubeObject> {
  await state.namespaces.until(() => state.namespaces.get(name ?? '') !== undefined, 2000, signal);
  const namespace = state.namespaces.get(name ?? '');
  if (!namespace) throw new Error(`namespace "${name}" is not known as a tenant's`);
  return namespace;
}

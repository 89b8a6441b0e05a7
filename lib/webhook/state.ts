// What every replica knows of the cluster, in order to answer reviews.
import {kinds} from '../cluster/resources.js';
import type {KubeObject, ObjectMeta, StringMap} from '../kube/object.js';
import type {TenantStatus} from '../model/generated/types.js';
import {labelKeys, webhookName, webhookNamespace} from '../model/keys.js';
import type {CapsuleConfiguration, Identity, Tenant, TenantOwner} from '../model/types.js';
import {quotaKeys} from '../render/quota.js';
import {decodeConfig, type WebhookConfig} from '../render/webhook-config.js';
import {Mirror} from './mirror.js';
import {namespacesNamedBy} from './named.js';
import type {Runtime} from './runtime.js';

export type LiveTenant = Tenant & {status?: TenantStatus};
export type Quota = KubeObject & {spec: {hard?: StringMap}; status?: {hard?: StringMap; used?: StringMap}};
export type Routes = KubeObject & {routes: string[]};

export type State = {
  config: Mirror<KubeObject & {config: WebhookConfig}>;
  configurations: Mirror<CapsuleConfiguration>;
  tenantOwners: Mirror<TenantOwner>;
  /** Found by `ownerKey`, and by `namespace/<name>` for each of `namespacesNamedBy`. */
  tenants: Mirror<LiveTenant>;
  /** Found by tenant. */
  namespaces: Mirror;
  /** One for each promotion label. Found by namespace. */
  accounts: Mirror[];
  /** The quotas of budgets. Found by `tenant/<name>` and `namespace/<name>`. */
  shares: Mirror<Quota>;
  /** Found by route. Followed only while some tenant forbids collisions. */
  ingresses: Mirror<Routes>;
};

export const writtenByWebhook = `${labelKeys.managedBy}=webhook`;

export function ownerKey({kind, name}: Identity): string {
  return `${kind === 'Group' ? 'group' : 'user'}/${name}`;
}

export function tenantOf({metadata}: KubeObject): string {
  return metadata.labels?.[labelKeys.capsuleTenant] ?? '';
}

/** The object's identity and version, with the given metadata and nothing else. */
export function outline(
  {apiVersion, kind, metadata}: KubeObject,
  more: Partial<ObjectMeta> = {},
): KubeObject {
  const {name, namespace, resourceVersion} = metadata;
  return {apiVersion, kind, metadata: {name, namespace, resourceVersion, ...more}};
}

export function withLabels(object: KubeObject): KubeObject {
  return outline(object, {labels: object.metadata.labels});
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

export function createState(): State {
  return {
    config: new Mirror({
      apiVersion: 'v1',
      kind: 'ConfigMap',
      namespace: webhookNamespace,
      fieldSelector: `metadata.name=${webhookName}`,
      trim(object) {
        const config = decodeConfig(object);
        return config && {...outline(object), config};
      },
    }),
    configurations: new Mirror({...kinds.configuration, labelSelector: labelKeys.managedBy}),
    tenantOwners: new Mirror({...kinds.tenantOwner, labelSelector: labelKeys.managedBy}),
    tenants: new Mirror<LiveTenant>({
      ...kinds.tenant,
      index: tenant => [
        ...[...(tenant.spec?.owners ?? []), ...(tenant.status?.owners ?? [])].map(ownerKey),
        ...namespacesNamedBy(tenant).map(name => `namespace/${name}`),
      ],
    }),
    namespaces: new Mirror({
      ...kinds.namespace,
      labelSelector: `${labelKeys.capsuleTenant},${labelKeys.managedBy}`,
      index: object => [tenantOf(object)],
    }),
    accounts: [labelKeys.promote, labelKeys.promoteOwner].map(
      labelSelector =>
        new Mirror({
          ...kinds.serviceAccount,
          labelSelector,
          metadataOnly: true,
          trim: object => (object.metadata.deletionTimestamp ? undefined : withLabels(object)),
          index: ({metadata}) => [metadata.namespace ?? ''],
        }),
    ),
    shares: new Mirror<Quota>({
      ...kinds.resourceQuota,
      labelSelector: writtenByWebhook,
      trim: object => (object.metadata.annotations?.[quotaKeys.budget] ? (object as Quota) : undefined),
      index: object => [`tenant/${tenantOf(object)}`, `namespace/${object.metadata.namespace}`],
    }),
    ingresses: new Mirror<Routes>({
      apiVersion: 'networking.k8s.io/v1',
      kind: 'Ingress',
      trim: object => ({...outline(object), routes: routesOf(object)}),
      index: ({routes}) => routes,
    }),
  };
}

export function configOf(state: State): WebhookConfig | undefined {
  return state.config.get(webhookName, webhookNamespace)?.config;
}

/** What reviews and the reconciler are waiting for, if anything. */
export function whyNotCurrent(state: State): string | undefined {
  const behind = alwaysFollowed(state).find(({current}) => !current);
  if (behind) return `not in step with the cluster's objects of kind ${behind.options.kind}`;
  if (configOf(state)) return undefined;
  return `the ConfigMap ${webhookNamespace}/${webhookName} is missing or of another release: set webhook.enabled in Settings and sync`;
}

function alwaysFollowed({
  ingresses: _ingresses,
  ...rest
}: State): Pick<Mirror, 'current' | 'follow' | 'options'>[] {
  return Object.values(rest).flat() as Mirror[];
}

export async function followState(state: State, runtime: Runtime, signal: AbortSignal): Promise<void> {
  await Promise.all([
    ...alwaysFollowed(state).map(mirror => mirror.follow(runtime, signal)),
    followWhile(state, config => config.hostnames, state.ingresses, runtime, signal),
  ]);
}

/** Follows a collection only while the tenants need it, since only then does Git grant the right to. */
export async function followWhile(
  state: State,
  needed: (config: WebhookConfig) => boolean,
  mirror: Pick<Mirror, 'follow'>,
  runtime: Runtime,
  signal: AbortSignal,
): Promise<void> {
  const isNeeded = (): boolean => {
    const config = configOf(state);
    return config !== undefined && needed(config);
  };
  while (await state.config.until(isNeeded, Infinity, signal)) {
    const stop = new AbortController();
    const following = mirror.follow(runtime, stop.signal);
    await state.config.until(() => !isNeeded(), Infinity, signal);
    stop.abort();
    await following;
  }
}

/** The API server may have heard of a new namespace before we have. */
export async function namespaceNamed(
  state: State,
  name: string | undefined,
  signal: AbortSignal,
): Promise<KubeObject> {
  await state.namespaces.until(() => state.namespaces.get(name ?? '') !== undefined, 2000, signal);
  const namespace = state.namespaces.get(name ?? '');
  if (!namespace) throw new Error(`namespace "${name}" is not known as a tenant's`);
  return namespace;
}

// What the webhook cannot learn from Tenants. Git renders it into a ConfigMap.
import type {KubeObject} from '../../../kube/core/object.js';
import type {LabelSelector} from '../../../kube/core/types.js';
import {withSortedKeys} from '../../../util/json.js';
import {sortedUnique} from '../../../util/text.js';
import {webhookName, webhookNamespace} from '../../format/names.js';
import {isKnownFormat} from '../../format/versions.js';
import {allClassKinds, type ClassKind, classSelector} from '../../model/classes.js';
import type {Model, ResolvedTenant, Settings} from '../../model/types.js';
import {collisionScopeOf} from './metadata.js';
import type {CopiesConfig} from './replications.js';
import {namesReservedByGit} from './trusted-names.js';

export type WebhookConfig = Pick<Model, 'classDefaults' | 'networkLabels' | 'settings'> & {
  /** The kinds of class that some tenant selects by label. */
  classKinds: ClassKind[];
  /** Whether some tenant forbids hostname collisions. */
  hostnames: boolean;
  /** The names that no self-service namespace may have. Format 1 lacks it. */
  reservedNames?: string[];
  /** Set if self-service namespaces get copies. */
  copies?: CopiesConfig;
};
export const webhookPort = 9443;

export function classSelectorsOf({spec}: ResolvedTenant): [ClassKind, LabelSelector][] {
  return allClassKinds.flatMap((kind): [ClassKind, LabelSelector][] => {
    const selector = classSelector(spec, kind);
    return selector ? [[kind, selector]] : [];
  });
}

export function configFor(model: Model): WebhookConfig {
  const {settings, classDefaults, networkLabels, tenants} = model;
  return {
    settings,
    classDefaults,
    networkLabels,
    classKinds: sortedUnique(tenants.flatMap(classSelectorsOf).map(([kind]) => kind)) as ClassKind[],
    hostnames: tenants.some(collisionScopeOf),
    reservedNames: namesReservedByGit(model),
  };
}

/** `format` is the highest that the webhook may have to write, so an older webhook goes on while no tenant needs more. */
export function encodeConfig(config: WebhookConfig, format: string): KubeObject {
  return {
    apiVersion: 'v1',
    kind: 'ConfigMap',
    metadata: {name: webhookName, namespace: webhookNamespace},
    data: {'config.json': JSON.stringify(withSortedKeys(config)), format},
  };
}

/** Undefined for a format that this release does not know: the webhook then does nothing rather than guess. */
export function decodeConfig(configMap: KubeObject): WebhookConfig | undefined {
  const data = (configMap['data'] ?? {}) as Record<string, string | undefined>;
  try {
    const config = JSON.parse(data['config.json'] ?? '') as WebhookConfig;
    return isKnownFormat(data['format']) && config.settings.webhook.enabled ? config : undefined;
  } catch {
    return undefined;
  }
}

/** The name that the API server expects in the certificate. */
export function hostOf({webhook: {url}}: Settings): string {
  return url ? new URL(url).hostname.replace(/^\[|\]$/g, '') : `${webhookName}.${webhookNamespace}.svc`;
}

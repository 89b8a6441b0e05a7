// The webhook's keys on a Namespace: all of ours on a self-service one, the `live-` annotations on any.
import {shareTokens} from '../../compiler/format/budgets.js';
import {
  annotationKeys,
  keyPrefix,
  labelKeys,
  liveKeyPrefix,
  webhookKeys,
} from '../../compiler/format/keys.js';
import {readList, storedKey} from '../../compiler/format/namespace-data.js';
import type {ClassKind} from '../../compiler/model/classes.js';
import type {Owner, ResolvedTenant} from '../../compiler/model/types.js';
import {classSelectorsOf} from '../../compiler/render/webhook/config.js';
import type {KubeObject, MetadataField, StringMap} from '../../kube/core/object.js';
import {selects} from '../../kube/core/selector.js';
import {sortedUnique} from '../../util/text.js';
import type {Informer} from '../runtime/informer.js';
import type {WebhookCache} from '../state.js';
import {isSelfService} from '../tenant.js';

export type MetadataPatch = Record<'labels' | 'annotations', Record<string, string | null>>;

/** Whether rendering, and not the namespace's owner, put a key there. */
function wasRendered(namespace: KubeObject, metadataField: MetadataField, key: string): boolean {
  if (key.startsWith(keyPrefix)) return !key.startsWith(liveKeyPrefix) && key !== annotationKeys.released;

  const derived =
    key.startsWith('capsule.clastix.io/') ||
    key === labelKeys.cordoned ||
    key === annotationKeys.nodeSelector;
  return derived || readList(namespace, `set-${metadataField}`).includes(key);
}

/** What leads from the stored Namespace to the rendered one, if there is one, and to these live annotations. */
export function namespacePatch(
  stored: KubeObject,
  rendered: KubeObject | undefined,
  live: StringMap,
): MetadataPatch | undefined {
  const patch: MetadataPatch = {labels: {}, annotations: {}};
  for (const metadataField of rendered ? (['labels', 'annotations'] as const) : []) {
    const [have = {}, want = {}] = [stored.metadata[metadataField], rendered?.metadata[metadataField]];
    for (const key of Object.keys(have))
      if (!Object.hasOwn(want, key) && wasRendered(stored, metadataField, key))
        patch[metadataField][key] = null;
    for (const [key, value] of Object.entries(want))
      if (have[key] !== value) patch[metadataField][key] = value;
  }
  for (const [key, value] of Object.entries(live))
    if ((stored.metadata.annotations?.[key] ?? '') !== value) patch.annotations[key] = value || null;
  return Object.keys({...patch.labels, ...patch.annotations}).length > 0 ? patch : undefined;
}

/** The live annotations for each namespace that bears the tenant's label. An empty one is to be removed. */
export function liveAnnotations(
  state: WebhookCache,
  classes: Record<ClassKind, Informer>,
  tenant: ResolvedTenant,
  liveOwners: Owner[],
): (namespace: KubeObject) => StringMap {
  const selectors = classSelectorsOf(tenant);
  const picked = selectors.flatMap(([kind, selector]) =>
    classes[kind]
      .all()
      .flatMap(({metadata}) => (selects(selector, metadata.labels) ? [`${kind}/${metadata.name}`] : [])),
  );
  const shared = {
    [storedKey('live-namespaces')]: tenant.namespaces
      .flatMap(({name, writer}) => (writer === 'webhook' ? [name] : []))
      .join(' '),
    [storedKey('live-owners')]: liveOwners.map(({name}) => name).join(' '),
    ...(selectors.every(([kind]) => classes[kind].synced) && {
      [storedKey('live-classes')]: sortedUnique(picked).join(' '),
    }),
  };
  const members = new Set(tenant.namespaces.map(({name}) => name));

  return namespace => {
    const {name} = namespace.metadata;
    const quotas = state.shares
      .find(`namespace/${name}`)
      .map(({metadata, status}) => ({name: metadata.name, hard: status?.hard ?? {}}));
    const stillFixed = readList(namespace, 'live-fixed-shares').filter(
      token =>
        // Git prunes the fixed shares of a namespace that leaves it.
        members.has(name) &&
        readList(namespace, 'budgets').includes(token) &&
        !quotas.some(quota => token.startsWith(`${quota.name}:`)),
    );
    const shares = {
      [storedKey('live-shares')]: shareTokens(quotas),
      [storedKey('live-fixed-shares')]: stillFixed.join(' '),
    };
    // A namespace that has left Git must not get more access from the tenant's live state.
    if (!members.has(name)) return {...shares, [storedKey('live-owners')]: ''};
    // A self-service namespace has its siblings and owners among its rules.
    const own = {
      [storedKey('live-namespaces')]: '',
      [storedKey('live-owners')]: '',
      [webhookKeys.assigned]: tenant.name,
    };
    return {...shared, ...shares, ...(isSelfService(namespace) && own)};
  };
}

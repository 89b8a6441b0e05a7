// A cluster as one side of a comparison: only what Git wrote there, or would write.
import {writerOf} from '../../../compiler/format/ownership.js';
import {kinds} from '../../../kube/core/kinds.js';
import {identityOf, type KubeObject, type StringMap} from '../../../kube/core/object.js';
import {nanosOf} from '../../../kube/core/quota.js';
import {valueAt} from '../../../util/field-path.js';
import {isRecord} from '../../../util/json.js';
import {type DesiredAndLive, isFullyRendered, isStandingSlot, staleKeys} from '../../apply/compare.js';
import {releasedCopies, staysInPlaceOfCopy} from '../../apply/copies.js';
import {type Inventory, ofKind} from '../../apply/inventory.js';
import {prunable, wantedBy} from '../../apply/prune.js';

export type Sides = {before: KubeObject[]; after: KubeObject[]};

export function sidesOf(inventory: Inventory, desired: KubeObject[], webhook: boolean): Sides {
  const pairs = desired
    .map(object => ({desired: object, live: inventory.get(identityOf(object)), webhook}))
    .filter(pair => !staysInPlaceOfCopy(pair));
  const released = releasedCopies(inventory, wantedBy(desired)).map(({live}) => live);
  const pruned = prunable(inventory, desired, webhook);

  // A Namespace stays after it leaves Git, and so may a Tenant. Report that only if this sync still removes something.
  const wanted = new Set(desired.map(identityOf));
  const losing = new Set(pruned.map(({metadata}) => metadata.namespace));
  const leaving = ofKind(inventory, kinds.namespace).filter(
    live => writerOf(live) === 'git' && !wanted.has(identityOf(live)) && losing.has(live.metadata.name),
  );
  return {
    before: [
      ...pairs.flatMap(pair => (pair.live ? [asWritten({...pair, live: pair.live})] : [])),
      ...[...pruned, ...leaving, ...released].map(withoutServerFields),
    ],
    after: pairs.map(withLivePromotions),
  };
}

/** A sync leaves the subjects of a slot alone. */
function withLivePromotions({desired, live}: DesiredAndLive): KubeObject {
  return live && isStandingSlot(desired, live) ? {...desired, subjects: live['subjects']} : desired;
}

function withoutServerFields({metadata, status: _status, ...body}: KubeObject): KubeObject {
  const {name, namespace, labels} = metadata;
  const {'kubectl.kubernetes.io/last-applied-configuration': _copy, ...annotations} =
    metadata.annotations ?? {};
  return {...body, metadata: {name, namespace, labels, annotations}};
}

function asWritten(pair: DesiredAndLive & {live: KubeObject}): KubeObject {
  const {desired, live} = pair;
  const ofGit = (map: 'labels' | 'annotations'): StringMap | undefined => {
    const keys = new Set([...Object.keys(desired.metadata[map] ?? {}), ...staleKeys(pair, map)]);
    const entries = Object.entries(live.metadata[map] ?? {}).filter(([key]) => keys.has(key));
    return entries.length > 0 ? Object.fromEntries(entries) : emptyOr(desired.metadata[map]);
  };
  const metadata = {...desired.metadata, labels: ofGit('labels'), annotations: ofGit('annotations')};
  if (isFullyRendered(desired))
    return {...live, metadata, status: desired['status'] === undefined ? undefined : live['status']};
  return {
    ...(narrowed(withStringData(live), desired) as KubeObject),
    apiVersion: desired.apiVersion,
    metadata,
  };
}

/** The server does not store what is empty. */
function emptyOr<T>(wanted: T): T | undefined {
  return !wanted || (typeof wanted === 'object' && Object.keys(wanted).length === 0) ? wanted : undefined;
}

/** The fields of `live` that `wanted` has. The rest are the server's defaults, or someone else's. */
function narrowed(live: unknown, wanted: unknown): unknown {
  if (live === undefined || wanted === null) return emptyOr(wanted);
  if (Array.isArray(live) && Array.isArray(wanted))
    return live.map((item, index) => (index < wanted.length ? narrowed(item, wanted[index]) : item));
  if (isRecord(live) && isRecord(wanted))
    return Object.fromEntries(
      Object.entries(wanted).map(([key, value]) => [key, narrowed(valueAt(live, [key]), value)]),
    );
  // The server stores 0.5 as "500m".
  const amount = typeof live === 'string' ? nanosOf(live) : undefined;
  return amount !== undefined && amount === nanosOf(String(wanted)) ? wanted : live;
}

function withStringData(live: KubeObject): KubeObject {
  if (live.kind !== 'Secret' || !isRecord(live['data'])) return live;
  const entries = Object.entries(live['data']).map(([key, value]) => [
    key,
    Buffer.from(String(value), 'base64').toString(),
  ]);
  return {...live, stringData: Object.fromEntries(entries)};
}

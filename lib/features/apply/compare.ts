// How a live object differs from the rendered one, and what it has to become.
import {copyWriterOf, holdsNoData, isCopy, isWholeCopy} from '../../compiler/format/copies.js';
import {capsuleMarks, keyPrefix, labelKeys, liveKeyPrefix} from '../../compiler/format/keys.js';
import {readList} from '../../compiler/format/namespace-data.js';
import {isRendered, writerOf} from '../../compiler/format/ownership.js';
import {isReservedKey} from '../../compiler/format/reserved-keys.js';
import {isKind, kinds} from '../../kube/core/kinds.js';
import {
  type KubeObject,
  managesKey,
  type MetadataField,
  metadataFields,
  type StringMap,
} from '../../kube/core/object.js';
import {hardOf, nanosOf} from '../../kube/core/quota.js';
import type {ObjectMeta} from '../../kube/core/types.js';
import {hasCapsuleReferences, withoutCapsuleReferences} from '../../tenancy/capsule-references.js';
import {isSame} from '../../util/json.js';
import {sortedUnique} from '../../util/text.js';

export const fieldManager = 'capsule-gitops';

/** What is rendered for one object, beside what the cluster has under its name. */
export type DesiredAndLive = {
  desired: KubeObject;
  live: KubeObject | undefined;
  webhook: boolean;
  /** Set while Capsule's webhooks still answer: they would refuse a write that drops its ownerReference. */
  keepsCapsuleReferences?: boolean;
};

/** We render these whole, with the server's defaults: whatever else their live copies hold has to go. */
export const fullyRenderedKinds = [
  kinds.validatingPolicy,
  kinds.validatingPolicyBinding,
  kinds.mutatingPolicy,
  kinds.mutatingPolicyBinding,
  kinds.crd,
  kinds.configuration,
  kinds.tenantOwner,
  kinds.tenant,
  kinds.resourceQuota,
  kinds.limitRange,
  kinds.networkPolicy,
  kinds.clusterRole,
  kinds.role,
  kinds.clusterRoleBinding,
  kinds.roleBinding,
];

export function isFullyRendered(desired: KubeObject): boolean {
  if (writerOf(desired) !== 'git') return false;
  return isCopy(desired) ? isWholeCopy(desired) : fullyRenderedKinds.some(kind => isKind(desired, kind));
}

/** Whether `live` has every field of `wanted`, and the same items in each list. */
function contains(live: unknown, wanted: unknown): boolean {
  if (typeof wanted !== 'object' || wanted === null) return live === wanted;
  if (Array.isArray(wanted) && !(Array.isArray(live) && live.length === wanted.length)) return false;
  return (
    typeof live === 'object' &&
    live !== null &&
    Object.entries(wanted).every(([key, value]) => contains((live as Record<string, unknown>)[key], value))
  );
}

/** True only if a write would surely change nothing. */
export function isUpToDate(pair: DesiredAndLive): boolean {
  const {desired, live} = pair;
  if (
    !live ||
    !(isFullyRendered(desired) || isCopy(desired) || (writerOf(desired) && isKind(desired, kinds.namespace)))
  )
    return false;
  const holds = (map: MetadataField): boolean =>
    Object.entries(desired.metadata[map] ?? {}).every(
      ([key, value]) => live.metadata[map]?.[key] === value,
    ) && staleKeys(pair, map).length === 0;
  return (
    metadataFields.every(holds) &&
    !hasCapsuleReferences(live) &&
    // The digest of a copy is among its annotations, so a field that has left it shows there.
    (isCopy(desired) && !isFullyRendered(desired)
      ? contains(bodyOf(live), bodyOf(desired))
      : isSame(bodyOf(live), wantedBody(desired, live)))
  );
}

/**
 * The object to put in the live one's place before applying, where server-side apply alone would leave behind
 * what another tool, or a person, wrote. It is one write, so a Namespace never holds a mix of old and new rules.
 */
export function replacementFor(pair: DesiredAndLive): KubeObject | undefined {
  const {desired, live} = pair;
  // While a copy was unguarded, its owners could add anything to it.
  if (live && isCopy(desired) && (copyWriterOf(live) !== 'git' || (isRendered(desired) && !isRendered(live))))
    return takenOver(desired, live);
  if (!live || !(writerOf(desired) || writerOf(live))) return undefined;
  const body = wantedBody(desired, live);
  const othersWrote = (live.metadata.managedFields ?? [{}]).some(
    ({manager, operation, subresource}) =>
      !subresource && (manager !== fieldManager || operation !== 'Apply'),
  );
  const leftOver =
    metadataFields.some(map => staleKeys(pair, map).length > 0) ||
    (hasCapsuleReferences(live) && !pair.keepsCapsuleReferences);
  if (!leftOver && (!othersWrote || isSame(bodyOf(live), body))) return undefined;

  const {managedFields: _, ...metadata} = pair.keepsCapsuleReferences
    ? live.metadata
    : withoutCapsuleReferences(live.metadata);
  for (const map of metadataFields) {
    const merged: StringMap = {...metadata[map], ...desired.metadata[map]};
    for (const key of staleKeys(pair, map)) delete merged[key];
    metadata[map] = merged;
  }
  return {apiVersion: desired.apiVersion, kind: desired.kind, metadata, ...body};
}

/**
 * An object that becomes a copy of Git's keeps no owner, and a limit or a binding nothing else either. Whoever applied
 * it before would keep a field alive after Git has dropped it, so their fields become ours.
 */
function takenOver(desired: KubeObject, live: KubeObject): KubeObject {
  const isWhole = isWholeCopy(desired);
  const {
    ownerReferences: _owners,
    finalizers,
    managedFields = [],
    ...rest
  } = withoutCapsuleReferences(live.metadata);
  const appliers = managedFields.filter(({operation, subresource}) => operation === 'Apply' && !subresource);
  const applier = appliers.find(({manager}) => manager === fieldManager) ?? appliers[0];
  const metadata: ObjectMeta = {
    ...rest,
    ...(!isWhole && {finalizers}),
    managedFields: [
      ...managedFields.filter(entry => !appliers.includes(entry)),
      ...(applier ? [{...applier, manager: fieldManager}] : []),
    ],
  };
  for (const map of metadataFields) {
    const kept = Object.entries(live.metadata[map] ?? {}).filter(
      ([key]) => !isWhole && !key.startsWith(keyPrefix) && !capsuleMarks.includes(key),
    );
    metadata[map] = {...Object.fromEntries(kept), ...desired.metadata[map]};
  }
  return {apiVersion: desired.apiVersion, kind: desired.kind, metadata, ...bodyOf(isWhole ? desired : live)};
}

function bodyOf({apiVersion: _version, kind: _kind, metadata: _metadata, ...body}: KubeObject): object {
  return body;
}

/** Whether a sync leaves a binding's subjects to the owners. Those in a binding that was no slot of ours got past the guard. */
export function isStandingSlot(desired: KubeObject, live: KubeObject): boolean {
  return Boolean(desired.metadata.labels?.[labelKeys.slot]) && writerOf(live) === 'git';
}

function wantedBody(desired: KubeObject, live: KubeObject): object {
  if (!isFullyRendered(desired)) return bodyOf(live);
  return {
    status: live['status'],
    ...(isStandingSlot(desired, live) && {subjects: live['subjects']}),
    ...bodyOf(desired),
  };
}

/** Whether the server's answer to a dry run is the object as it stands. */
export function isUnaltered(live: KubeObject, result: KubeObject): boolean {
  const essence = ({
    metadata: {managedFields: _, resourceVersion: _version, ...metadata},
    ...rest
  }: KubeObject): object => ({metadata, ...rest});
  return isSame(essence(live), essence(result));
}

/** Whether the live object differs in a field that cannot be changed: a binding's role, a quota's scopes, or immutable data. */
export function needsRecreating(desired: KubeObject, live: KubeObject): boolean {
  if (!writerOf(desired) && !isCopy(desired)) return false;
  if (isCopy(desired) && isWholeCopy(desired) && !holdsNoData(desired))
    return (
      live['type'] !== desired['type'] ||
      (live['immutable'] === true && !isSame(bodyOf(live), bodyOf(desired)))
    );
  if (!isKind(desired, kinds.resourceQuota)) return !isSame(desired['roleRef'], live['roleRef']);
  const scopes = (quota: KubeObject): string[] =>
    sortedUnique((quota['spec'] as {scopes?: string[]} | undefined)?.scopes ?? []);
  return !isSame(scopes(desired), scopes(live));
}

export function lowersQuota({desired, live}: DesiredAndLive): boolean {
  if (!live || !isKind(desired, kinds.resourceQuota)) return false;
  return Object.entries(hardOf(desired)).some(
    ([name, value]) => (nanosOf(value) ?? 0n) < (nanosOf(hardOf(live)[name]) ?? 0n),
  );
}

/** The labels and annotations that kubectl, Argo CD and the like add to track the objects that they apply. */
export const trackingKey =
  /^(kubectl\.kubernetes\.io\/|meta\.helm\.sh\/|argocd\.argoproj\.io\/(tracking-id|installation-id|instance)$|app\.kubernetes\.io\/(instance|managed-by)$|\w+\.toolkit\.fluxcd\.io\/(name|namespace)$|kubernetes\.io\/metadata\.name$)/;

/** The labels or annotations that came from Git, whichever tool applied them, and are no longer rendered. */
export function staleKeys({desired, live, webhook}: DesiredAndLive, map: MetadataField): string[] {
  if (!live || !(writerOf(desired) || writerOf(live))) return [];
  const extra = Object.keys(live.metadata[map] ?? {}).filter(
    key => !Object.hasOwn(desired.metadata[map] ?? {}, key),
  );
  if (extra.length === 0) return extra;

  const listed = writerOf(live) === 'git' ? readList(live, `set-${map}`) : [];
  // The manager that set the marker is the tool that applied the object.
  const applied = (writerOf(live) === 'git' ? (live.metadata.managedFields ?? []) : []).filter(manager =>
    managesKey(manager, 'labels', labelKeys.managedBy),
  );
  // A tenant's Namespace lists the keys that Git set. After a restore from backup, one manager holds its owners' keys too.
  const listsAll = isKind(live, kinds.namespace) && readList(live, 'set-labels').length > 0;
  return extra.filter(key => {
    // Under Capsule, an owner could have written these.
    if (key.startsWith(liveKeyPrefix))
      return !webhook || !writerOf(desired) || !writerOf(live) || hasCapsuleReferences(live);
    if (key.startsWith(keyPrefix) || (isFullyRendered(desired) && capsuleMarks.includes(key))) return true;
    if (key === 'kubernetes.io/metadata.name') return false;
    return (
      listed.includes(key) ||
      (!trackingKey.test(key) &&
        (!listsAll || isReservedKey(key)) &&
        applied.some(manager => managesKey(manager, map, key)))
    );
  });
}

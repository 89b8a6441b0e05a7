// Copies as the cluster gets them.
import {builtInKind} from '../../kube/core/kinds.js';
import {groupKindOf, type KubeObject, type StringMap} from '../../kube/core/object.js';
import {type Diagnostic, errorAt} from '../../util/diagnostic.js';
import {groupBy} from '../../util/group-by.js';
import {quoted} from '../../util/text.js';
import {copyMark, isListedKind, kindRecordName, kindRecordRules, originOf} from '../format/copies.js';
import {jsonDigest} from '../format/digest.js';
import {annotationKeys, labelKeys, type Writer} from '../format/keys.js';
import {renderedMark} from '../format/ownership.js';
import {allCopies, bareCopy, copiesAndSamples, kindsOfCopies} from '../model/replication/copies.js';
import {splitCommaList} from '../model/resolve/context.js';
import type {Copy, Model} from '../model/types.js';
import type {Sourced} from '../source/objects.js';
import {argoKeys, tenantLabels, withPruneProtection} from './metadata.js';
import {clusterRole} from './rbac.js';
import {webhookCopies} from './webhook/replications.js';

const digests = new WeakMap<KubeObject, string>();

/** `tenant` is given for a copy in one of its namespaces. */
export function copyObject(copy: Copy, writer: Writer, tenant?: string): KubeObject {
  const {content, origin, isGuarded, isKept} = copy;
  const object = bareCopy(copy);
  const digest = digests.get(content) ?? jsonDigest(content);
  digests.set(content, digest);

  const labels: StringMap = {
    ...content.metadata.labels,
    ...(tenant !== undefined && tenantLabels(tenant, writer)),
  };
  labels[labelKeys.copy] = writer;
  if (isGuarded) labels[labelKeys.managedBy] = writer;
  else delete labels[labelKeys.managedBy];

  const annotations: StringMap = {
    ...content.metadata.annotations,
    [annotationKeys.copiedBy]: originOf(origin.value),
    [annotationKeys.copy]: copyMark(object),
    [annotationKeys.copyDigest]: digest,
    [annotationKeys.source]: origin.file,
    ...(isKept && {[annotationKeys.kept]: tenant === undefined ? 'true' : 'listed'}),
    ...(isGuarded && renderedMark(object)),
  };
  object.metadata = {
    ...object.metadata,
    labels,
    annotations: writer === 'git' ? withSyncOptions(copy, annotations) : annotations,
  };
  return object;
}

function withSyncOptions({content, isKept}: Copy, annotations: StringMap): StringMap {
  if (!builtInKind(content)) {
    // A failed dry run would stop Argo CD's whole sync, and with it every revocation.
    const options = [annotations[argoKeys.syncOptions], 'SkipDryRunOnMissingResource=true'];
    annotations[argoKeys.syncOptions] = splitCommaList(options.join()).join();
  }
  return isKept ? withPruneProtection(annotations) : annotations;
}

export function kindRecords(model: Model): KubeObject[] {
  const types = kindsOfCopies(copiesAndSamples(model)).filter(type => !isListedKind(type));
  if (types.length === 0) return [];
  const ofWebhook = new Set(kindsOfCopies(webhookCopies(model)).map(groupKindOf));
  return [...groupBy(types, groupKindOf)].map(([kind, versions]) =>
    clusterRole({name: kindRecordName(versions[0]!, !ofWebhook.has(kind))}, kindRecordRules(versions)),
  );
}

/** A copy may not stand in the place of a manifest. Two copies in one place are found when they are made. */
export function checkCopyNames(model: Model, rendered: KubeObject[]): Diagnostic[] {
  const {replications, others} = model.repository;
  if (replications.length === 0) return [];
  const placeOf = (object: KubeObject): string =>
    copyMark(
      builtInKind(object)?.namespaced === false
        ? {...object, metadata: {name: object.metadata.name}}
        : {...object, metadata: {...object.metadata, namespace: object.metadata.namespace || 'default'}},
    );
  const taken = new Map<string, Sourced<KubeObject> | undefined>([
    ...rendered.map(object => [placeOf(object), undefined] as const),
    ...others.map(source => [placeOf(source.value), source] as const),
  ]);
  const names = new Set([...rendered, ...others.map(({value}) => value)].map(({metadata}) => metadata.name));
  return allCopies(model).flatMap(copy => {
    const {content, namespace, origin, path} = copy;
    const place = names.has(content.metadata.name) && placeOf(bareCopy(copy));
    if (!place || !taken.has(place)) return [];
    const other = taken.get(place)?.locate(['metadata', 'name']);
    return errorAt(
      origin.locate(path),
      'duplicate-object',
      `${originOf(origin.value)} makes ${content.kind} ${quoted(content.metadata.name)}${namespace ? ` in namespace "${namespace}"` : ''}, which is also ${other ? `defined at ${other.file}:${other.line}` : 'one of the objects that are rendered'}`,
      'remove or rename one of the two',
    );
  });
}

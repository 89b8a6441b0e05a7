// What the webhook needs in order to make copies in self-service namespaces. It may hold Secrets, so it is stored in some.
import {isKind, kinds, kindsDefinedIn} from '../../../kube/core/kinds.js';
import {groupKindOf, type KubeObject, type TypeMeta} from '../../../kube/core/object.js';
import {type Diagnostic, startOf, warningAt} from '../../../util/diagnostic.js';
import {valueAt} from '../../../util/field-path.js';
import {withSortedKeys} from '../../../util/json.js';
import {quoted} from '../../../util/text.js';
import {originOf} from '../../format/copies.js';
import {jsonDigest} from '../../format/digest.js';
import {hookLabels} from '../../format/keys.js';
import {replicationsSecret, webhookNamespace} from '../../format/names.js';
import {copiesAndSamples, kindsOfCopies, runsPerNamespace} from '../../model/replication/copies.js';
import {Sources} from '../../model/replication/sources.js';
import {isTenantResource} from '../../model/replication/target.js';
import type {Copy, Model, Replication} from '../../model/types.js';
import type {Sourced} from '../../source/objects.js';

/** The part of the webhook's ConfigMap. */
export type CopiesConfig = {digest: string; secrets: number; kinds: TypeMeta[]};
/** `digest` covers the document and its sources. */
type Digested = Sourced<Replication> & {digest: string};
export type Replications = {replications: Digested[]; copySources: Sourced<KubeObject>[]};

type Stored = {[List in keyof Replications]: Omit<Replications[List][number], 'locate'>[]};

/** Encoded, and kept once more by a client-side apply, this still fits the 256 KiB of an object's annotations. */
const bytesInSecret = 128 * 1024;

/** Copies like those that a self-service namespace would get. */
function likelyCopies(model: Model): Copy[] {
  return copiesAndSamples(model).filter(({origin}) => runsPerNamespace(origin.value));
}

/** The copies that the webhook makes, as far as Git's namespaces show them. Those that it made stay while it is off. */
export function webhookCopies(model: Model): Copy[] {
  const {enabled, copySecrets} = model.settings.webhook;
  return likelyCopies(model).filter(({content}) => !enabled || copySecrets || !isKind(content, kinds.secret));
}

const byModel = new WeakMap<Model, Replications>();

/** The replications of the scope Namespace, and all that they could read. */
function replicationsFor(model: Model): Replications {
  const known = byModel.get(model);
  if (known) return known;
  const sources = new Sources(model);
  const namespacesBeside = new Map(
    model.tenants.flatMap(({namespaces}) => namespaces.map(({name}) => [name, namespaces])),
  );
  const sourcesOf = (value: Replication): Sourced<KubeObject>[] => {
    const home = value.metadata.namespace;
    const references = value.spec.resources.flatMap(({namespacedItems = [], context}) => [
      ...namespacedItems.map(reference => ({...reference, namespace: reference.namespace || home})),
      // The others look in the self-service namespace itself, where Git has nothing.
      ...(context?.resources ?? []).filter(
        reference => reference.namespace || sources.kindOf(reference)?.namespaced === false,
      ),
    ]);
    const isReadable = (source: Sourced<KubeObject>): boolean =>
      !isTenantResource(value) ||
      (namespacesBeside.get(home ?? '') ?? []).some(({name}) => name === sources.namespaceOf(source.value));
    return references.flatMap(reference => sources.mayFind(reference)).filter(isReadable);
  };
  const found: Sourced<KubeObject>[] = [];
  const replications = model.repository.replications
    .filter(({value}) => runsPerNamespace(value))
    .map(source => {
      // Those of the other scopes are not here to depend on.
      const value = {...source.value, spec: {...source.value.spec, dependsOn: undefined}};
      const own = sourcesOf(value);
      for (const each of own) found.push(each);
      return {...source, value, digest: jsonDigest([value, own.map(each => each.value)])};
    });
  // A definition says whether its kind has a namespace.
  const used = new Set(
    [...found.map(({value}) => value), ...kindsOfCopies(likelyCopies(model))].map(groupKindOf),
  );
  const definitions = model.repository.others.flatMap(source => {
    const [info] = kindsDefinedIn([source.value]);
    if (!info || !used.has(groupKindOf(info))) return [];
    const {apiVersion, kind, metadata} = source.value;
    const spec = {
      group: info.group,
      scope: info.namespaced ? 'Namespaced' : 'Cluster',
      names: {kind: info.kind, plural: info.resource},
      versions: [{name: info.version}],
    };
    return {...source, value: {apiVersion, kind, metadata: {name: metadata.name}, spec}};
  });
  const result = {replications, copySources: [...sources.inOrder(found), ...definitions]};
  byModel.set(model, result);
  return result;
}

/** Those that may concern a tenant, for which Git declares these namespaces. */
export function replicationsOfTenant(
  {replications}: Replications,
  namespaces: ReadonlySet<string>,
): Digested[] {
  return replications.filter(
    ({value}) => !isTenantResource(value) || namespaces.has(value.metadata.namespace ?? ''),
  );
}

/**
 * A sync writes a Tenant and the webhook's Secrets one after the other. By this digest the webhook waits for both, since
 * a new Tenant under an old selector could lose its copies, and a revoked binding come back.
 */
export function digestOfReplications(replications: Digested[]): string | undefined {
  return replications.length > 0 ? jsonDigest(replications.map(({digest}) => digest)) : undefined;
}

export function replicationsDigestFor(model: Model, namespaces: string[]): string | undefined {
  if (model.repository.replications.length === 0) return undefined;
  return digestOfReplications(replicationsOfTenant(replicationsFor(model), new Set(namespaces)));
}

export function encodeReplications(model: Model): {config: CopiesConfig; secrets: KubeObject[]} | undefined {
  const {replications, copySources} = replicationsFor(model);
  if (replications.length === 0) return undefined;
  const stored: Stored = {
    replications: replications.map(({value, file, digest}) => ({value, file, digest})),
    copySources: copySources.map(({value, file}) => ({value, file})),
  };
  const bytes = Buffer.from(JSON.stringify(withSortedKeys(stored)));
  const secrets = Array.from({length: Math.ceil(bytes.length / bytesInSecret)}, (_, index) => ({
    apiVersion: 'v1',
    kind: 'Secret',
    metadata: {
      name: replicationsSecret(index),
      namespace: webhookNamespace,
      labels: {[hookLabels.replications]: 'true'},
    },
    type: 'Opaque',
    data: {part: bytes.subarray(index * bytesInSecret, (index + 1) * bytesInSecret).toString('base64')},
  }));
  return {
    secrets,
    config: {digest: jsonDigest(stored), secrets: secrets.length, kinds: kindsOfCopies(webhookCopies(model))},
  };
}

/** Undefined until a sync has brought all the Secrets that belong to this configuration. */
export function decodeReplications(
  config: CopiesConfig,
  secretNamed: (name: string) => KubeObject | undefined,
): Replications | undefined {
  const parts = Array.from({length: config.secrets}, (_, index) =>
    Buffer.from(String(valueAt(secretNamed(replicationsSecret(index)), ['data', 'part']) ?? ''), 'base64'),
  );
  try {
    const stored = JSON.parse(Buffer.concat(parts).toString()) as Stored;
    if (jsonDigest(stored) !== config.digest) return undefined;
    const located = <T extends {file: string}>(each: T): T & Pick<Sourced<unknown>, 'locate'> => ({
      ...each,
      locate: () => startOf(each.file),
    });
    return {replications: stored.replications.map(located), copySources: stored.copySources.map(located)};
  } catch {
    return undefined;
  }
}

/** Rights on every Secret are an administrator's decision, so either answer must be written down. */
export function checkSecretCopies(model: Model): Diagnostic[] {
  const {enabled, copySecrets} = model.settings.webhook;
  const copy =
    enabled &&
    copySecrets === undefined &&
    likelyCopies(model).find(({content}) => isKind(content, kinds.secret));
  if (!copy) return [];
  return [
    warningAt(
      copy.origin.locate(copy.path),
      'secrets-not-copied',
      `self-service namespaces do not get the Secret ${quoted(copy.content.metadata.name)} of ${originOf(copy.origin.value)}, since the webhook has no rights on Secrets`,
      'copy an ExternalSecret instead, or set webhook.copySecrets in Settings: true lets the webhook read and write every Secret, and false accepts this',
    ),
  ];
}

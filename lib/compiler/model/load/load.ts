// From documents to a Repository: each one validated, converted and checked by itself.
import {basename} from 'node:path';
import {identityOf, type KubeObject} from '../../../kube/core/object.js';
import {type Diagnostic, errorAt, hasErrors} from '../../../util/diagnostic.js';
import type {FieldPath} from '../../../util/field-path.js';
import {compareText, quoted} from '../../../util/text.js';
import type {Sourced} from '../../source/objects.js';
import {isBuilt, readDocuments, type ReadOptions, stdinName} from '../../source/read.js';
import {settingsNames} from '../../source/walk.js';
import {type FieldDiagnostic, FieldReporter} from '../checks/field.js';
import {checkPassedObject} from '../checks/other-kinds.js';
import {supportCheck, type SupportCheck} from '../checks/support.js';
import {documentKindOf, documentKinds} from '../document-kinds.js';
import {replicationKinds} from '../field-table.js';
import type {
  CapsuleConfiguration,
  LoadedRepository,
  Replication,
  Settings,
  Tenant,
  TenantOwner,
} from '../types.js';
import {documentSchemaOf, isLeftOut, passesThrough} from './classify.js';
import {convert} from './convert.js';
import type {DocumentSchema} from './schemas.js';
import {asAuthored, asWritten} from './server-fields.js';
import {settingsOf} from './settings.js';
import {validateDocument} from './validate.js';

export type Loaded = {repository: LoadedRepository; diagnostics: Diagnostic[]};
export type RepositoryOptions = {
  kubeVersion?: string | undefined;
  /** What the cluster serves, each as `<group>/<version>/<Kind>`, if that is known. */
  apiVersions?: string[] | undefined;
};

type Document = Sourced<KubeObject>;
type LoadContext = {settings: Settings; checkSupport: SupportCheck; diagnostics: Diagnostic[]};

function tenantNamedBy(object: KubeObject): string | undefined {
  const name = Object.hasOwn(documentKinds, object.kind)
    ? documentKindOf(object).tenantOf?.(object)
    : undefined;
  // The document may not have been validated yet.
  return typeof name === 'string' ? name : undefined;
}

/** Adds the problems to the diagnostics, with their positions. Returns whether none is an error. */
function record(
  problems: FieldDiagnostic[],
  {value, file, locate}: Document,
  diagnostics: Diagnostic[],
): boolean {
  const tenant = tenantNamedBy(value);
  // In what Kustomize built, the position may not tell which object is meant.
  const which = isBuilt(file) ? `${value.kind} ${quoted(value.metadata.name)}: ` : '';
  const located = problems.map(problem => ({
    ...problem,
    at: locate(problem.at),
    message: which + problem.message,
    ...(tenant !== undefined && {tenant}),
  }));
  for (const diagnostic of located) diagnostics.push(diagnostic);
  return !hasErrors(located);
}

/** A Capsule object or a Namespace, unless it is invalid. */
function loadKnown(document: Document, schema: DocumentSchema, context: LoadContext): Document | undefined {
  const {settings, checkSupport, diagnostics} = context;
  let result: ReturnType<typeof validateDocument> = {flawed: []};
  let asWrittenAt = (path: FieldPath): FieldPath => path;
  const ofForm = FieldReporter.check([], at => {
    result = validateDocument(asAuthored(document.value), schema, at);
    if (!result.value || schema.kind === 'Namespace') return;
    checkSupport(result.value, at, schema.apiVersion.split('/')[1]);
    asWrittenAt = convert(result.value, at);
  });
  const isWellFormed = record(ofForm, document, diagnostics);
  const {value, flawed} = result;
  if (!value) return undefined;

  const loaded = {
    value,
    file: document.file,
    locate: (path: FieldPath) => document.locate(asWrittenAt(path)),
  };
  // Skip problems at a parent of a field that the schema refused: removing that field has most likely caused them.
  const followsFromError = ({at}: FieldDiagnostic): boolean =>
    flawed.some(path => asWrittenAt(at).every((key, depth) => key === path[depth]));
  const ofContent = FieldReporter.check([], at => documentKindOf(schema).check(value, at, settings)).filter(
    problem => !followsFromError(problem),
  );
  const isSound = record(ofContent, loaded, diagnostics);
  record(
    FieldReporter.check([], at => checkSupport(value, at)),
    loaded,
    diagnostics,
  );
  return isWellFormed && isSound ? loaded : undefined;
}

function loadOther(document: Document, {settings, diagnostics}: LoadContext): Document | undefined {
  let passes = false;
  const problems = FieldReporter.check([], at => {
    passes = passesThrough(document.value, settings, at);
    if (passes) checkPassedObject(document.value, at);
  });
  return record(problems, document, diagnostics) && passes
    ? {...document, value: asWritten(document.value)}
    : undefined;
}

function loadSettings(
  document: Document | undefined,
  {kubeVersion, apiVersions}: RepositoryOptions,
  diagnostics: Diagnostic[],
): Settings {
  const schema = document && documentSchemaOf(document.value);
  if (!schema) return settingsOf({}, kubeVersion, apiVersions);
  let spec: Partial<Settings> = {};
  const problems = FieldReporter.check([], at => {
    const {value} = validateDocument(asAuthored(document.value), schema, at);
    spec = value?.['spec'] ?? {};
    if (value) documentKinds.Settings.check(value, at);
    if (
      spec.ignore?.length &&
      ![...settingsNames, stdinName].includes(basename(document.file)) &&
      !isBuilt(document.file)
    ) {
      at.in('spec', 'ignore').warn(
        'no-effect',
        'it is read only from a file named capsule.yaml',
        'rename this file',
      );
    }
  });
  record(problems, document, diagnostics);
  return settingsOf(spec, kubeVersion, apiVersions);
}

/** Keeps the first definition of each object and reports the others. kubectl would silently take the last. */
function withoutDuplicates(documents: readonly Document[], diagnostics: Diagnostic[]): Document[] {
  const firsts = new Map<string, Document>();
  for (const document of documents) {
    const {kind, metadata} = document.value;
    const schema = documentSchemaOf(document.value);
    const isSingle = schema !== undefined && documentKindOf(schema).isSingle;
    const isClusterScoped = schema !== undefined && kind !== 'TenantResource';
    const identity = isSingle
      ? kind
      : isClusterScoped
        ? `${kind}/${metadata.name}`
        : identityOf(document.value);
    const first = firsts.get(identity);
    // Two objects that leave their names to the server are not the same object.
    if (!first || (!isSingle && metadata.name === '')) {
      firsts.set(first ? `${identity}#${firsts.size}` : identity, document);
      continue;
    }
    const path = ['metadata', 'name'];
    const {file, line} = first.locate(path);
    const what = isSingle
      ? `a repository has one ${kind}, and there is another`
      : `${kind} ${quoted(metadata.name)} is already defined`;
    const fix = isSingle ? 'merge the two' : 'merge the two, or rename one of them';
    const tenant = tenantNamedBy(document.value);
    diagnostics.push({
      ...errorAt(document.locate(path), 'duplicate-object', `${what} at ${file}:${line}`, fix),
      ...(tenant && {tenant}),
    });
  }
  return [...firsts.values()];
}

/** Validates and sorts documents, without changing them. One that has an error is reported and left out. */
export function repositoryOf(documents: readonly Document[], options: RepositoryOptions = {}): Loaded {
  const diagnostics: Diagnostic[] = [];
  const distinct = withoutDuplicates(documents, diagnostics);
  const settingsSource = distinct.find(({value}) => documentSchemaOf(value)?.kind === 'Settings');
  const settings = loadSettings(settingsSource, options, diagnostics);
  const checkSupport = supportCheck(settings, new Set(distinct.map(({value}) => value.kind)));
  const context = {settings, checkSupport, diagnostics};

  const lists: Record<string, Document[]> = {};
  for (const document of distinct) {
    const schema = documentSchemaOf(document.value);
    if (schema?.kind === 'Settings' || isLeftOut(document.value, settings)) continue;
    const loaded = schema ? loadKnown(document, schema, context) : loadOther(document, context);
    if (loaded) (lists[schema?.kind ?? 'other'] ??= []).push(loaded);
  }
  const sorted = <T extends KubeObject>(kind: string): Sourced<T>[] =>
    (lists[kind] ?? []).sort(
      ({value: a}, {value: b}) =>
        compareText(a.metadata.name, b.metadata.name) || compareText(identityOf(a), identityOf(b)),
    ) as Sourced<T>[];

  const repository = {
    settings,
    settingsSource,
    configuration: sorted<CapsuleConfiguration>('CapsuleConfiguration')[0],
    tenants: sorted<Tenant>('Tenant'),
    tenantOwners: sorted<TenantOwner>('TenantOwner'),
    namespaces: sorted('Namespace'),
    replications: replicationKinds.flatMap(kind => sorted<Replication>(kind)),
    others: sorted('other'),
  };
  return {repository, diagnostics};
}

/** Reads files, folders and standard input (`-`) as one repository. */
export async function loadRepository(
  paths: readonly string[],
  options: ReadOptions & RepositoryOptions,
): Promise<Loaded> {
  const read = await readDocuments(paths, options);
  const {repository, diagnostics} = repositoryOf(read.documents, options);
  return {repository, diagnostics: [...read.diagnostics, ...diagnostics]};
}

// The package's API. Every export here is promised to stay compatible.
import {Readable} from 'node:stream';
import type {CheckOptions, KubeObject, LoadOptions, RenderOptions, Report, Repository} from './api-types.js';
import {compile, type Compiled, type Output} from './compiler/compile.js';
import {partsOf} from './compiler/render/parts.js';
import {allObjects} from './compiler/render/render.js';
import {readStream} from './compiler/source/file.js';
import type {Documents} from './compiler/source/objects.js';
import {readDocuments} from './compiler/source/read.js';
import {checkManifests} from './features/check/check.js';
import {reportOf} from './features/check/report.js';
import {userNamed} from './kube/admission/review.js';
import {type Diagnostic, formatDiagnostic, hasErrors} from './util/diagnostic.js';
import {CannotTell, Refusal} from './util/errors.js';

export type * from './api-types.js';
export type {Diagnostic, Position} from './util/diagnostic.js';

const compilations = new WeakMap<Repository, Compiled>();

/**
 * Reads and checks a repository of tenants, as `kubectl capsule lint` does. Problems in the files are returned,
 * not thrown.
 *
 *     const repository = await load('tenants');
 *     for (const {at, message} of repository.diagnostics) console.error(`${at.file}:${at.line}: ${message}`);
 */
export async function load(
  paths: string | readonly string[],
  options: LoadOptions = {},
): Promise<Repository> {
  const compiled = await compile([paths].flat(), {...surroundings(paths), kubeVersion: options.kubeVersion});
  const tenants = (compiled.output?.model.tenants ?? []).map(({name, owners, namespaces}) => ({
    name,
    owners: owners.map(({kind, name, clusterRoles}) => ({kind, name, clusterRoles})),
    namespaces: namespaces.map(({name}) => name),
  }));
  const repository = plain({ok: compiled.output !== undefined, diagnostics: compiled.diagnostics, tenants});
  compilations.set(repository, compiled);
  return repository;
}

/**
 * The objects that `kubectl capsule render` prints, in its order. Throws if the repository has an error, since
 * whoever applies a partial result prunes the rest.
 *
 *     const objects = render(await load('tenants'), {tenants: ['solar']});
 */
export function render(repository: Repository, {shared, tenants}: RenderOptions = {}): KubeObject[] {
  return plain(allObjects(partsOf(outputOf(repository), {shared, tenant: tenants && [...tenants]})));
}

/**
 * Judges manifests as the API server would, as `kubectl capsule check` does. Each is an object, or the path of a
 * file or folder. A refusal is a result; input that cannot be read is thrown.
 *
 *     const {outcome, results} = await check(await load('tenants'), 'deploy', {namespace: 'solar-prod'});
 */
export async function check(
  repository: Repository,
  manifests: string | object | readonly (string | object)[],
  {namespace, as}: CheckOptions = {},
): Promise<Report> {
  const tenants = outputOf(repository);
  if (as && !as.user) throw new Refusal('`as` names no user', 'set `as.user`, or leave `as` out');
  const parts = await Promise.all([manifests].flat().map(readManifest));
  throwErrors(parts.flatMap(({diagnostics}) => diagnostics));
  const documents = parts.flatMap(part => part.documents);
  if (documents.length === 0) throw new CannotTell('found no Kubernetes object to check', 'check the paths');

  const user = as && userNamed(as.user, as.groups && [...as.groups]);
  return plain(
    reportOf(checkManifests({manifests: documents, old: [], clusterObjects: [], tenants, namespace, user})),
  );
}

/** An object goes through the reader too, so that it is held to what a file is. */
async function readManifest(manifest: string | object, index: number): Promise<Documents> {
  if (typeof manifest === 'string') return readDocuments([manifest], surroundings(manifest));
  const name = `<manifests[${index}]>`;
  const read = await readStream({path: name, file: name}, Readable.from([JSON.stringify(manifest, null, 2)]));
  // A folder may hold other YAML, but here a skipped object would pass for an allowed one.
  if (read.documents.length === 0 && !hasErrors(read.diagnostics))
    throw new Refusal(`${name} is no Kubernetes object`, 'give it an apiVersion, a kind and a name');
  return read;
}

/** Node opens standard input when it is first touched, which a library must not do unasked. */
function surroundings(paths: string | readonly string[]): {stdin: Readable; env: NodeJS.ProcessEnv} {
  return {stdin: [paths].flat().includes('-') ? process.stdin : Readable.from([]), env: process.env};
}

function outputOf(repository: Repository): Output {
  const compiled = compilations.get(repository);
  throwErrors(compiled?.diagnostics ?? []);
  if (!compiled?.output) throw new TypeError('expected the result of `await load(…)`');
  return compiled.output;
}

function throwErrors(diagnostics: readonly Diagnostic[]): void {
  if (!hasErrors(diagnostics)) return;
  const errors = diagnostics.filter(({severity}) => severity === 'error');
  throw new Refusal(errors.map(formatDiagnostic).join('').trimEnd());
}

/** A copy that shares nothing, since rendered objects share parts with each other and with the next result. */
function plain<T>(value: T): T {
  return JSON.parse(JSON.stringify(value)) as T;
}

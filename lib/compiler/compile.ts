// From files to objects, with every check on the way.
import {isPolicyOrBinding} from '../kube/core/kinds.js';
import type {KubeObject} from '../kube/core/object.js';
import {type Diagnostic, hasErrors} from '../util/diagnostic.js';
import type {Io} from '../util/io.js';
import {compareText} from '../util/text.js';
import {checkSlips} from './model/checks/slips.js';
import {type Loaded, loadRepository, type RepositoryOptions} from './model/load/load.js';
import {hasCheckedBody} from './model/replication/bodies.js';
import {copiesAndSamples, kindsOfCopies} from './model/replication/copies.js';
import {resolve} from './model/resolve/resolve.js';
import type {LoadedRepository, Model} from './model/types.js';
import {checkRendered} from './policies/check-rendered.js';
import {allObjects, type Rendering, renderModel} from './render/render.js';
import {checkWorkload} from './render/webhook/check-workload.js';

export type CompileOptions = Pick<Io, 'stdin' | 'env'> &
  Pick<LoadedRepository, 'liveDefaults'> &
  RepositoryOptions;
export type Output = Rendering & {
  model: Model;
  objects: KubeObject[];
  /** What it was compiled from. */ loaded: Loaded;
};

/** No output on any error, since Argo CD prunes what is missing. Diagnostics are in the order of the files. */
export type Compiled = {diagnostics: Diagnostic[]; output?: Output};

/** Diagnostics that say an object is missing. After an error they are skipped: it may be in the file that failed. */
const missingObjectCodes = new Set([
  'unknown-tenant',
  'no-namespaces',
  'no-owners',
  'promote-from-unknown',
  'promotion-off',
  'promotion-outside-tenant',
  'replication-outside-tenant',
  'source-missing',
  'unknown-dependency',
]);

export async function compile(paths: string[], options: CompileOptions): Promise<Compiled> {
  const loaded = await loadRepository(paths, options);
  if (loaded.repository.tenants.length === 0 && !hasErrors(loaded.diagnostics)) {
    loaded.diagnostics.push({
      severity: 'error',
      code: 'no-tenants',
      at: {file: paths[0] ?? '.', line: 1, column: 1},
      message: 'found no Tenant, and an empty result would prune every tenant from the cluster',
      fix: 'name the folder that holds your Tenants, or start one with "kubectl capsule init DIR"',
    });
  }
  return compileRepository({
    ...loaded,
    repository: {...loaded.repository, liveDefaults: options.liveDefaults},
  });
}

/** `compile` for a repository that is already loaded. This one may have no Tenant. */
export async function compileRepository(loaded: Loaded): Promise<Compiled> {
  const resolved = resolve(loaded.repository);
  // These sets hold undefined for an error that belongs to no tenant.
  const failedToLoad = tenantsWithErrors(loaded.diagnostics);
  const failed = new Set([...failedToLoad, ...tenantsWithErrors(resolved.diagnostics)]);
  const followsFromError = ({severity, code, tenant}: Diagnostic): boolean => {
    const causes = severity === 'error' ? failedToLoad : failed;
    return (
      missingObjectCodes.has(code) &&
      (failedToLoad.has(undefined) || (tenant ? causes.has(tenant) : causes.size > 0))
    );
  };
  const early = [
    ...loaded.diagnostics,
    ...resolved.diagnostics.filter(diagnostic => !followsFromError(diagnostic)),
  ];

  // The tenants with no error are still rendered, so that one run finds every problem.
  const model = {...resolved.model, tenants: resolved.model.tenants.filter(({name}) => !failed.has(name))};
  const {diagnostics: ofRendering, ...rendering} = renderModel(model, early);
  const objects = allObjects(rendering);

  const diagnostics = inFileOrder([
    ...early,
    ...ofRendering,
    ...checkWorkload(loaded.repository),
    ...checkSlips(loaded.repository),
    ...(await lintOtherObjects(model)),
    ...(hasErrors(ofRendering) ? [] : await checkRendered(model, objects)),
    ...(await lintPassedPolicies(loaded.repository)),
  ]);
  return hasErrors(diagnostics)
    ? {diagnostics}
    : {diagnostics, output: {model, ...rendering, objects, loaded}};
}

function tenantsWithErrors(diagnostics: readonly Diagnostic[]): Set<string | undefined> {
  return new Set(diagnostics.filter(({severity}) => severity === 'error').map(({tenant}) => tenant));
}

/** Most repositories have no such object, so they do not load Kubernetes' types. */
async function lintOtherObjects(model: Model): Promise<Diagnostic[]> {
  const copied = kindsOfCopies(copiesAndSamples(model));
  if (model.repository.others.length === 0 && copied.every(hasCheckedBody)) return [];
  const {checkCopiedObjects, checkPassedObjects} = await import('./model/checks/passed-objects.js');
  return [...checkPassedObjects(model.repository), ...checkCopiedObjects(model)];
}

async function lintPassedPolicies({others, settings}: LoadedRepository): Promise<Diagnostic[]> {
  if (!others.some(({value}) => isPolicyOrBinding(value))) return [];
  return (await import('../kube/admission/lint.js')).lintPolicies(others, settings.kubeMinor);
}

/** Drops duplicates: a Tenant's problem is found again for each of its namespaces. */
function inFileOrder(diagnostics: Diagnostic[]): Diagnostic[] {
  const keyOf = ({at, code, message}: Diagnostic): string =>
    `${at.file}:${at.line}:${at.column}:${code}:${message}`;
  return [...new Map(diagnostics.map(diagnostic => [keyOf(diagnostic), diagnostic])).values()].sort(
    ({at: a}, {at: b}) => compareText(a.file, b.file) || a.line - b.line || a.column - b.column,
  );
}

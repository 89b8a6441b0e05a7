import type {Diagnostic, Position} from '../../../util/diagnostic.js';
import type {FieldPath} from '../../../util/field-path.js';
import {withSortedKeys} from '../../../util/json.js';
import type {Sourced} from '../../source/objects.js';
import type {TenantSpec} from '../generated/types.js';
import type {Configuration, Settings, Tenant} from '../types.js';

/** A problem of the tenant in scope. A path in `at` is one of the Tenant. */
export type TenantProblem = Omit<Diagnostic, 'at' | 'tenant'> & {at: Position | FieldPath};

/** One tenant, and what resolving it needs at every step. */
export type TenantContext = {
  name: string;
  source: Sourced<Tenant>;
  /** With sorted keys, so that the order in the file never reaches the output. */
  spec: TenantSpec;
  settings: Settings;
  configuration: Configuration;
  /** Reports a problem once, however many namespaces it holds for. */
  report(problem: TenantProblem): void;
};

export function tenantContext(
  source: Sourced<Tenant>,
  settings: Settings,
  configuration: Configuration,
  diagnostics: Diagnostic[],
): TenantContext {
  const {name} = source.value.metadata;
  const said = new Set<string>();
  const report = (problem: TenantProblem): void => {
    const at = 'file' in problem.at ? problem.at : source.locate(problem.at);
    const key = `${at.file}:${at.line}:${at.column}:${problem.message}`;
    if (!said.has(key)) diagnostics.push({...problem, at, tenant: name});
    said.add(key);
  };
  return {name, source, spec: withSortedKeys(source.value.spec ?? {}), settings, configuration, report};
}

/** The items of a comma-separated annotation, each once. */
export function splitCommaList(annotation: string | undefined): string[] {
  return [...new Set((annotation ?? '').split(',').map(item => item.trim()))].filter(item => item !== '');
}

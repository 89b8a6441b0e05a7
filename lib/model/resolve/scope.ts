import type {Diagnostic, Position} from '../../diagnostic.js';
import {withSortedKeys} from '../../kube/sorted.js';
import type {TenantSpec} from '../generated/types.js';
import type {Configuration, FieldPath, Settings, Sourced, Tenant} from '../types.js';

/** A problem of the tenant in scope. A path in `at` is one of the Tenant. */
export type Problem = Omit<Diagnostic, 'at' | 'tenant'> & {at: Position | FieldPath};

/** One tenant, and what resolving it needs at every step. */
export type Scope = {
  name: string;
  source: Sourced<Tenant>;
  /** With sorted keys, so that the order in the file never reaches the output. */
  spec: TenantSpec;
  settings: Settings;
  configuration: Configuration;
  /** Says a thing once, however many namespaces it holds for. */
  report(problem: Problem): void;
};

export function scopeOf(
  source: Sourced<Tenant>,
  settings: Settings,
  configuration: Configuration,
  diagnostics: Diagnostic[],
): Scope {
  const {name} = source.value.metadata;
  const said = new Set<string>();
  const report = (problem: Problem): void => {
    const at = 'file' in problem.at ? problem.at : source.locate(problem.at);
    const key = `${at.file}:${at.line}:${at.column}:${problem.message}`;
    if (!said.has(key)) diagnostics.push({...problem, at, tenant: name});
    said.add(key);
  };
  return {name, source, spec: withSortedKeys(source.value.spec ?? {}), settings, configuration, report};
}

/** The items of a comma-separated annotation, each once. */
export function listIn(annotation: string | undefined): string[] {
  return [...new Set((annotation ?? '').split(',').map(item => item.trim()))].filter(item => item !== '');
}

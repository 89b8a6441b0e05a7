import {repositoryOf} from '../../lib/compiler/model/load/load.js';
import {parseObjects} from '../../lib/compiler/source/objects.js';

/** A v1beta2 Tenant whose spec is the given YAML, which starts on line 5. */
export function tenantYaml(spec: string, {version = 'v1beta2', metadata = '{name: solar}'} = {}) {
  const body = spec.replace(/^/gm, '  ');
  return `apiVersion: capsule.clastix.io/${version}\nkind: Tenant\nmetadata: ${metadata}\nspec:\n${body}\n`;
}

export function settingsYaml(spec: string) {
  return `apiVersion: capsule-gitops/v1\nkind: Settings\nspec: ${spec}\n`;
}

/** Loads YAML documents as the one file of a repository. */
export function loadYaml(...documents: string[]) {
  const read = parseObjects(documents.join('\n---\n'), 'capsule.yaml');
  const {repository, diagnostics} = repositoryOf(read.documents);
  return {repository, diagnostics: [...read.diagnostics, ...diagnostics]};
}

import {groupOf, type KubeObject} from '../../kube/core/object.js';
import {type Diagnostic, errorAt, hasErrors, type Position, warningAt} from '../../util/diagnostic.js';
import type {FieldPath} from '../../util/field-path.js';
import {isRecord} from '../../util/json.js';
import {nearest} from '../../util/spelling.js';
import {quoted} from '../../util/text.js';
import {limits} from './limits.js';
import {parseYaml, type YamlDocument} from './yaml.js';

export type Documents = {documents: Sourced<KubeObject>[]; diagnostics: Diagnostic[]};

const header = ['apiVersion', 'kind', 'metadata'];

/** Tools whose own files are laid out like Kubernetes objects, though no cluster serves them. */
const toolGroups =
  /^(?:k3d\.io|kind\.x-k8s\.io|kubeadm\.k8s\.io|audit\.k8s\.io|eksctl\.io|skaffold|backstage\.io|.+\.config\.k8s\.io)$/;

/** Whether it is meant as a Kubernetes object, however badly written. Skipping one could prune a tenant. */
function meantAsObject(value: unknown): boolean {
  if (Array.isArray(value)) return value.some(meantAsObject);
  if (!isRecord(value)) return false;
  const {apiVersion, kind} = value;
  if (typeof apiVersion === 'string' && typeof kind === 'string') {
    return !toolGroups.test(groupOf(apiVersion)) && !(apiVersion === 'v1' && kind === 'Config');
  }
  const fields = new Set(Object.keys(value).map(key => nearest(key, [...header, 'spec'])));
  fields.delete(undefined);
  const namesCapsule = (field: unknown): boolean =>
    typeof field === 'string' && /^capsule(?:\.clastix\.io|-gitops)\/v\d/.test(field);
  return fields.size >= 2 || kind === 'Tenant' || Object.values(value).some(namesCapsule);
}

function headerProblem({value, locate}: YamlDocument): Diagnostic | undefined {
  if (!isRecord(value)) {
    const fix = 'write each object as a document of its own, with --- lines between them';
    return errorAt(locate([]), 'not-an-object', 'this is not a Kubernetes object', fix);
  }
  const optional = value['kind'] === 'Settings' ? ['metadata'] : [];
  for (const field of header) {
    const given = value[field];
    if (field === 'metadata' ? isRecord(given) : typeof given === 'string' && given !== '') continue;
    if (optional.includes(field) && (given ?? undefined) === undefined) continue;
    const slip = Object.keys(value).find(key => key !== field && nearest(key, header) === field);
    if (slip)
      return errorAt(locate([slip]), 'unknown-field', `unknown field ${quoted(slip)}`, `write ${field}`);
    if (field === 'metadata' && given === null) {
      return errorAt(
        locate([field]),
        'missing-field',
        'metadata is empty',
        'indent name and its other fields under it',
      );
    }
    const fix = `${field === 'metadata' ? 'add metadata.name' : `set ${field}`}, or list the file under ignore in Settings`;
    return errorAt(locate([field]), 'missing-field', `this object has no ${field}`, fix);
  }

  const {name, generateName} = (value['metadata'] ?? {}) as Record<string, unknown>;
  if (optional.length > 0 || (typeof name === 'string' && name !== '') || (!name && generateName))
    return undefined;
  const at = locate(['metadata', 'name']);
  return typeof name === 'number' || typeof name === 'boolean'
    ? errorAt(at, 'wrong-type', `metadata.name is read as the ${typeof name} ${name}`, 'quote it')
    : errorAt(at, 'missing-field', 'this object has no name', 'set metadata.name');
}

function unwrap(document: YamlDocument): YamlDocument[] {
  const {value, locate} = document;
  if (!isRecord(value) || typeof value['kind'] !== 'string' || !value['kind'].endsWith('List'))
    return [document];
  const items = 'items' in value ? (value['items'] ?? []) : undefined;
  if (!Array.isArray(items)) return [document];

  // The API server leaves the kind out of the items of a typed list.
  const kind = value['kind'].slice(0, -'List'.length);
  return items.flatMap((item: unknown, index) =>
    unwrap({
      value: kind && isRecord(item) ? {apiVersion: value['apiVersion'], kind, ...item} : item,
      locate: path => locate(['items', index, ...path]),
    }),
  );
}

/**
 * The Kubernetes objects in a text, with Lists unwrapped. `shown` names the file in messages and `file` in
 * the output. An object with only a `generateName`, and Settings with no metadata, get an empty name.
 */
export function parseObjects(text: string, shown: string, file = shown, lastKeyWins = false): Documents {
  const {documents: parsed, diagnostics} = parseYaml(text, shown, lastKeyWins);
  const documents: Sourced<KubeObject>[] = [];
  if (!parsed.some(({value}) => meantAsObject(value))) {
    // A dot-file is nearly always the configuration of some other tool.
    if (parsed[0] && diagnostics.length === 0 && !/(?:^|\/)\.[^/]*$/.test(file)) {
      const fix = 'list the file under ignore in Settings';
      diagnostics.push(
        warningAt(parsed[0].locate([]), 'not-kubernetes', 'skipped: this is no Kubernetes object', fix),
      );
    }
    return {documents, diagnostics};
  }

  for (const document of parsed.flatMap(unwrap)) {
    if (diagnostics.length >= limits.errors && hasErrors(diagnostics)) break;
    // Beside real objects it may be the lower half of one, cut off by a stray separator.
    const problem = meantAsObject(document.value)
      ? headerProblem(document)
      : errorAt(
          document.locate([]),
          'not-an-object',
          'this document is no Kubernetes object, though others in the file are',
          'remove the --- above it if it belongs to the object before, or move it to another file',
        );
    if (problem) diagnostics.push(problem);
    else {
      const value = document.value as KubeObject;
      value.metadata ??= {name: ''};
      value.metadata.name ??= '';
      documents.push({value, file, locate: document.locate});
    }
  }
  return {documents, diagnostics};
}

/** An object that remembers where it was written. */
export type Sourced<T> = {
  value: T;
  /** Relative to the folder that was read, with forward slashes: the same on every machine, so fit for output. */
  file: string;
  /** Where a field stands, or its nearest ancestor that does. Paths are those of `value`, after conversion. */
  locate(path: FieldPath): Position;
};

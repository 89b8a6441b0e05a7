import {existsSync, readdirSync} from 'node:fs';
import {dirname, extname, join, relative, resolve, sep} from 'node:path';
import {isScalar, isSeq, type ParsedNode} from 'yaml';
import {pathWithin} from '../../compiler/source/git.js';
import type {Sourced} from '../../compiler/source/objects.js';
import {kustomizationNames, manifestName, settingsNames} from '../../compiler/source/walk.js';
import type {KubeObject} from '../../kube/core/object.js';
import {Refusal} from '../../util/errors.js';
import type {FieldPath} from '../../util/field-path.js';
import {yamlDocument} from '../../util/yaml-writer.js';
import type {Draft} from './draft.js';
import {
  appendItem,
  childNode,
  type FieldLocation,
  newlineOf,
  parseRoots,
  removeField,
  type Scalar,
  setField,
} from './splice.js';

/** The text of one object, or of a Kustomize patch for it. */
export type Manifest = {
  /** As written, before any conversion. */
  apiVersion: string;
  has(path: FieldPath): boolean;
  set(path: FieldPath, value: Scalar): void;
  /** Takes `labels` or `annotations` along with their last key. */
  remove(path: FieldPath): void;
};

/** One way to make an edit. */
export type Attempt = () => void;

/**
 * The ways to apply `change` to an object. A plain file gives one. Under Kustomize a resource and its patches
 * all spell the object, and only a build shows which has the last word: each is tried alone, then all at once.
 */
export function changeManifest(
  draft: Draft,
  source: Sourced<KubeObject>,
  change: (manifest: Manifest) => void,
): Attempt[] {
  const {kind, metadata} = source.value;
  const file = fileOf(source);
  const kustomization = kustomizationsOver(draft, file).at(0);
  const files = kustomization ? yamlFilesIn(dirname(kustomization)) : [file];
  const manifests = files.flatMap(candidate => manifestsIn(draft, candidate, source.value));
  if (manifests.length === 0) {
    throw kustomization
      ? new Refusal(
          `no file under ${dirname(kustomization)} spells out ${kind} "${metadata.name}": Kustomize takes it from a base elsewhere, or renames or generates it`,
          'name the base with --git to change it for every overlay, or add a patch for it to this overlay',
        )
      : new Refusal(
          `cannot tell where ${file} spells out ${kind} "${metadata.name}"`,
          'make this change by hand',
        );
  }
  const groups = manifests.length > 1 ? [...manifests.map(manifest => [manifest]), manifests] : [manifests];
  return groups.map(group => () => group.forEach(change));
}

/** Adds an object where its neighbour is: in the same file if that holds several documents, else beside it. */
export function addManifest(draft: Draft, object: KubeObject, neighbour: Sourced<KubeObject>): Attempt {
  const file = fileOf(neighbour);
  const inside = pathWithin(draft.folder, file) !== undefined && existsSync(file);
  const beside = inside ? draft.read(file) : '';
  const isJson = inside && extname(file) === '.json';
  const printed = isJson ? `${JSON.stringify(object, null, 2)}\n` : yamlDocument(object);
  const text = printed.replaceAll('\n', newlineOf(beside));

  if (!isJson && parseRoots(beside).filter(root => childNode(root, 'kind')).length > 1) {
    const newline = newlineOf(beside);
    const ending = beside.endsWith('\n') ? '' : newline;
    const separator = /^---\s*$(?![^])/m.test(beside) ? '' : `---${newline}`;
    return () => draft.edit(file, old => old + ending + separator + text);
  }

  const {kind, metadata} = object;
  const stem = [kind.toLowerCase(), metadata.namespace, metadata.name].filter(Boolean).join('-');
  return createFile(
    draft,
    freeName(draft, inside ? dirname(file) : draft.folder, stem, isJson ? '.json' : '.yaml'),
    text,
  );
}

/** Adds an object in a YAML file of its own. */
export function addFile(draft: Draft, object: KubeObject, folder: string, stem: string): Attempt {
  // A file of one of these names is not read as a manifest.
  const isSpecial = [...kustomizationNames, ...settingsNames].includes(`${stem}.yaml`);
  const name = isSpecial ? `${object.kind.toLowerCase()}-${stem}` : stem;
  return createFile(draft, freeName(draft, folder, name, '.yaml'), yamlDocument(object));
}

/** Also lists the file in the kustomization over it, if there is one. */
function createFile(draft: Draft, added: string, text: string): Attempt {
  const kustomization = kustomizationsOver(draft, added).at(-1);
  return () => {
    draft.create(added, text);
    if (!kustomization) return;
    const resource = relative(dirname(kustomization), added).replaceAll(sep, '/');
    draft.edit(kustomization, old => {
      if (isSeq(childNode(parseRoots(old)[0], 'resources')))
        return appendItem(old, {document: 0, path: ['resources']}, resource);
      throw new Refusal(
        `${kustomization} has no list of resources to add ${resource} to`,
        'add "resources: []" to it',
      );
    });
  };
}

function fileOf(source: Sourced<unknown>): string {
  return resolve(source.locate([]).file);
}

function freeName(draft: Draft, folder: string, name: string, extension: string): string {
  // A file name holds 255 bytes, and an object's name nearly as many.
  const stem = name.slice(0, 200);
  for (let count = 1; ; count++) {
    const file = join(folder, `${stem}${count === 1 ? '' : `-${count}`}${extension}`);
    if (!draft.has(file)) return file;
  }
}

/** The kustomization files in the folders from the draft's down to that of `file`. */
function kustomizationsOver(draft: Draft, file: string): string[] {
  const steps = (pathWithin(draft.folder, dirname(file)) ?? '.').split('/').filter(step => step !== '.');
  return [draft.folder, ...steps.map((_, index) => join(draft.folder, ...steps.slice(0, index + 1)))].flatMap(
    folder => kustomizationNames.map(name => join(folder, name)).filter(existsSync),
  );
}

function yamlFilesIn(folder: string): string[] {
  return readdirSync(folder, {withFileTypes: true})
    .flatMap(entry => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return yamlFilesIn(path);
      return entry.isFile() && manifestName.test(entry.name) ? [path] : [];
    })
    .sort();
}

function manifestsIn(draft: Draft, file: string, {kind, metadata}: KubeObject): Manifest[] {
  const objects = parseRoots(draft.read(file)).flatMap((root, document) =>
    objectsIn(root, {document, path: []}),
  );
  return objects
    .filter(({node}) => textAt(node, 'metadata', 'name') === metadata.name)
    .filter(({node, inherited}) => (textAt(node, 'kind') ?? inherited?.kind) === kind)
    .filter(
      ({node}) =>
        !metadata.namespace ||
        (textAt(node, 'metadata', 'namespace') ?? metadata.namespace) === metadata.namespace,
    )
    .map(({node, location, inherited}) => {
      const at = (path: FieldPath): FieldLocation => ({...location, path: [...location.path, ...path]});
      return {
        apiVersion: textAt(node, 'apiVersion') ?? inherited?.apiVersion ?? '',
        has: path => path.reduce(childNode, node) !== undefined,
        set: (path, value) => draft.edit(file, text => setField(text, at(path), value)),
        remove: path => draft.edit(file, text => removeField(text, at(path), {prune: true})),
      };
    });
}

type ManifestNode = ParsedNode | null | undefined;
type FoundManifest = {
  node: ManifestNode;
  location: FieldLocation;
  inherited?: {apiVersion?: string; kind?: string};
};

/** The object itself, or the items of a List. Those of a `TenantList` may leave their kind to it. */
function objectsIn(
  node: ManifestNode,
  location: FieldLocation,
  inherited?: FoundManifest['inherited'],
): FoundManifest[] {
  const items = childNode(node, 'items');
  const kind = textAt(node, 'kind');
  if (!kind?.endsWith('List') || !isSeq(items)) return [{node, location, inherited}];
  const handedDown = {apiVersion: textAt(node, 'apiVersion'), kind: kind.replace(/List$/, '')};
  return items.items.flatMap((item, index) =>
    objectsIn(item, {...location, path: [...location.path, 'items', index]}, handedDown),
  );
}

function textAt(node: ManifestNode, ...path: string[]): string | undefined {
  const found = path.reduce(childNode, node);
  return isScalar(found) ? found.source : undefined;
}

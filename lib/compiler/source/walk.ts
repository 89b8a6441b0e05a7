import {existsSync, readdirSync, readlinkSync, realpathSync, statSync} from 'node:fs';
import {basename, dirname, extname, isAbsolute, join, posix, relative, sep} from 'node:path';
import picomatch from 'picomatch';
import {type Diagnostic, errorAt, startOf} from '../../util/diagnostic.js';
import {isRecord} from '../../util/json.js';
import {shellWord} from '../../util/terminal.js';
import {compareText} from '../../util/text.js';
import {type InputFile, readFile, unreadable} from './file.js';

/** Something to read: a file, or the kustomization of a folder. */
export type WalkEntry = InputFile & {type: 'file' | 'kustomization'};

/** Whether a path is to be left out. */
export type Ignore = (path: string) => boolean;

export const kustomizationNames = ['kustomization.yaml', 'kustomization.yml', 'Kustomization'];
export const settingsNames = ['capsule.yaml', 'capsule.yml', 'capsule.json'];

export const manifestName = /\.(?:ya?ml|json)$/i;
/** Argo CD's overrides, macOS's resource forks and Emacs's locks. */
const litter = /^\.(?:argocd-source.*\.yaml$|[_#])/;

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

export function ignoring(globs: readonly string[], folder: string): Ignore {
  const matches = picomatch(globs.map(glob => glob.replace(/^\/|\/$/g, '')).filter(Boolean), {dot: true});
  return path => isInside(folder, path) && matches(relative(folder, path).replaceAll(sep, '/'));
}

/** What a Settings file says to ignore. Its faults are reported when it is read with the others. */
export function ignoredBy(path: string): Ignore[] {
  if (!settingsNames.includes(basename(path)) || !existsSync(path) || !statSync(path).isFile()) return [];
  return readFile({path, file: path}).documents.flatMap(({value: {kind, spec}}) => {
    const globs = kind === 'Settings' && isRecord(spec) ? spec['ignore'] : undefined;
    if (!Array.isArray(globs)) return [];
    return ignoring(
      globs.filter(glob => typeof glob === 'string' && glob.length <= 1000),
      dirname(path),
    );
  });
}

/** The Git work tree that holds a folder, or else what Argo CD has sent of it, or else the folder. */
function repositoryAround(folder: string, sourcePath: string): string {
  for (let at = folder; ; at = dirname(at)) {
    if (existsSync(join(at, '.git'))) return at;
    if (at === dirname(at)) return sentAround(folder, sourcePath);
  }
}

/** Argo CD may send the sidecar one subtree with no `.git`. The folders in it that lead here end the Application's path. */
function sentAround(folder: string, sourcePath: string): string {
  let top = folder;
  for (const name of posix.normalize(sourcePath).split('/').filter(Boolean).reverse()) {
    if (basename(top) !== name) break;
    top = dirname(top);
  }
  return top;
}

const notSent =
  'Argo CD sends the plugin only a part of the repository if argocd.argoproj.io/manifest-generate-paths or --plugin-tar-exclude says so: add the target of the link there, or put a copy in its place';

/**
 * Lists what to read under a folder, in the same order on every machine. `seen` holds real paths.
 * `sourcePath` is the folder's path in its repository, if Argo CD runs us.
 */
export function walk(
  root: string,
  ignores: Ignore[],
  seen: Set<string>,
  sourcePath?: string,
): {found: WalkEntry[]; diagnostics: Diagnostic[]} {
  const found: WalkEntry[] = [];
  const diagnostics: Diagnostic[] = [];
  const realRoot = realpathSync(root);
  const repository = repositoryAround(realRoot, sourcePath ?? '');
  const refuse = (path: string, code: string, message: string, fix: string): void =>
    void diagnostics.push(errorAt(startOf(path), code, message, fix));
  const isNew = (real: string): boolean => !seen.has(real) && Boolean(seen.add(real));

  // Links wait until the end, so that a file which is also there by its own name goes by that name.
  const links: (() => void)[] = [];

  function visitLink(input: InputFile, parents: string[], inherited: Ignore[]): void {
    const {path} = input;
    if (!existsSync(path) && extname(path) !== '' && !manifestName.test(path)) return;
    if (sourcePath !== undefined && !statSync(path, {throwIfNoEntry: false}))
      return refuse(
        path,
        'unreadable',
        `the target of this link, ${readlinkSync(path)}, is not there`,
        notSent,
      );
    const target = statSync(path);
    if (!target.isDirectory() && !manifestName.test(path)) return;
    const real = realpathSync(path);
    if (parents.some(parent => isInside(real, parent))) {
      refuse(path, 'symlink', 'this link leads round in a loop', 'remove the link');
    } else if (!isInside(repository, real)) {
      refuse(
        path,
        'symlink',
        'this link leads out of the repository',
        sourcePath === undefined ? 'put a copy in its place' : notSent,
      );
    } else if (target.isDirectory()) visitFolder(input, [...parents, real], inherited);
    else visitFile(input, real, target.isFile());
  }

  function visitFile(input: InputFile, real: string, ordinary: boolean): void {
    if (!ordinary) refuse(input.path, 'unreadable', 'this is not an ordinary file', 'remove it');
    else if (isNew(real)) found.push({...input, type: 'file'});
  }

  function visitFolder(folder: InputFile, parents: string[], inherited: Ignore[]): void {
    const real = parents.at(-1) ?? realRoot;
    if (!isNew(real)) return;
    const entries = readdirSync(folder.path, {withFileTypes: true}).sort((a, b) =>
      compareText(a.name, b.name),
    );
    const inputOf = (name: string): InputFile => ({
      path: join(folder.path, name),
      file: posix.join(folder.file, name),
    });
    const own = entries.filter(({name}) => settingsNames.includes(name));
    const active = [...inherited, ...own.flatMap(({name}) => ignoredBy(inputOf(name).path))];
    const kept = entries.filter(({name}) => !active.some(ignores => ignores(inputOf(name).path)));

    const kustomization = kept.find(({name}) => kustomizationNames.includes(name));
    if (kustomization) found.push({...inputOf(kustomization.name), type: 'kustomization'});
    else if (kept.some(({name}) => name === 'Chart.yaml')) {
      const fix = `pipe it in: helm template ${shellWord(folder.path)} | kubectl capsule render -\nor list the folder under ignore in Settings`;
      return refuse(inputOf('Chart.yaml').path, 'helm-chart', 'this folder is a Helm chart', fix);
    }

    // Kustomize says what its folder holds, but knows nothing of Settings.
    for (const entry of kustomization ? own : kept) {
      const {name} = entry;
      const input = inputOf(name);
      if (name.startsWith('.') && (litter.test(name) || entry.isDirectory() || !manifestName.test(name)))
        continue;
      if (entry.isSymbolicLink()) links.push(() => guarded(input, () => visitLink(input, parents, active)));
      else if (entry.isDirectory())
        guarded(input, () => visitFolder(input, [...parents, join(real, name)], active));
      else if (manifestName.test(name)) visitFile(input, join(real, name), entry.isFile());
    }
  }

  function guarded({path}: InputFile, visit: () => void): void {
    try {
      visit();
    } catch (error) {
      diagnostics.push(unreadable(path, error));
    }
  }

  const top = {path: root, file: ''};
  guarded(top, () => visitFolder(top, [realRoot], ignores));
  for (const visit of links) visit();
  return {found, diagnostics};
}

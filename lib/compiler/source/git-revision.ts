import {existsSync, lstatSync, mkdirSync, mkdtempSync, readlinkSync, realpathSync, rmSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {basename, join, posix, relative, sep} from 'node:path';
import type {Diagnostic} from '../../util/diagnostic.js';
import {CannotTell, UserError} from '../../util/errors.js';
import {askGit, type Checkout, findCommit, git} from './git.js';
import {resolveReference, textsInKustomization} from './references.js';
import {kustomizationNames} from './walk.js';

/** The files of one commit in a temporary folder, with an index of their own. The checkout is not touched. */
export type Revision = {
  commit: string;
  root: string;
  /** Runs Git on this folder and its index. */
  git(args: string[], input?: string): Promise<string>;
  /** Replaces the temporary `root` with the revision's label in a message. */
  relocate(diagnostic: Diagnostic): Diagnostic;
};

const linkMode = '120000';
const submoduleMode = '160000';

type Entry = {mode: string; id: string; path: string};

type RevisionRequest = {
  commit: string;
  /** From the root of the checkout. */
  paths: string[];
  /** What stands before a file's path in messages, since the temporary folder means nothing to a reader. */
  label: string;
};

/** Calls `use` with a temporary copy of the files that `paths` need at `commit`. */
export async function withRevision<T>(
  checkout: Checkout,
  {commit, paths, label}: RevisionRequest,
  use: (revision: Revision) => Promise<T>,
): Promise<T> {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'capsule-git-')));
  const root = join(scratch, 'tree');
  const spellings = [relative('.', root), root].sort((a, b) => b.length - a.length);
  const rename = (text: string): string =>
    spellings.reduce(
      (result, folder) => result.replaceAll(folder + sep, () => label).replaceAll(folder, () => `${label}.`),
      text,
    );
  const relocate: Revision['relocate'] = ({at: {file, line, column}, message, fix, ...rest}) => ({
    ...rest,
    at: {file: rename(file), line, column},
    message: rename(message),
    fix: rename(fix),
  });
  try {
    return await use({commit, root, relocate, git: await extract(checkout, commit, paths, root, scratch)});
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw Object.assign(error, {message: rename(error.message), fix: error.fix && rename(error.fix)});
  } finally {
    rmSync(scratch, {recursive: true, force: true});
  }
}

// `git archive` would be shorter, but it obeys export-ignore and so could hide a tenant.
async function extract(
  checkout: Checkout,
  commit: string,
  paths: string[],
  root: string,
  scratch: string,
): Promise<Revision['git']> {
  // The reader follows a link only as far as the folder that holds a `.git`.
  mkdirSync(join(root, '.git'), {recursive: true});
  const env = {
    GIT_DIR: (await git(checkout, ['rev-parse', '--absolute-git-dir'])).replace(/\n$/, ''),
    GIT_WORK_TREE: root,
    GIT_INDEX_FILE: join(mkdtempSync(join(scratch, 'index-')), 'index'),
  };
  const plainIndex = ['sparseCheckout', 'splitIndex', 'fsmonitor'].flatMap(key => ['-c', `core.${key}=`]);
  const run: Revision['git'] = (args, input) =>
    git(checkout, [...plainIndex, ...args], {env, input, cwd: root});

  await run(['read-tree', '--no-recurse-submodules', commit]);
  const entries = (await run(['ls-files', '--stage', '-z']))
    .split('\0')
    .slice(0, -1)
    .map(line => {
      const [mode = '', id = ''] = line.split(' ', 2);
      return {mode, id, path: line.slice(line.indexOf('\t') + 1)};
    });

  const under = (roots: string[]): Entry[] =>
    entries.filter(entry => roots.some(root => contains(root, entry.path) || contains(entry.path, root)));
  const isPartial =
    (await askGit(checkout, [
      'config',
      '--get-regexp',
      String.raw`^remote\..*\.promisor$|^extensions\.partialclone$`,
    ])) !== undefined;

  // Only `paths` are copied, then whatever their links and Kustomize bases lead to, and so on.
  const named = under(paths);
  const wanted = new Set<Entry>();
  for (let roots = paths; roots.length > 0;) {
    const fresh = under(roots).filter(entry => !wanted.has(entry));
    if (fresh.length === 0) break;
    for (const entry of fresh) wanted.add(entry);
    if (isPartial) await fetchAtOnce(run, commit, roots);
    await run(['checkout-index', '--force', '-z', '--stdin'], fresh.map(({path}) => `${path}\0`).join(''));
    const reached = new Set(fresh.flatMap(entry => referencesOf(entry, root)));
    // What lies in a folder that has just been copied needs no second look.
    const copied = roots;
    roots = [...reached].filter(path => !copied.some(folder => contains(folder, path)));
  }

  for (const entry of [...wanted].filter(({mode}) => mode === submoduleMode)) {
    const submodule = {...checkout, root: join(checkout.root, entry.path)};
    if (existsSync(join(submodule.root, '.git')) && (await findCommit(submodule, entry.id)))
      await extract(submodule, entry.id, ['.'], join(root, entry.path), scratch);
    else if (named.includes(entry))
      throw new CannotTell(
        `the submodule ${entry.path} lacks commit ${entry.id}, so its files cannot be read`,
        'run "git submodule update --init", and "git fetch" inside it',
      );
  }
  return run;
}

function referencesOf({mode, path}: Entry, root: string): string[] {
  const file = join(root, path);
  const folder = posix.dirname(path);
  const resolved = (texts: string[]): string[] => texts.flatMap(text => resolveReference(folder, text) ?? []);
  // Where Git makes no links, it writes a plain file, which the reader does not follow either.
  const link =
    mode === linkMode && lstatSync(file).isSymbolicLink() ? resolved([readlinkSync(file)]) : undefined;
  if (!kustomizationNames.includes(basename(path))) return link ?? [];
  // A kustomization that is a link names its paths from here, and its text has not been copied yet.
  const texts = link ? undefined : textsInKustomization(file);
  return texts ? resolved(texts) : ['.'];
}

/** `checkout-index` would ask the remote for each missing file by itself, where a diff asks for all in one go. */
async function fetchAtOnce(run: Revision['git'], commit: string, paths: string[]): Promise<void> {
  const empty = (await run(['hash-object', '-t', 'tree', '/dev/null'])).trim();
  await run(['--literal-pathspecs', 'diff-tree', '-r', '--shortstat', empty, commit, '--', ...paths]);
}

function contains(folder: string, path: string): boolean {
  return folder === '.' || path === folder || path.startsWith(`${folder}/`);
}

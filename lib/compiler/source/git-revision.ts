import {existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {basename, join, relative, sep} from 'node:path';
import type {Diagnostic} from '../../util/diagnostic.js';
import {CannotTell, UserError} from '../../util/errors.js';
import {type Checkout, findCommit, git} from './git.js';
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

  const named = entries.filter(entry =>
    paths.some(path => contains(path, entry.path) || contains(entry.path, path)),
  );
  // A link or a Kustomize base may lead anywhere, so it needs the whole repository. Otherwise only `paths` are copied.
  const reachesOut = named.some(
    ({mode, path}) => mode === linkMode || kustomizationNames.includes(basename(path)),
  );
  const wanted = reachesOut ? entries : named;
  if (wanted.length > 0)
    await run(['checkout-index', '--force', '-z', '--stdin'], wanted.map(({path}) => `${path}\0`).join(''));

  for (const entry of wanted.filter(({mode}) => mode === submoduleMode)) {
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

function contains(folder: string, path: string): boolean {
  return folder === '.' || path === folder || path.startsWith(`${folder}/`);
}

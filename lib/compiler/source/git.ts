import {existsSync, realpathSync, statSync} from 'node:fs';
import {basename, dirname, isAbsolute, join, relative, resolve, sep} from 'node:path';
import {simpleGit} from 'simple-git';
import {CannotTell, messageOf} from '../../util/errors.js';
import type {Io} from '../../util/io.js';

/** A Git working tree. */
export type Checkout = {root: string; env: Io['env']};

type RunOptions = {input?: string; env?: Io['env']; cwd?: string};

/** Git sets these for its hooks, where they would point us at the index that the user is committing. */
const locationVariables = /^GIT_(DIR|WORK_TREE|INDEX_FILE|PREFIX|COMMON_DIR)$/;

/** Runs Git and returns its output. Users' text goes into `input`, or after `--` or `--end-of-options`. */
export async function git(checkout: Checkout, args: string[], options: RunOptions = {}): Promise<string> {
  const inherited = Object.entries(checkout.env).filter(([key]) => !locationVariables.test(key));
  const env = {...Object.fromEntries(inherited), ...options.env};
  try {
    return await simpleGit({
      baseDir: options.cwd ?? checkout.root,
      // The environment is the user's own, and holds their identity, keys and credential helpers.
      allowEnvironment: Object.keys(env),
      allowConfig: ['*'],
      unsafe: {allowUnsafeConfigEnvCount: true},
      // By default it stops reading 50 ms after Git exits, and takes a silent failure for a success.
      completion: {onClose: true, onExit: false},
      errors: (error, {exitCode, stdErr}) =>
        exitCode === 0
          ? error
          : Buffer.concat(stdErr.length > 0 ? stdErr : [Buffer.from('it gave no reason')]),
      input: () => options.input,
    })
      .env(env)
      .raw(args);
  } catch (error) {
    const reason = messageOf(error).trim();
    if (reason.includes('spawn git ENOENT')) throw new CannotTell('git is not on PATH', 'install Git');
    const command = args.find(word => /^[a-z-]+$/.test(word) && !word.startsWith('-'));
    throw new GitFailure(`git ${command} failed: ${reason}`);
  }
}

export class GitFailure extends CannotTell {}

/** One line of output, or undefined where Git answers no by failing. */
export async function askGit(checkout: Checkout, args: string[]): Promise<string | undefined> {
  try {
    return (await git(checkout, args)).replace(/\n$/, '');
  } catch (error) {
    if (error instanceof GitFailure) return undefined;
    throw error;
  }
}

/** The checkout that holds `path`. The path itself may exist in other revisions only. */
export async function openCheckout(path: string, env: Io['env']): Promise<Checkout> {
  let folder = realPath(path);
  while (!existsSync(folder) || !statSync(folder).isDirectory()) folder = dirname(folder);
  try {
    const root = await git({root: folder, env}, ['rev-parse', '--show-toplevel']);
    return {root: realpathSync(root.replace(/\n$/, '')), env};
  } catch (error) {
    if (!(error instanceof GitFailure)) throw error;
    throw new CannotTell(`${path} is not in a Git checkout: ${error.message}`, 'name a folder of a clone');
  }
}

/** `path` from the root of the checkout, with forward slashes; `.` for the root. */
export function pathInCheckout({root}: Checkout, path: string): string {
  const inside = pathWithin(root, path);
  if (inside === undefined)
    throw new CannotTell(`${path} is outside the checkout at ${root}`, 'name paths of one repository');
  return inside;
}

/** `path` from `folder` once links are followed, or undefined if it then lies outside. */
export function pathWithin(folder: string, path: string): string | undefined {
  const steps = relative(realPath(folder), realPath(path));
  return steps.split(sep)[0] === '..' || isAbsolute(steps) ? undefined : steps.replaceAll(sep, '/') || '.';
}

/** Follows links as far as the path exists. */
function realPath(path: string): string {
  const full = resolve(path);
  if (existsSync(full)) return realpathSync(full);
  return dirname(full) === full ? full : join(realPath(dirname(full)), basename(full));
}

export async function findCommit(checkout: Checkout, revision: string): Promise<string | undefined> {
  // `rev-parse` would take these for an option, or for the excluded end of a range.
  if (/^[-^]/.test(revision)) return undefined;
  return askGit(checkout, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${revision}^{commit}`]);
}

export async function commitOf(checkout: Checkout, revision: string): Promise<string> {
  const commit = await findCommit(checkout, revision);
  if (commit !== undefined) return commit;
  const shallow = (await askGit(checkout, ['rev-parse', '--is-shallow-repository'])) === 'true';
  throw new CannotTell(
    `${JSON.stringify(revision)} names no commit in ${checkout.root}`,
    shallow
      ? 'this clone is shallow: run "git fetch --unshallow", or check out with "fetch-depth: 0"'
      : 'name a branch, tag or commit; run "git fetch" first if it is on a remote',
  );
}

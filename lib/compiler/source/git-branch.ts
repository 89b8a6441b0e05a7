import {Refusal} from '../../util/errors.js';
import type {Revision} from './git-revision.js';
import {askGit, type Checkout, commitOf, findCommit, git} from './git.js';

/** Where a commit will go. `tip` is absent for a new branch. */
export type Branch = {name: string; tip?: string; checkedOut: boolean};

/** The branch that the user named, new or not. */
export async function namedBranch(checkout: Checkout, name: string): Promise<Branch> {
  const ref = `refs/heads/${name}`;
  if (/^(-|HEAD$|@$)/.test(name) || (await askGit(checkout, ['check-ref-format', ref])) === undefined)
    throw new Refusal(`${JSON.stringify(name)} is no valid branch name`, 'choose another with --branch');

  const checkedOut = (await askGit(checkout, ['symbolic-ref', '--quiet', 'HEAD'])) === ref;
  const worktrees = await git(checkout, ['worktree', 'list', '--porcelain']);
  if (!checkedOut && worktrees.split('\n').includes(`branch ${ref}`))
    throw new Refusal(`the branch ${name} is checked out in another worktree`, 'run the command there');
  return {name, tip: await findCommit(checkout, ref), checkedOut};
}

/** Stages `files` in the revision's own index, and returns the tree. */
export async function writeTree(revision: Revision, files: string[]): Promise<string> {
  await revision.git(['update-index', '--add', '-z', '--stdin'], files.map(file => `${file}\0`).join(''));
  // Otherwise Git checks that every file is there, and in a partial clone fetches them all to find out.
  return (await revision.git(['write-tree', '--missing-ok'])).trim();
}

/**
 * A branch named `stem`, or `stem-2` and so on if that is taken here or on a remote. One that already holds
 * this very change is returned with its tip, so that a command run twice leaves one branch.
 */
export async function branchFor(
  checkout: Checkout,
  stem: string,
  tree: string,
  parent: string,
): Promise<Branch> {
  const format = '--format=%(refname) %(objectname) %(tree) %(parent)';
  const listing = await git(checkout, ['for-each-ref', format, 'refs/heads', 'refs/remotes']);
  const refs = listing.split('\n').map(line => {
    const [ref = '', tip, ...content] = line.split(' ');
    const name = ref.replace(/^refs\/(heads|remotes\/[^/]+)\//, '');
    return {name, tip, same: ref.startsWith('refs/heads/') && content.join(' ') === `${tree} ${parent}`};
  });
  for (let count = 1; ; count++) {
    const name = count === 1 ? stem : `${stem}-${count}`;
    const taken = refs.filter(ref => ref.name === name || ref.name.startsWith(`${name}/`));
    const tip = taken.find(ref => ref.name === name && ref.same)?.tip;
    if (taken.length === 0 || tip) return {name, tip, checkedOut: false};
  }
}

/** Makes a commit that no branch points at yet. */
export async function commitTree(
  checkout: Checkout,
  tree: string,
  parent: string,
  message: string,
): Promise<string> {
  if ((await askGit(checkout, ['var', 'GIT_COMMITTER_IDENT'])) === undefined)
    throw new Refusal('Git does not know who you are', 'set user.name and user.email with "git config"');
  // Unlike `git commit`, `commit-tree` does not read this setting.
  const sign = (await askGit(checkout, ['config', '--type=bool', '--get', 'commit.gpgSign'])) === 'true';
  const args = ['commit-tree', ...(sign ? ['--gpg-sign'] : []), '-p', parent, tree];
  return (await git(checkout, args, {input: message})).trim();
}

/** The files under `paths` that differ from HEAD, staged or not, and the untracked ones. */
export async function uncommittedFiles(checkout: Checkout, paths: string[]): Promise<string[]> {
  const args = ['status', '--porcelain', '-z', '--no-renames', '--untracked-files=all', '--', ...paths];
  const status = await git(checkout, args, {env: {GIT_OPTIONAL_LOCKS: '0', GIT_LITERAL_PATHSPECS: '1'}});
  return status
    .split('\0')
    .slice(0, -1)
    .map(line => line.slice(3));
}

/** Moves the branch on to `commit`, unless someone else has moved it since it was read. */
export async function advance(checkout: Checkout, branch: Branch, commit: string): Promise<void> {
  if (!branch.checkedOut) {
    await git(checkout, ['update-ref', `refs/heads/${branch.name}`, commit, branch.tip ?? '']);
    return;
  }
  if ((await commitOf(checkout, 'HEAD')) !== branch.tip)
    throw new Refusal(`${branch.name} moved while the change was being made`, 'run the command again');
  const options = ['--ff-only', '--no-squash', '--no-autostash', '--no-overwrite-ignore'];
  await git(checkout, ['merge', ...options, commit]);
}

/** The remote that `git push` would choose. */
export async function pushRemote(checkout: Checkout, branch: string | undefined): Promise<string> {
  const name = branch ?? (await askGit(checkout, ['symbolic-ref', '--quiet', '--short', 'HEAD']));
  const remotes = (await git(checkout, ['remote'])).split('\n').filter(Boolean);
  for (const key of [`branch.${name}.pushRemote`, 'remote.pushDefault', `branch.${name}.remote`]) {
    const remote = await askGit(checkout, ['config', '--get', key]);
    if (remote !== undefined && remotes.includes(remote)) return remote;
  }
  const remote = remotes.length === 1 ? remotes[0] : remotes.find(name => name === 'origin');
  if (remote !== undefined) return remote;
  throw remotes.length === 0
    ? new Refusal('the repository has no remote to push to', 'add one with "git remote add", or drop --push')
    : new Refusal(
        `cannot choose among the remotes ${remotes.join(', ')}`,
        'set remote.pushDefault with "git config"',
      );
}

export async function push(
  checkout: Checkout,
  remote: string,
  commit: string,
  branch: string,
): Promise<void> {
  await git(checkout, ['push', '--no-follow-tags', '--', remote, `${commit}:refs/heads/${branch}`]);
}

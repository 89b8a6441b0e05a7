import {execFileSync} from 'node:child_process';
import {mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {devNull} from 'node:os';
import {dirname, join} from 'node:path';
import {capsule, folderWith} from './cli.js';

type Files = Record<string, string | Buffer | object | undefined>;

/** Keeps the machine's Git configuration and identity out of a test. */
export const gitEnv = {
  ...Object.fromEntries(
    Object.keys(process.env).flatMap(key => (/^(GIT_|EMAIL$)/.test(key) ? [[key, undefined]] : [])),
  ),
  GIT_CONFIG_GLOBAL: devNull,
  GIT_CONFIG_NOSYSTEM: '1',
};

/** A new repository on the branch `main`, with the files in its first commit. */
export function repositoryWith(files: Files) {
  const root = folderWith();
  const gitBytes = (...args: string[]) =>
    execFileSync('git', args, {cwd: root, env: {...process.env, ...gitEnv}, stdio: 'pipe'});
  const git = (...args: string[]) =>
    gitBytes(...args)
      .toString()
      .trimEnd();

  /** Objects are written as JSON, and `undefined` removes a file. */
  function write(changes: Files) {
    for (const [name, content] of Object.entries(changes)) {
      const file = join(root, name);
      mkdirSync(dirname(file), {recursive: true});
      if (content === undefined) rmSync(file);
      else
        writeFileSync(
          file,
          typeof content === 'string' || Buffer.isBuffer(content)
            ? content
            : JSON.stringify(content, null, 2),
        );
    }
  }

  function commit(changes: Files = {}) {
    write(changes);
    git('add', '--all');
    git('commit', '--quiet', '--allow-empty', '--message=Change');
  }

  git('init', '--quiet', '--initial-branch=main');
  git('config', 'user.name', 'Test');
  git('config', 'user.email', 'test@example.com');
  git('config', 'user.useConfigOnly', 'true');
  commit(files);

  return {
    root,
    git,
    write,
    commit,
    show: (revision: string, file: string) => gitBytes('show', `${revision}:${file}`),
    capsule: (...args: string[]) => capsule(args, {env: gitEnv}),
    /** All that a user could lose or notice: files, index, HEAD and refs. */
    snapshot: () => ({
      files: readdirSync(root, {recursive: true, withFileTypes: true})
        .map(entry => (entry.isFile() ? join(entry.parentPath, entry.name) : ''))
        .filter(file => file && !file.startsWith(join(root, '.git', '/')))
        .map(file => [file, readFileSync(file, 'latin1')]),
      index: git('ls-files', '--stage'),
      head: git('symbolic-ref', 'HEAD'),
      refs: git('for-each-ref'),
    }),
  };
}

/** Gives the repository a bare `origin` that has its `main`. */
export function addRemote({git}: ReturnType<typeof repositoryWith>) {
  const remote = folderWith();
  git('clone', '--quiet', '--bare', '.', remote);
  git('remote', 'add', 'origin', remote);
  git('fetch', '--quiet');
  return remote;
}

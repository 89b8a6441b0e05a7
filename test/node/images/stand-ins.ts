// Images that take the place of those from a registry. They prove the Dockerfile's steps, and not Alpine or musl.
import {execFileSync, spawnSync} from 'node:child_process';
import {cpSync, mkdirSync, symlinkSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import type {Tools} from '../machine/tools.js';

/** Fills the folder that becomes an image's root, and returns the rest of its Dockerfile. */
export type StandIn = (root: string, tools: Tools, npmFolder: string) => string[];

/** Copies a program with the libraries that it loads. */
function addProgram(root: string, source: string, target: string): void {
  const libraries = spawnSync('ldd', [source], {encoding: 'utf8'}).stdout.match(/(?<=\s)\/\S+/g) ?? [];
  for (const library of libraries)
    cpSync(library, join(root, library.replace(/^.*(?=\/lib\/x86_64-linux-gnu\/)/, '')), {dereference: true});
  cpSync(source, join(root, target), {dereference: true});
}

function addShell(root: string, {debian}: Tools): void {
  addProgram(root, join(debian, 'bin/busybox'), '/bin/busybox');
  for (const folder of ['usr/bin', 'usr/sbin', 'sbin', 'etc', 'root'])
    mkdirSync(join(root, folder), {recursive: true});
  execFileSync('chroot', [root, '/bin/busybox', '--install', '-s']);
}

/** Installs from /packages, so that the image has a package only if the Dockerfile asks for it. */
const apk = `#!/bin/sh -e
[ "$1 $2" = 'add --no-cache' ]
shift 2
for name; do cp -a "/packages/$name/." /; done
`;

export const pause: StandIn = (root, tools) => {
  addShell(root, tools);
  return ['USER 65535', 'ENTRYPOINT ["/bin/sleep", "365d"]'];
};

const kustomize: StandIn = (root, tools) => {
  cpSync(tools.kustomize, join(root, 'app/kustomize'));
  return [];
};

const nodeOnAlpine: StandIn = (root, tools, npmFolder) => {
  addShell(root, tools);
  addProgram(root, tools.node, '/usr/local/bin/node');
  cpSync(npmFolder, join(root, 'usr/local/lib/node_modules/npm'), {recursive: true, verbatimSymlinks: true});
  symlinkSync('../lib/node_modules/npm/bin/npm-cli.js', join(root, 'usr/local/bin/npm'));
  writeFileSync(join(root, 'etc/passwd'), 'root:x:0:0:root:/root:/bin/sh\n');
  writeFileSync(join(root, 'etc/group'), 'root:x:0:\n');

  writeFileSync(join(root, 'sbin/apk'), apk, {mode: 0o755});
  const git = join(root, 'packages/git');
  for (const path of ['/usr/bin/git', '/usr/lib/git-core/git', '/usr/lib/git-core/git-remote-http'])
    addProgram(git, tools.debian + path, path);
  // Kustomize runs `git submodule`, which is a script.
  for (const name of ['git-submodule', 'git-sh-setup', 'git-sh-i18n'])
    cpSync(join(tools.debian, 'usr/lib/git-core', name), join(git, 'usr/lib/git-core', name));
  mkdirSync(join(git, 'usr/share/git-core/templates'), {recursive: true});
  return ['RUN mkdir -m 1777 /tmp', 'ENV PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin'];
};

/** The stand-in for a base image that the Dockerfile names, and the full name to give it. */
export function standInFor(base: string, {node}: Tools): [string, StandIn] {
  if (base.startsWith('registry.k8s.io/kustomize/kustomize:')) return [base, kustomize];
  const major = /\d+/.exec(execFileSync(node, ['--version'], {encoding: 'utf8'}))?.[0];
  if (base === `node:${major}-alpine`) return [`docker.io/library/${base}`, nodeOnAlpine];
  throw new Error(`the base image ${base} has no stand-in: add one to test/node/images/stand-ins.ts`);
}

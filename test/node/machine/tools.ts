// Other people's programs that the node and the image need. They are unpacked into the cache, and none is installed.
import {spawnSync} from 'node:child_process';
import {createHash} from 'node:crypto';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
} from 'node:fs';
import {delimiter, dirname, join} from 'node:path';
import {fileURLToPath} from 'node:url';
import {CannotTell} from '../../../lib/util/errors.js';
import {hostPlatform} from '../../../scripts/release/platforms.js';
import {nodeBinary} from '../../../scripts/release/tools.js';
import {cacheFolder, ensureBinaries, ensureNodeBinaries} from '../../control-plane/build.js';
import {atExit} from '../../control-plane/daemon.js';
import {Unfit} from './requirements.js';

export type Tools = {
  /** The root of the unpacked Debian packages. */
  debian: string;
  kustomize: string;
  /** The release of Node that the image runs. */
  node: string;
  /** An npm cache with all of package-lock.json, and the registry that it was filled from. */
  npm: {cache: string; registry: string};
  /** For a process that is to find these and the programs of Kubernetes. */
  env: NodeJS.ProcessEnv;
};

const debianPackages = [
  'buildah',
  'busybox-static',
  'containerd',
  'containernetworking-plugins',
  'git',
  'iproute2',
  'nftables',
  'openssl',
  'runc',
];
const kustomizePackage = 'kustomize=5.8.1';
const projectRoot = fileURLToPath(new URL('../../..', import.meta.url));

/** Fetches and builds what is missing. Throws `Unfit` if a package cannot be had. */
export function ensureTools(): Tools {
  const debian = cached('debian', debianPackages.join(), unpackDebianPackages);
  const kustomize = join(cached('kustomize', kustomizePackage, unpackKustomize), 'kustomize');
  const registry = fetchWith('npm', ['config', 'get', 'registry'], projectRoot).trim();
  const lock = readFileSync(join(projectRoot, 'package-lock.json'), 'utf8');
  const npm = {cache: cached('npm', registry + lock, fillNpmCache), registry};
  const node = fetchNode();

  const programs = ['/usr/sbin', '/usr/bin', '/sbin', '/bin'];
  const libraries = ['/usr/lib/x86_64-linux-gnu', '/lib/x86_64-linux-gnu'];
  const env = {
    PATH: [ensureNodeBinaries(), ...programs.map(path => debian + path), ...programs].join(delimiter),
    LD_LIBRARY_PATH: libraries.map(path => debian + path).join(delimiter),
    KUBEBUILDER_ASSETS: ensureBinaries(),
  };
  return {debian, kustomize, node, npm, env};
}

/** A folder of the cache that `fill` has filled. It is made anew when `key` changes. */
function cached(name: string, key: string, fill: (folder: string, scratch: string) => void): string {
  const digest = createHash('sha256').update(key).digest('hex').slice(0, 12);
  const folder = join(cacheFolder(process.env), 'capsule-gitops', 'node-tools', `${name}-${digest}`);
  if (existsSync(folder)) return folder;

  process.stderr.write(`Fetching into ${folder}\n`);
  mkdirSync(dirname(folder), {recursive: true});
  // The folder gets its name only once it is whole.
  const scratch = mkdtempSync(join(dirname(folder), '.fetching-'));
  const remove = atExit(() => rmSync(scratch, {recursive: true, force: true}));
  try {
    mkdirSync(join(scratch, 'whole'));
    fill(join(scratch, 'whole'), scratch);
    // Another checkout may have got there first.
    if (!existsSync(folder)) renameSync(join(scratch, 'whole'), folder);
  } finally {
    remove();
  }
  return folder;
}

function fetchWith(program: string, args: string[], cwd: string, env: NodeJS.ProcessEnv = {}): string {
  const {status, stdout, stderr} = spawnSync(program, args, {
    cwd,
    env: {...process.env, ...env},
    encoding: 'utf8',
  });
  if (status !== 0) throw new Unfit(`${program} could not fetch what the node needs: ${stderr?.trim()}`);
  return stdout;
}

/** With the libraries that the machine lacks. Installing containerd would start a service, and displace Docker's. */
function unpackDebianPackages(folder: string, scratch: string): void {
  for (const name of ['lists', 'archives']) mkdirSync(join(scratch, name, 'partial'), {recursive: true});
  const options = [
    `Dir::State::lists=${scratch}/lists`,
    `Dir::Cache=${scratch}`,
    'Debug::NoLocking=true',
    'Acquire::Retries=3',
  ];
  const apt = (...args: string[]): string =>
    fetchWith('apt-get', [...options.flatMap(option => ['-o', option]), '--yes', ...args], scratch);
  apt('update');
  apt('install', '--download-only', '--reinstall', '--no-install-recommends', ...debianPackages);
  for (const file of readdirSync(join(scratch, 'archives')).filter(name => name.endsWith('.deb')))
    fetchWith('dpkg-deb', ['--extract', join('archives', file), folder], scratch);
}

function unpackKustomize(folder: string, scratch: string): void {
  const prefix = join(scratch, 'prefix');
  const args = ['create', '--yes', '--prefix', prefix, '--override-channels', '--channel', 'conda-forge'];
  // With a home of its own, it does not add the prefix to the user's list of environments.
  fetchWith('micromamba', [...args, '--no-deps', kustomizePackage], scratch, {
    HOME: scratch,
    MAMBA_ROOT_PREFIX: join(scratch, 'mamba'),
  });
  copyFileSync(join(prefix, 'bin/kustomize'), join(folder, 'kustomize'));
}

function fillNpmCache(folder: string, scratch: string): void {
  for (const file of ['package.json', 'package-lock.json'])
    copyFileSync(join(projectRoot, file), join(scratch, file));
  fetchWith(
    'npm',
    ['ci', '--ignore-scripts', '--include=dev', '--no-audit', '--prefix', scratch, '--cache', folder],
    scratch,
  );
}

function fetchNode(): string {
  try {
    return nodeBinary(hostPlatform(), hostPlatform().node);
  } catch (error) {
    throw error instanceof CannotTell ? new Unfit(error.message) : error;
  }
}

// Finds or builds the control plane's binaries. Run as a script, it prints their folder.
import {spawnSync} from 'node:child_process';
import {existsSync, mkdirSync, mkdtempSync, renameSync, rmSync} from 'node:fs';
import {homedir} from 'node:os';
import {dirname, join, resolve} from 'node:path';
import {fileURLToPath} from 'node:url';
import {CannotTell, UserError} from '../../lib/util/errors.js';

/** The release that go.mod pins. */
export const kubeRelease = '1.36.3';

const packages = {
  etcd: 'go.etcd.io/etcd/server/v3',
  'kube-apiserver': 'k8s.io/kubernetes/cmd/kube-apiserver',
  'kube-controller-manager': 'k8s.io/kubernetes/cmd/kube-controller-manager',
  kubectl: 'k8s.io/kubernetes/cmd/kubectl',
};
export type Binary = keyof typeof packages;

const nodePackages = {
  kubelet: 'k8s.io/kubernetes/cmd/kubelet',
  'kube-proxy': 'k8s.io/kubernetes/cmd/kube-proxy',
  'kube-scheduler': 'k8s.io/kubernetes/cmd/kube-scheduler',
};

const binaries = Object.keys(packages) as Binary[];
const thisFile = fileURLToPath(import.meta.url);

/** The folder that holds every `Binary`: KUBEBUILDER_ASSETS, or else the cache, built first if need be. */
export function ensureBinaries(env: NodeJS.ProcessEnv = process.env): string {
  const assets = env['KUBEBUILDER_ASSETS'];
  const folder = assets
    ? resolve(assets)
    : join(cacheFolder(env), 'capsule-gitops', `control-plane-${kubeRelease}`);
  const missing = binaries.filter(name => !existsSync(join(folder, name)));
  if (missing.length === 0) return folder;
  if (assets) {
    throw new CannotTell(
      `KUBEBUILDER_ASSETS names ${folder}, which lacks ${missing.join(', ')}`,
      'put them there, or unset the variable to have them built with Go',
    );
  }
  if (!hasGo(env)) {
    throw new CannotTell(
      'the control plane is built with Go, and there is no `go` on PATH',
      `install Go, or set KUBEBUILDER_ASSETS to a folder that holds ${binaries.join(', ')}`,
    );
  }
  build(packages, folder, env);
  return folder;
}

/** The folder that holds the kubelet, kube-proxy and kube-scheduler, built first if need be. */
export function ensureNodeBinaries(env: NodeJS.ProcessEnv = process.env): string {
  const folder = join(cacheFolder(env), 'capsule-gitops', `node-${kubeRelease}`);
  build(nodePackages, folder, env);
  return folder;
}

export function hasGo(env: NodeJS.ProcessEnv): boolean {
  return spawnSync('go', ['version'], {env}).status === 0;
}

export function cacheFolder(env: NodeJS.ProcessEnv): string {
  const home = env['HOME'] || homedir();
  return env['XDG_CACHE_HOME'] || join(home, process.platform === 'darwin' ? 'Library/Caches' : '.cache');
}

/** Builds those of the programs that the folder lacks. */
function build(programs: Record<string, string>, folder: string, env: NodeJS.ProcessEnv): void {
  const missing = Object.entries(programs).filter(([name]) => !existsSync(join(folder, name)));
  if (missing.length === 0) return;
  const [major, minor] = kubeRelease.split('.');
  const stamps = {gitVersion: `v${kubeRelease}`, gitMajor: major, gitMinor: minor};
  const flags = ['k8s.io/component-base/version', 'k8s.io/client-go/pkg/version'].flatMap(place =>
    Object.entries(stamps).map(([name, value]) => `-X ${place}.${name}=${value}`),
  );

  process.stderr.write(`Building Kubernetes ${kubeRelease} into ${folder}. This takes minutes, once.\n`);
  mkdirSync(folder, {recursive: true});
  // A binary gets its name only once it is whole, so a build that was cut short is never taken for done.
  const scratch = mkdtempSync(join(folder, '.building-'));
  try {
    for (const [name, source] of missing) {
      process.stderr.write(`  ${name}\n`);
      const {status} = spawnSync(
        'go',
        ['build', '-ldflags', ['-s -w', ...flags].join(' '), '-o', join(scratch, name), source],
        {cwd: dirname(thisFile), env: {...env, CGO_ENABLED: '0'}, stdio: ['ignore', 2, 2]},
      );
      if (status !== 0) throw new CannotTell(`Go could not build ${name}`, 'run this again to go on');
      renameSync(join(scratch, name), join(folder, name));
    }
  } finally {
    rmSync(scratch, {recursive: true, force: true});
  }
}

/** Ends a script with the words of a `UserError` in place of a stack trace. */
export function exitWith(error: unknown): never {
  if (!(error instanceof UserError)) throw error;
  process.stderr.write(`error: ${error.message}\n${error.fix ? `  fix: ${error.fix}\n` : ''}`);
  process.exit(error.exitCode);
}

if (process.argv[1] === thisFile) {
  try {
    process.stdout.write(`${ensureBinaries()}\n`);
  } catch (error) {
    exitWith(error);
  }
}

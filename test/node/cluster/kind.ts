// The same cluster on kind, with the image built by Docker on its real base images.
import {execFileSync} from 'node:child_process';
import {randomUUID} from 'node:crypto';
import {join} from 'node:path';
import {ensureBinaries} from '../../control-plane/build.js';
import {atExit, scratchFolder} from '../../control-plane/daemon.js';
import {image} from '../images/names.js';
import type {RunningCluster} from './start.js';

function run(program: string, ...args: string[]): string {
  return execFileSync(program, args, {encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit']}).trim();
}

export function buildWithDocker(): void {
  run('docker', 'build', '--file=plugin/Dockerfile', `--tag=${image}`, '.');
}

export function startKind(): RunningCluster {
  const name = `--name=capsule-${randomUUID().slice(0, 8)}`;
  const kubeconfig = `--kubeconfig=${join(scratchFolder('capsule-kind-').path, 'config')}`;
  const kubectl = (...args: string[]): string => run(join(ensureBinaries(), 'kubectl'), kubeconfig, ...args);

  const remove = atExit(() => run('kind', 'delete', 'cluster', name, kubeconfig));
  run('kind', 'create', 'cluster', name, kubeconfig, '--wait=5m');
  run('kind', 'load', 'docker-image', name, image);

  // The tests sign in with a token, and kind gives a certificate.
  kubectl('create', 'serviceaccount', 'tests', '--namespace=kube-system');
  kubectl(
    'create',
    'clusterrolebinding',
    'tests',
    '--clusterrole=cluster-admin',
    '--serviceaccount=kube-system:tests',
  );
  const field = (path: string): string =>
    kubectl('config', 'view', '--raw', `--output=jsonpath={.clusters[0].cluster.${path}}`);
  return {
    server: field('server'),
    ca: atob(field('certificate-authority-data')),
    token: kubectl('create', 'token', 'tests', '--namespace=kube-system', '--duration=2h'),
    stop: async () => remove(),
  };
}

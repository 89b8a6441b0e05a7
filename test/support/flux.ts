// The real source-controller and kustomize-controller of Flux as local processes, and a Git server for them.
import {spawn} from 'node:child_process';
import {mkdirSync, readdirSync, readFileSync} from 'node:fs';
import {createServer} from 'node:http';
import {join} from 'node:path';
import {parseAllDocuments} from 'yaml';
import {freePort, startDaemon} from '../control-plane/daemon.js';
import type {GitRepository} from './argocd.js';
import {eventually, succeeded, type TestCluster} from './control-plane.js';

/** A folder with `source-controller`, `kustomize-controller`, and their CRDs as YAML files in `crds/`. */
export const fluxBinaries = process.env['FLUX_BINARIES'];

export type Flux = Awaited<ReturnType<typeof useFlux>>;

const namespace = 'flux-system';
export const fluxUser = `system:serviceaccount:${namespace}:kustomize-controller`;

/** Flux reads no file URL, so this speaks Git's smart HTTP protocol, for fetching only. */
async function serveGit({folder}: GitRepository): Promise<string> {
  const server = createServer((request, response) => {
    const isGreeting = request.method === 'GET';
    const flags = ['--stateless-rpc', ...(isGreeting ? ['--advertise-refs'] : [])];
    const git = spawn('git', ['upload-pack', ...flags, folder], {stdio: ['pipe', 'pipe', 'ignore']});
    response.setHeader(
      'content-type',
      `application/x-git-upload-pack-${isGreeting ? 'advertisement' : 'result'}`,
    );
    if (isGreeting) response.write('001e# service=git-upload-pack\n0000');
    request.pipe(git.stdin.on('error', () => {}));
    git.stdout.pipe(response);
  });
  const port = await freePort();
  server
    .on('connection', socket => socket.unref())
    .listen(port, '127.0.0.1')
    .unref();
  return `http://127.0.0.1:${port}/tenants.git`;
}

/** Starts Flux with a GitRepository named `tenants`. The control plane must have `fluxUser` among its users. */
export async function useFlux(cluster: TestCluster, repository: GitRepository) {
  const crds = join(fluxBinaries!, 'crds');
  const definitions = readdirSync(crds)
    .flatMap(file => parseAllDocuments(readFileSync(join(crds, file), 'utf8')))
    .map(document => document.toJS())
    .filter(object => object?.kind === 'CustomResourceDefinition');
  const source = {
    apiVersion: 'source.toolkit.fluxcd.io/v1',
    kind: 'GitRepository',
    metadata: {name: 'tenants', namespace},
    spec: {url: await serveGit(repository), ref: {branch: 'main'}, interval: '1h'},
  };
  const rbac = 'rbac.authorization.k8s.io';
  await cluster.applyObjects([
    ...definitions,
    {apiVersion: 'v1', kind: 'Namespace', metadata: {name: namespace}},
    {
      apiVersion: `${rbac}/v1`,
      kind: 'ClusterRoleBinding',
      metadata: {name: 'cluster-reconciler'},
      roleRef: {apiGroup: rbac, kind: 'ClusterRole', name: 'cluster-admin'},
      subjects: [{kind: 'ServiceAccount', name: 'kustomize-controller', namespace}],
    },
    source,
  ]);
  for (const {spec} of definitions) {
    const {name} = spec.versions.find(({storage}: any) => storage);
    await cluster.collectionOf({apiVersion: `${spec.group}/${name}`, kind: spec.names.kind});
  }

  const address = async () => `127.0.0.1:${await freePort()}`;
  const start = async (name: string, flags: string[]) => {
    const home = join(cluster.folder, name);
    mkdirSync(home);
    const listeners = ['--metrics-addr', await address(), '--health-addr', await address()];
    const daemon = startDaemon(join(fluxBinaries!, name), [...listeners, ...flags], `${home}.log`, {
      KUBECONFIG: cluster.kubeconfigFor(fluxUser),
      RUNTIME_NAMESPACE: namespace,
      HOME: home,
      TMPDIR: home,
    });
    await daemon.until(() => daemon.log().includes('Starting workers'));
    return daemon;
  };
  const storage = await address();
  const storagePath = join(cluster.folder, 'source-controller');
  const daemons = await Promise.all([
    start('source-controller', [
      '--storage-path',
      storagePath,
      '--storage-addr',
      storage,
      '--storage-adv-addr',
      storage,
    ]),
    start('kustomize-controller', ['--requeue-dependency', '1s']),
  ]);

  const kustomization = (name: string, spec: object = {}, within = namespace) => ({
    apiVersion: 'kustomize.toolkit.fluxcd.io/v1',
    kind: 'Kustomization',
    metadata: {name, namespace: within},
    spec: {
      sourceRef: {kind: 'GitRepository', name: 'tenants', namespace},
      interval: '1h',
      prune: true,
      ...spec,
    },
  });

  /** Has Flux go over an object now, and returns its `Ready` condition. */
  async function reconcile(object: typeof source | ReturnType<typeof kustomization>) {
    const token = String(performance.now());
    succeeded(
      await cluster.patch(object, {metadata: {annotations: {'reconcile.fluxcd.io/requestedAt': token}}}),
    );
    return eventually(
      async () => {
        const {status} = succeeded(await cluster.get(object));
        const ready = status.conditions.find(({type}: any) => type === 'Ready');
        const isWaiting = ready.status === 'Unknown' || ready.reason === 'DependencyNotReady';
        if (status.lastHandledReconcileAt === token && !isWaiting) return ready;
        throw new Error(JSON.stringify(status.conditions));
      },
      {timeout: 480_000, interval: 250},
    );
  }

  return {
    kustomization,
    reconcile,
    log: () => daemons[1].log(),

    /** Fetches the latest commit, and applies these Kustomizations in order. Throws if one fails. */
    async synced(...names: string[]) {
      for (const object of [source, ...names.map(name => kustomization(name))]) {
        const {status, message} = await reconcile(object);
        if (status !== 'True' || !message.includes(repository.head()))
          throw new Error(`${object.kind} ${object.metadata.name}: ${message}`);
      }
    },
  };
}

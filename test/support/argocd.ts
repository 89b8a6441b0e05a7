// The real Argo CD as local processes: application controller, repo server, our plugin's sidecar and Redis.
import {execFileSync} from 'node:child_process';
import {cpSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync} from 'node:fs';
import {delimiter, dirname, join, resolve} from 'node:path';
import {parseAllDocuments} from 'yaml';
import {freePort, scratchFolder, startDaemon} from '../control-plane/daemon.js';
import {folderWith, projectRoot} from './cli.js';
import {type AnyCluster, eventually, succeeded} from './control-plane.js';

/** One binary plays every part. Its controller must be built to serve metrics on loopback only. */
export const argocdBinary = process.env['ARGOCD_BINARY'];

export type ArgoCd = Awaited<ReturnType<typeof useArgoCd>>;
export type GitRepository = ReturnType<typeof gitRepository>;
type StartSidecar = (sockets: string) => Promise<void>;

const namespace = 'argocd';
const apiVersion = 'argoproj.io/v1alpha1';
const account = 'argocd-application-controller';

/** A repository to sync from, which starts as a copy of a folder. `commit` takes null to remove a file. */
export function gitRepository(start?: string) {
  const folder = folderWith();
  if (start) cpSync(start, folder, {recursive: true});
  const identity = [
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    '-c',
    'commit.gpgsign=false',
  ];
  const git = (...args: string[]) =>
    execFileSync('git', [...identity, ...args], {cwd: folder, encoding: 'utf8'}).trim();
  const commit = (files: Record<string, string | object | null> = {}) => {
    for (const [name, content] of Object.entries(files)) {
      const file = join(folder, name);
      mkdirSync(dirname(file), {recursive: true});
      if (content === null) rmSync(file);
      else writeFileSync(file, typeof content === 'string' ? content : JSON.stringify(content));
    }
    git('add', '-A');
    git('commit', '-q', '--allow-empty', '-m', 'Change');
  };
  git('init', '-q', '-b', 'main');
  commit();
  const read = (name: string) => readFileSync(join(folder, name), 'utf8');
  return {folder, url: `file://${folder}`, commit, read, head: () => git('rev-parse', 'HEAD')};
}

/**
 * Starts Argo CD beside a control plane, with the plugin from dist/, so after `npm run build`. Needs redis-server
 * on PATH. `settings` go into argocd-cm. `startSidecar` runs the sidecar elsewhere, with its socket in that folder.
 *
 *     const argo = await useArgoCd(cluster);
 *     const repository = gitRepository('examples');
 *     await argo.createApplication(repository);
 *     await argo.synced(repository);
 */
export async function useArgoCd(
  cluster: AnyCluster,
  settings: Record<string, string> = {},
  startSidecar?: StartSidecar,
) {
  await install(cluster, settings);
  const daemons = await startProcesses(cluster, startSidecar);
  const address = (name: string) => ({apiVersion, kind: 'Application', metadata: {name, namespace}});
  const application = async (name = 'tenants') => succeeded(await cluster.get(address(name)));

  /** A file of plugin/, pointed at this cluster and a repository. */
  const manifests = (file: string, repository: GitRepository): any[] =>
    parseAllDocuments(
      readFileSync(join(projectRoot, 'plugin', file), 'utf8')
        .replaceAll('https://kubernetes.default.svc', cluster.server)
        .replaceAll('https://git.example/platform/tenants.git', repository.url),
    ).map(document => document.toJS());

  /** Returns the Application once Argo CD has compared it anew. `hard` also renders anew. */
  async function refresh(name = 'tenants', type: 'normal' | 'hard' = 'normal') {
    const key = 'argocd.argoproj.io/refresh';
    succeeded(await cluster.patch(address(name), {metadata: {annotations: {[key]: type}}}));
    return eventually(async () => {
      const current = await application(name);
      return !current.metadata.annotations?.[key] && current;
    });
  }

  return {
    ...daemons,
    address,
    application,
    manifests,
    refresh,

    /** Creates the Application of plugin/application.yaml, which is named `tenants`, after `edit`. */
    async createApplication(repository: GitRepository, edit: (application: any) => void = () => {}) {
      const [object] = manifests('application.yaml', repository);
      edit(object);
      succeeded(await cluster.create(object));
    },

    /** Returns the Application once it is Synced and Healthy at the latest commit, with no sync under way. */
    async synced(repository: GitRepository, name = 'tenants') {
      await refresh(name);
      const head = repository.head();
      const probe = async () => {
        const current = await application(name);
        const {sync, health, operationState, conditions, resources = []} = current.status;
        const idle = !current.operation && operationState?.phase === 'Succeeded';
        if (idle && sync.revision === head && sync.status === 'Synced' && health.status === 'Healthy')
          return current;
        const behind = resources.filter(({status}: any) => status !== 'Synced').slice(0, 10);
        throw new Error(
          JSON.stringify([sync.status, health.status, operationState?.message, conditions, behind]),
        );
      };
      return eventually(probe, {interval: 250, timeout: 480_000});
    },
  };
}

async function install(cluster: AnyCluster, settings: Record<string, string>) {
  const definition = (kind: string, plural: string, subresources = {}) => ({
    apiVersion: 'apiextensions.k8s.io/v1',
    kind: 'CustomResourceDefinition',
    metadata: {name: `${plural}.argoproj.io`},
    spec: {
      group: 'argoproj.io',
      scope: 'Namespaced',
      names: {kind, plural},
      versions: [
        {
          name: 'v1alpha1',
          served: true,
          storage: true,
          subresources,
          schema: {openAPIV3Schema: {type: 'object', 'x-kubernetes-preserve-unknown-fields': true}},
        },
      ],
    },
  });
  const core = (kind: string, name: string, fields = {}, labels = {}) => ({
    apiVersion: 'v1',
    kind,
    metadata: {name, namespace, labels: {'app.kubernetes.io/part-of': 'argocd', ...labels}},
    ...fields,
  });
  const rbac = 'rbac.authorization.k8s.io';
  await cluster.applyObjects([
    definition('Application', 'applications'),
    definition('AppProject', 'appprojects'),
    definition('ApplicationSet', 'applicationsets', {status: {}}),
    {apiVersion: 'v1', kind: 'Namespace', metadata: {name: namespace}},
    core('ServiceAccount', account),
    core('ConfigMap', 'argocd-cm', {data: {'cluster.inClusterEnabled': 'false', ...settings}}),
    core('Secret', 'argocd-secret', {stringData: {'server.secretkey': 'test'}}),
    {
      apiVersion: `${rbac}/v1`,
      kind: 'ClusterRoleBinding',
      metadata: {name: account},
      roleRef: {apiGroup: rbac, kind: 'ClusterRole', name: 'cluster-admin'},
      subjects: [{kind: 'ServiceAccount', name: account, namespace}],
    },
  ]);

  const tokenPath = `/api/v1/namespaces/${namespace}/serviceaccounts/${account}/token`;
  const {status} = succeeded(
    await cluster.request('POST', tokenPath, {body: {spec: {expirationSeconds: 86_400}}}),
  );
  const config = {
    bearerToken: status.token,
    tlsClientConfig: {caData: readFileSync(cluster.caFile, 'base64')},
  };
  const stringData = {name: 'test', server: cluster.server, config: JSON.stringify(config)};
  await cluster.applyObjects([
    core('Secret', 'cluster', {stringData}, {'argocd.argoproj.io/secret-type': 'cluster'}),
    {
      apiVersion,
      kind: 'AppProject',
      metadata: {name: 'default', namespace},
      spec: {
        sourceRepos: ['*'],
        destinations: [{server: cluster.server, namespace: '*'}],
        clusterResourceWhitelist: [{group: '*', kind: '*'}],
      },
    },
  ]);
}

async function startProcesses(cluster: AnyCluster, startSidecar?: StartSidecar) {
  // Short, because the path of a socket has at most about 100 characters.
  const {path: folder} = scratchFolder('argo-');
  const made = (name: string) => (mkdirSync(join(folder, name)), join(folder, name));
  const [bin, sockets] = [made('bin'), made('s')];
  // The repo server asks this script about each commit's signature. No output means that there is none.
  writeFileSync(join(bin, 'git-verify-wrapper.sh'), '#!/bin/sh\n', {mode: 0o755});

  const start = (name: string, args: string[], env = {}) => {
    symlinkSync(resolve(argocdBinary!), join(bin, name));
    return startDaemon(join(bin, name), args, join(folder, `${name}.log`), {
      PATH: [bin, cluster.envFor()['PATH']].join(delimiter),
      HOME: folder,
      TMPDIR: made(name),
      ARGOCD_PLUGINSOCKFILEPATH: sockets,
      ARGOCD_GPG_ENABLED: 'false',
      ...env,
    });
  };
  const loopback = '127.0.0.1';
  const port = async () => String(await freePort());
  const [redisPort, repoPort] = [await port(), await port()];
  const redisFlag = ['--redis', `${loopback}:${redisPort}`];

  const redisFlags = ['--bind', loopback, '--port', redisPort, '--save', '', '--dir', folder];
  const redis = startDaemon('redis-server', redisFlags, join(folder, 'redis.log'));
  await redis.until(() => redis.log().includes('Ready to accept connections'));

  const sidecar = startSidecar
    ? undefined
    : start('argocd-cmp-server', ['--config-dir-path', join(projectRoot, 'plugin')], {
        ARGOCD_CMP_WORKDIR: made('work'),
      });
  const repoServer = start(
    'argocd-repo-server',
    [
      '--address',
      loopback,
      '--port',
      repoPort,
      '--metrics-address',
      loopback,
      '--metrics-port',
      await port(),
      '--disable-tls',
      '--client-ca-path=',
      ...redisFlag,
    ],
    {ARGOCD_ASK_PASS_SOCK: join(folder, 'ask.sock')},
  );
  await startSidecar?.(sockets);
  await sidecar?.until(() => sidecar.log().includes('serving on'));
  await repoServer.until(() => repoServer.log().includes('is listening on'));

  const controller = start('argocd-application-controller', [
    '--kubeconfig',
    cluster.kubeconfig,
    '-n',
    namespace,
    ...redisFlag,
    '--metrics-port',
    await port(),
    '--repo-server',
    `${loopback}:${repoPort}`,
    '--repo-server-plaintext',
    '--commit-server',
    `${loopback}:${await port()}`,
  ]);
  await controller.until(() => controller.log().includes('is starting'));

  const daemons = [controller, repoServer, sidecar, redis];

  async function startApplicationSetController() {
    const listeners = [];
    for (const flag of ['--metrics-addr', '--probe-addr', '--webhook-addr'])
      listeners.push(flag, `${loopback}:${await port()}`);
    const args = [
      '-n',
      namespace,
      '--argocd-repo-server',
      `${loopback}:${repoPort}`,
      '--repo-server-plaintext',
      ...listeners,
    ];
    const daemon = start('argocd-applicationset-controller', args, {
      KUBECONFIG: cluster.kubeconfig,
      NAMESPACE: namespace,
    });
    daemons.unshift(daemon);
    await daemon.until(() => daemon.log().includes('Starting workers'));
  }

  const stop = async () => void (await Promise.all(daemons.map(each => each?.kill())));
  return {controller, repoServer, sidecar, startApplicationSetController, stop};
}

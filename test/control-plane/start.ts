// etcd, the API server and the controller manager on loopback. With no kubelet, Pods stay Pending.
import {generateKeyPairSync, randomUUID} from 'node:crypto';
import {readFileSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {type Binary, ensureBinaries} from './build.js';
import {type Daemon, freePort, PortTaken, scratchFolder, startDaemon} from './daemon.js';
import {type Identity, requester, type Requester} from './request.js';

export type ControlPlaneOptions = {
  /** An older release to behave as, such as `1.33`. */
  emulatedVersion?: string;
  /** Users who get a token of their own. `admin`, in `system:masters`, always has one. */
  users?: (string | Identity)[];
  /** The API server's files, in place of those that it makes. The certificate must sign itself and name 127.0.0.1. */
  tls?: {cert: string; key: string};
  apiServerFlags?: string[];
  controllerManagerFlags?: string[];
  etcdFlags?: string[];
};

export type ControlPlane = {
  /** `https://127.0.0.1:PORT`. */
  server: string;
  /** The file of the certificate that signs the server's. */
  caFile: string;
  /** Holds the data and each process's log. Removed at the end. */
  folder: string;
  /** The folder of the binaries, kubectl among them. */
  binaries: string;
  /** The file of the administrator's kubeconfig. */
  kubeconfig: string;
  /** Writes a kubeconfig, with the user's own token if there is one and by impersonation if not. */
  kubeconfigFor(who: string | Identity, namespace?: string): string;
  tokenOf(user: string): string;
  request: Requester;
  apiServerPid(): number;
  killApiServer(): Promise<void>;
  /** Starts it again on the same port and data, and returns once it is ready. */
  restartApiServer(): Promise<void>;
  stop(): Promise<void>;
};

const admin = {user: 'admin', groups: ['system:masters']};
const controllerManager = {user: 'system:kube-controller-manager'};

/** Returns once the cluster is ready for use. It stops with this process, and does not keep it alive. */
export async function startControlPlane(options: ControlPlaneOptions = {}): Promise<ControlPlane> {
  const binaries = ensureBinaries();
  for (let attempt = 1; ; attempt++) {
    const folder = scratchFolder('capsule-control-plane-');
    const daemons: Daemon[] = [];
    const run: Run = (name, args) => {
      const daemon = startDaemon(join(binaries, name), args, join(folder.path, `${name}.log`));
      daemons.push(daemon);
      return daemon;
    };
    const stop = async (): Promise<void> => {
      await Promise.all(daemons.map(daemon => daemon.kill()));
      folder.remove();
    };
    try {
      return {...(await start(options, folder.path, run)), binaries, stop};
    } catch (error) {
      await stop();
      if (!(error instanceof PortTaken) || attempt === 5) throw error;
    }
  }
}

type Run = (name: Binary, args: string[]) => Daemon;

async function start(
  options: ControlPlaneOptions,
  folder: string,
  run: Run,
): Promise<Omit<ControlPlane, 'binaries' | 'stop'>> {
  const write = (name: string, content: string | Buffer): string => {
    writeFileSync(join(folder, name), content, {mode: 0o600});
    return join(folder, name);
  };
  const users = [admin, controllerManager, ...(options.users ?? [])].map(identityOf);
  const tokens = new Map(users.map(({user}) => [user, randomUUID()]));
  const tokenOf = (user: string): string => {
    const token = tokens.get(user);
    if (!token) throw new Error(`"${user}" is not among the control plane's users`);
    return token;
  };
  const tokenFile = write('tokens.csv', users.map(who => tokenLine(who, tokenOf(who.user))).join(''));
  const {privateKey} = generateKeyPairSync('ec', {namedCurve: 'P-256'});
  const accountKey = write('accounts.key', privateKey.export({type: 'sec1', format: 'pem'}));

  const etcdUrl = await startEtcd(folder, run, options.etcdFlags ?? []);
  const port = await freePort();
  const server = `https://127.0.0.1:${port}`;
  const caFile = options.tls?.cert ?? join(folder, 'apiserver.crt');

  const startApiServer = async (): Promise<{daemon: Daemon; request: Requester}> => {
    const daemon = run('kube-apiserver', [
      `--etcd-servers=${etcdUrl}`,
      '--bind-address=127.0.0.1',
      '--advertise-address=127.0.0.1',
      '--endpoint-reconciler-type=none',
      `--secure-port=${port}`,
      `--cert-dir=${folder}`,
      ...(options.tls
        ? [`--tls-cert-file=${options.tls.cert}`, `--tls-private-key-file=${options.tls.key}`]
        : []),
      `--token-auth-file=${tokenFile}`,
      '--authorization-mode=RBAC',
      '--allow-privileged',
      `--service-account-issuer=${server}`,
      `--service-account-key-file=${accountKey}`,
      `--service-account-signing-key-file=${accountKey}`,
      // The API server dials a webhook's cluster IP, so these stay on loopback too.
      '--service-cluster-ip-range=127.0.16.0/20',
      ...versionFlags(options.emulatedVersion),
      ...(options.apiServerFlags ?? []),
    ]);
    // Its own word, since an answer on the port could be another server's.
    await daemon.until(() => daemon.log().includes('Serving securely'));
    const request = requester(server, readFileSync(caFile, 'utf8'), tokenOf(admin.user));
    await daemon.until(async () => (await request('GET', '/readyz').catch(() => undefined))?.status === 200);
    return {daemon, request};
  };
  let apiServer = await startApiServer();
  const request: Requester = (...args) => apiServer.request(...args);

  const kubeconfigFor = (who: string | Identity, namespace?: string): string => {
    const {user, groups} = identityOf(who);
    const credentials = tokens.has(user)
      ? {token: tokenOf(user)}
      : {token: tokenOf(admin.user), as: user, 'as-groups': groups};
    const config = {
      apiVersion: 'v1',
      kind: 'Config',
      clusters: [{name: 'local', cluster: {server, 'certificate-authority': caFile}}],
      users: [{name: user, user: credentials}],
      contexts: [{name: 'local', context: {cluster: 'local', user, namespace}}],
      'current-context': 'local',
    };
    const name = `${user.replace(/\W/g, '-').slice(0, 64)}-${randomUUID().slice(0, 8)}.kubeconfig`;
    return write(name, JSON.stringify(config, null, 2));
  };

  const controllers = run('kube-controller-manager', [
    `--kubeconfig=${kubeconfigFor(controllerManager)}`,
    '--use-service-account-credentials',
    `--service-account-private-key-file=${accountKey}`,
    `--root-ca-file=${caFile}`,
    '--secure-port=0',
    '--leader-elect=false',
    '--kube-api-qps=500',
    '--kube-api-burst=500',
    // Left alone, it makes this folder under /usr.
    `--flex-volume-plugin-dir=${join(folder, 'volume-plugins')}`,
    ...versionFlags(options.emulatedVersion),
    ...(options.controllerManagerFlags ?? []),
  ]);
  await controllers.until(() => controllersAreAtWork(request));

  return {
    server,
    caFile,
    folder,
    kubeconfig: kubeconfigFor(admin),
    kubeconfigFor,
    tokenOf,
    request,
    apiServerPid: () => apiServer.daemon.pid,
    killApiServer: () => apiServer.daemon.kill(),
    async restartApiServer() {
      await apiServer.daemon.kill();
      apiServer = await startApiServer();
    },
  };
}

async function startEtcd(folder: string, run: Run, flags: string[]): Promise<string> {
  const clientUrl = `http://127.0.0.1:${await freePort()}`;
  const peerUrl = `http://127.0.0.1:${await freePort()}`;
  const etcd = run('etcd', [
    `--data-dir=${join(folder, 'etcd')}`,
    '--unsafe-no-fsync',
    `--listen-client-urls=${clientUrl}`,
    `--advertise-client-urls=${clientUrl}`,
    `--listen-peer-urls=${peerUrl}`,
    `--initial-advertise-peer-urls=${peerUrl}`,
    `--initial-cluster=default=${peerUrl}`,
    ...flags,
  ]);
  await etcd.until(() => etcd.log().includes('ready to serve client requests'));
  return clientUrl;
}

function versionFlags(emulatedVersion: string | undefined): string[] {
  if (!emulatedVersion) return [];
  // Tenants have rules for both, and older releases keep them off.
  return [`--emulated-version=${emulatedVersion}`, '--feature-gates=ImageVolume=true,PodLevelResources=true'];
}

async function controllersAreAtWork(request: Requester): Promise<boolean> {
  const [role, account] = await Promise.all([
    request('GET', '/apis/rbac.authorization.k8s.io/v1/clusterroles/admin'),
    request('GET', '/api/v1/namespaces/default/serviceaccounts/default'),
  ]);
  // `admin` gathers `edit`, which gathers `view`: only the last step brings the right to read Pods.
  const rules: {resources?: string[]; verbs: string[]}[] = role.body.rules ?? [];
  return (
    account.status === 200 &&
    rules.some(rule => rule.resources?.includes('pods') && rule.verbs.includes('get'))
  );
}

function identityOf(who: string | Identity): Identity {
  return typeof who === 'string' ? {user: who} : who;
}

function tokenLine({user, groups = []}: Identity, token: string): string {
  const fields = [token, user, user, ...(groups.length > 0 ? [groups.join(',')] : [])];
  return `${fields.map(field => `"${field.replaceAll('"', '""')}"`).join(',')}\n`;
}

// The real Capsule beside a control plane: installed by its own chart, with the operator as a local process.
import {cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync} from 'node:fs';
import {dirname, join} from 'node:path';
import {parse, stringify} from 'yaml';
import {reservePort, startDaemon} from '../control-plane/daemon.js';
import {eventually, runProgram, succeeded, type TestCluster} from './control-plane.js';

const {CAPSULE_BINARY: binary = '', CAPSULE_SOURCE: source = '', HELM_BINARY} = process.env;
const helmBeside = join(dirname(binary), 'helm');
const helmBinary = HELM_BINARY ?? (binary && existsSync(helmBeside) ? helmBeside : 'helm');

/**
 * CAPSULE_BINARY is Capsule v0.14.0, built to listen on loopback and with its health port off. CAPSULE_SOURCE is a
 * checkout of it. Its chart needs Helm: HELM_BINARY, else `helm` beside CAPSULE_BINARY or on PATH.
 *
 *     const withCapsule = hasCapsule ? test.serial : test.skip;
 */
export const hasCapsule = Boolean(binary && source);

/** The group whose members Capsule takes for its users. Owners must be in it. */
export const capsuleGroup = 'projectcapsule.dev';

export type CapsuleOptions = {
  /** Lifts the chart's limit on the operator's requests. */
  unlimited?: boolean;
  /** The chart's `manager.options`, such as `{allowServiceAccountPromotion: true}`. */
  options?: Record<string, unknown>;
};

const namespace = 'capsule-system';

/** Returns once Capsule's webhooks answer. The operator stops with this process. */
export async function startCapsule(
  cluster: TestCluster,
  {unlimited = false, options = {}}: CapsuleOptions = {},
) {
  const folder = join(cluster.folder, 'capsule');
  const {port, release} = await reservePort();
  const url = `https://127.0.0.1:${port}`;
  // The API server's own certificate is good for any port on loopback.
  const [certificate, key] = ['crt', 'key'].map(ending =>
    readFileSync(join(cluster.folder, `apiserver.${ending}`)),
  );
  const caBundle = certificate!.toString('base64');
  mkdirSync(folder);
  writeFileSync(join(folder, 'tls.crt'), certificate!);
  writeFileSync(join(folder, 'tls.key'), key!);

  const helm = async (args: string[]) => {
    const env = {...cluster.envFor(), HOME: folder};
    const {code, stderr} = await runProgram(helmBinary, [...args, '--namespace', namespace], {env});
    if (code !== 0) throw new Error(`helm ${args[0]}: ${stderr}`);
  };

  const chart = copyChart(folder);
  const restoreCrds = () => installCrds(cluster, chart, {url: `${url}/convert`, caBundle});
  await restoreCrds();
  const values = {
    crds: {install: false},
    tls: {enableController: false, create: false},
    certManager: {generateCertificates: false},
    webhooks: {service: {url, caBundle}},
    manager: {options},
  };
  writeFileSync(join(folder, 'values.json'), JSON.stringify(values));
  await helm([
    'install',
    'capsule',
    chart,
    '--create-namespace',
    '--no-hooks',
    '--values',
    join(folder, 'values.json'),
  ]);

  const data = {'tls.crt': caBundle, 'ca.crt': caBundle, 'tls.key': key!.toString('base64')};
  await cluster.applyObjects([
    {apiVersion: 'v1', kind: 'Secret', metadata: {name: 'capsule-tls', namespace}, data},
  ]);
  const tokenPath = `/api/v1/namespaces/${namespace}/serviceaccounts/capsule/token`;
  const {status} = succeeded(
    await cluster.request('POST', tokenPath, {body: {spec: {expirationSeconds: 86_400}}}),
  );
  const kubeconfig = JSON.parse(readFileSync(cluster.kubeconfig, 'utf8'));
  kubeconfig.users[0].user = {token: status.token};
  writeFileSync(join(folder, 'kubeconfig'), JSON.stringify(kubeconfig));

  const {clientConnectionQPS, clientConnectionBurst, workers} = parse(
    readFileSync(join(chart, 'values.yaml'), 'utf8'),
  ).manager.options;
  const run = () =>
    startDaemon(
      binary,
      [
        `--webhook-port=${port}`,
        `--webhook-cert-path=${folder}`,
        '--metrics-addr=0',
        '--configuration-name=default',
        `--workers=${unlimited ? 4 : workers}`,
        `--client-connection-qps=${unlimited ? 2000 : clientConnectionQPS}`,
        `--client-connection-burst=${unlimited ? 2000 : clientConnectionBurst}`,
      ],
      join(folder, 'operator.log'),
      {KUBECONFIG: join(folder, 'kubeconfig'), NAMESPACE: namespace, SERVICE_ACCOUNT: 'capsule'},
    );
  await release();
  let operator = run();
  // As it starts, the operator can lose a race with itself for a ClusterRole and end. A kubelet would start it again.
  const ready = async (restarts = 3): Promise<void> => {
    try {
      await operator.until(() => isReady(cluster));
    } catch (error) {
      if (restarts === 0 || !operator.log().includes('problem running manager')) throw error;
      operator = run();
      await ready(restarts - 1);
    }
  };
  await ready();

  return {
    /** Runs Helm in the release's namespace. The release is named `capsule`. */
    helm,
    restoreCrds,
    log: () => operator.log(),
    /** The Deployment that the chart made. With no kubelet, it does not start or stop the operator. */
    deployment: {
      apiVersion: 'apps/v1',
      kind: 'Deployment',
      metadata: {name: 'capsule-controller-manager', namespace},
    },
    stop: () => operator.kill(),
    async restart() {
      await operator.kill();
      operator = run();
      await ready();
    },

    /** Creates a namespace as an owner does under Capsule, and returns once the owner can work in it. */
    async createNamespace(name: string, owner: string, labels: Record<string, string> = {}) {
      const as = {user: owner, groups: [capsuleGroup]};
      const object = {apiVersion: 'v1', kind: 'Namespace', metadata: {name, labels}};
      await eventually(async () => succeeded(await cluster.create(object, {as})));
      await eventually(async () =>
        succeeded(await cluster.request('GET', `/api/v1/namespaces/${name}/serviceaccounts/default`, {as})),
      );
    },
  };
}

/** Without the proxy's chart, which is off and which Helm would want to download. */
function copyChart(folder: string): string {
  const chart = join(folder, 'chart');
  cpSync(join(source, 'charts/capsule'), chart, {recursive: true});
  const {dependencies: _, ...rest} = parse(readFileSync(join(chart, 'Chart.yaml'), 'utf8'));
  writeFileSync(join(chart, 'Chart.yaml'), stringify(rest));
  return chart;
}

/** As the chart's Job would. */
async function installCrds(cluster: TestCluster, chart: string, clientConfig: object): Promise<void> {
  const folder = join(chart, 'crds');
  for (const file of readdirSync(folder).filter(name => name.endsWith('.yaml'))) {
    const crd = parse(readFileSync(join(folder, file), 'utf8'));
    if (existsSync(join(folder, file.replace(/yaml$/, 'patch'))))
      crd.spec.conversion = {
        strategy: 'Webhook',
        webhook: {clientConfig, conversionReviewVersions: ['v1beta1', 'v1beta2']},
      };
    await cluster.applyObjects([crd]);
    await cluster.collectionOf({apiVersion: 'capsule.clastix.io/v1beta2', kind: crd.spec.names.kind});
  }
}

/** Its hooks turn down a namespace from a user who owns no tenant, and that user may ask. */
async function isReady(cluster: TestCluster): Promise<boolean> {
  const object = {apiVersion: 'v1', kind: 'Namespace', metadata: {name: 'probe'}};
  const {body} = await cluster.create(object, {as: {user: 'probe', groups: [capsuleGroup]}, dryRun: true});
  const hooks = await cluster.request(
    'GET',
    '/apis/admissionregistration.k8s.io/v1/validatingwebhookconfigurations',
  );
  return (
    /denied the request/.test(body.message ?? '') && JSON.stringify(hooks.body).includes('projectcapsule.dev')
  );
}

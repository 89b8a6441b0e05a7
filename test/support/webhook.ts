// Replicas of the webhook from dist/, so after `npm run build`, behind one address as behind a Service.
import {randomUUID} from 'node:crypto';
import {readFileSync, writeFileSync} from 'node:fs';
import {get} from 'node:https';
import {connect, createServer} from 'node:net';
import {join} from 'node:path';
import {setTimeout as sleep} from 'node:timers/promises';
import {namespaceOfDeletionRole} from '../../lib/compiler/format/names.js';
import {freePort, startDaemon} from '../control-plane/daemon.js';
import type {Reply} from '../control-plane/request.js';
import {folderWith, projectRoot} from './cli.js';
import {type AnyCluster, eventually, succeeded, type TestCluster} from './control-plane.js';
import {settings} from './repository.js';

export type Webhook = Awaited<ReturnType<typeof useWebhook>>;
export type Replica = Awaited<ReturnType<Webhook['start']>>;

/**
 *     const webhook = await useWebhook(cluster);
 *     await webhook.apply([tenant('solar', [])]);
 *     await webhook.start();
 */
export async function useWebhook(cluster: TestCluster) {
  const ready = new Set<number>();
  const running = new Set<{kill(): Promise<void>}>();
  let turn = 0;
  const balancer = createServer(client => {
    const port = [...ready][turn++ % ready.size];
    if (!port) return void client.resetAndDestroy();
    const server = connect(port, '127.0.0.1');
    for (const [from, to] of [
      [client, server],
      [server, client],
    ] as const) {
      from
        .setNoDelay()
        .unref()
        .on('error', () => to.destroy())
        .pipe(to);
    }
  });
  const port = await freePort();
  balancer.listen(port, '127.0.0.1').unref();
  const url = `https://127.0.0.1:${port}`;

  /** The Settings document that turns the webhook on. */
  const settingsWith = (spec: any = {}) =>
    settings({...spec, webhook: {enabled: true, url, ...spec.webhook}});

  /** With the rights that are rendered for it, and no others. */
  async function kubeconfig() {
    const path = '/api/v1/namespaces/capsule-gitops-system/serviceaccounts/capsule-webhook/token';
    const {status} = succeeded(
      await cluster.request('POST', path, {body: {spec: {expirationSeconds: 86_400}}}),
    );
    const config = JSON.parse(readFileSync(cluster.kubeconfig, 'utf8'));
    config.users[0].user = {token: status.token};
    const file = join(cluster.folder, `webhook-${randomUUID()}.kubeconfig`);
    writeFileSync(file, JSON.stringify(config), {mode: 0o600});
    return file;
  }

  /** Returns once the replica is ready and the API server trusts it. */
  async function start(flags: string[] = [], {injected = true} = {}) {
    const [port, file] = [await freePort(), await kubeconfig()];
    const args = [
      join(projectRoot, 'dist/capsule-webhook.js'),
      '--kubeconfig',
      file,
      '--listen',
      `127.0.0.1:${port}`,
      ...flags,
    ];
    const daemon = startDaemon(process.execPath, args, `${file}.log`);
    const probe = (path: string) =>
      new Promise<{status?: number; text: string}>((resolve, reject) => {
        get({host: '127.0.0.1', port, path, rejectUnauthorized: false, agent: false}, response => {
          let text = '';
          response
            .on('data', chunk => (text += chunk))
            .on('end', () => resolve({status: response.statusCode, text}));
        }).on('error', reject);
      });
    const replica = {
      ...daemon,
      port,
      probe,
      metric: async (name: string) => sumOf((await probe('/metrics')).text, name),
      errors: () =>
        daemon
          .log()
          .split('\n')
          .filter(line => line !== '' && !/"level":"(info|warn)"/.test(line)),
      async kill() {
        ready.delete(port);
        running.delete(replica);
        await daemon.kill();
      },
      /** SIGTERM. Returns once it says that it has stopped. */
      async stop() {
        ready.delete(port);
        process.kill(daemon.pid, 'SIGTERM');
        await eventually(() => daemon.log().includes('"stopped"'));
        await replica.kill();
      },
    };
    running.add(replica);
    await daemon.until(() => /"message":"ready"|"level":"error"/.test(daemon.log()));
    if (!daemon.log().includes('"message":"ready"')) throw new Error(daemon.log());
    ready.add(port);
    if (injected) await trusted();
    return replica;
  }

  /** A hook that has just got its `caBundle`, or just been registered, takes the API server a moment. */
  async function trusted() {
    await eventually(async () => {
      for (const type of ['mutating', 'validating']) {
        const {webhooks} = succeeded(
          await cluster.request(
            'GET',
            `/apis/admissionregistration.k8s.io/v1/${type}webhookconfigurations/capsule-gitops`,
          ),
        );
        if (!webhooks.every(({clientConfig}: any) => clientConfig.caBundle)) return false;
      }
      // The hooks for defaults skip a namespace until the leader has taken this label off.
      const pending = '/api/v1/namespaces?labelSelector=capsule-gitops/live-pending';
      return succeeded(await cluster.request('GET', pending)).items.length === 0;
    });
  }

  return {
    url,
    settings: settingsWith,
    start,
    killAll: () => Promise.all([...running].map(replica => replica.kill())),

    /** `kubectl capsule apply` of these documents, with the webhook on unless they hold Settings of their own. */
    async apply(documents: any[]) {
      const all = documents.some(({kind}) => kind === 'Settings')
        ? documents
        : [settingsWith(), ...documents];
      const folder = folderWith(
        Object.fromEntries(
          all.map((document, i) => [`${document.kind}-${document.metadata?.name ?? i}.json`, document]),
        ),
      );
      const result = await cluster.capsule(['apply', folder, '--yes']);
      if (result.code !== 0) throw new Error(result.stderr);
      if (running.size > 0 && all.some(({spec}) => spec?.webhook?.enabled)) await trusted();
      return result;
    },
  };
}

/** The sum of a metric over its labels. */
export function sumOf(metrics: string, name: string) {
  const lines = metrics
    .split('\n')
    .filter(line => line.startsWith(`${name}{`) || line.startsWith(`${name} `));
  return lines.reduce((sum, line) => sum + Number(line.split(' ').at(-1)), 0);
}

/** What it has written, apart from its Lease. */
export async function writesOf({probe}: Replica): Promise<string[]> {
  const lines = (await probe('/metrics')).text.split('\n');
  return lines.filter(line => /^capsule_webhook_writes_total.*resource="(?!Lease)/.test(line));
}

export function settled(replica: Replica) {
  return eventually(async () => {
    const before = await writesOf(replica);
    await sleep(3000);
    return String(before) === String(await writesOf(replica)) && before;
  });
}

export function pod(namespace: string, name: string, container: object = {}, spec: object = {}) {
  const containers = [{name: 'app', image: 'registry.example/app:1', ...container}];
  return {apiVersion: 'v1', kind: 'Pod', metadata: {name, namespace}, spec: {containers, ...spec}};
}

export function ingress(namespace: string, name: string, host: string, path = '/') {
  const backend = {service: {name: 'app', port: {number: 80}}};
  const rules = [{host, http: {paths: [{path, pathType: 'Prefix', backend}]}}];
  return {apiVersion: 'networking.k8s.io/v1', kind: 'Ingress', metadata: {name, namespace}, spec: {rules}};
}

/** The message of a reply, which must be a failure. */
export function refusal({status, body}: Reply): string {
  if (status < 300) throw new Error(`admitted with ${status}`);
  return body.message;
}

/** Short ways to ask a cluster what the webhook's tests ask again and again. */
export function queries(cluster: AnyCluster) {
  const read = async (path: string) => succeeded(await cluster.request('GET', path));
  const can = async (
    as: any,
    verb: string,
    resource: string,
    namespace?: string,
    name?: string,
  ): Promise<boolean> => {
    const body = {spec: {resourceAttributes: {verb, resource, namespace, name}}};
    return succeeded(
      await cluster.request('POST', '/apis/authorization.k8s.io/v1/selfsubjectaccessreviews', {as, body}),
    ).status.allowed;
  };
  return {
    read,
    can,
    items: async (path: string): Promise<any[]> => (await read(path)).items,
    tenantNamed: (name: string) => read(`/apis/capsule.clastix.io/v1beta2/tenants/${name}`),
    namespaceNamed: (name: string) => read(`/api/v1/namespaces/${name}`),

    /** Creates a namespace as an owner, and returns once they can work in it. */
    async selfServe(name: string, as: any = 'alice', labels: object = {}) {
      await eventually(
        async () =>
          succeeded(
            await cluster.create({apiVersion: 'v1', kind: 'Namespace', metadata: {name, labels}} as any, {
              as,
            }),
          ),
        {timeout: 30_000},
      );
      await eventually(
        async () =>
          (await can(as, 'create', 'pods', name)) &&
          read(`/api/v1/namespaces/${name}/serviceaccounts/default`),
      );
    },
  };
}

/** Returns once no tenant, apart from `taker`, still keeps the name of a namespace that it has just deleted. */
export function deletionOver(cluster: AnyCluster, name: string, taker?: string) {
  return eventually(
    async () => {
      const bindings = await queries(cluster).items('/apis/rbac.authorization.k8s.io/v1/clusterrolebindings');
      return bindings.every(
        ({metadata}) =>
          namespaceOfDeletionRole(metadata.name) !== name ||
          metadata.labels['capsule.clastix.io/tenant'] === taker,
      );
    },
    {interval: 1000},
  );
}

// `proxy` and `get`, with an owner's own token and no webhook.
import {existsSync, readFileSync, statSync, writeFileSync} from 'node:fs';
import {dirname, join} from 'node:path';
import {CoreV1Api, KubeConfig, makeInformer} from '@kubernetes/client-node';
import anyTest from 'ava';
import fc from 'fast-check';
import which from 'which';
import {mostInFlight} from '../../lib/features/proxy/fan-out.js';
import {folderWith} from '../support/cli.js';
import {eventually, outputOf, runProgram, succeeded, useControlPlane} from '../support/control-plane.js';
import {folderOf, rowsOf} from '../support/owners.js';
import {helmBinary, helmFixture, k9sBinary, startProgram, useProxy} from '../support/proxy.js';
import {alice, bindingOf, tenant, user} from '../support/repository.js';
import {pod, queries} from '../support/webhook.js';

const test = anyTest.serial;
const cluster = await useControlPlane({users: ['alice', 'bob', 'vera', 'nina', 'mallory']});
const {can} = queries(cluster);

// In the API server's order, which is not that of the names.
const solar = ['solar-a-b', 'solar-a', 'solar-b', 'solar-empty'];
const wind = Array.from({length: 2 * mostInFlight}, (_, index) => `wind-${index + 10}`);
const bind = (clusterRoleName: string, name: string) => ({clusterRoleName, subjects: [user(name)]});
const sync = (namespaces = solar, owners = [alice]) =>
  cluster.applyRepository(
    folderOf({
      solar: tenant('solar', namespaces, {
        owners,
        additionalRoleBindings: [bind('view', 'vera')],
        rules: [
          {
            namespaceSelector: {matchLabels: {'kubernetes.io/metadata.name': 'solar-b'}},
            permissions: {bindings: [bind('edit', 'vera')]},
          },
        ],
      }),
      wind: tenant('wind', wind, {owners: [user('bob')]}),
      new: tenant('new', [], {owners: [user('nina')]}),
    }),
  );

const widgets = {group: 'example.com', names: {kind: 'Widget', plural: 'widgets'}, scope: 'Namespaced'};
const schema = {openAPIV3Schema: {type: 'object', 'x-kubernetes-preserve-unknown-fields': true}};
const additionalPrinterColumns = [{name: 'Size', type: 'integer', jsonPath: '.size'}];
await cluster.applyObjects([
  {
    apiVersion: 'apiextensions.k8s.io/v1',
    kind: 'CustomResourceDefinition',
    metadata: {name: 'widgets.example.com'},
    spec: {
      ...widgets,
      versions: [{name: 'v1', served: true, storage: true, schema, additionalPrinterColumns}],
    },
  },
  {
    apiVersion: 'rbac.authorization.k8s.io/v1',
    kind: 'ClusterRole',
    metadata: {name: 'widgets', labels: {'rbac.authorization.k8s.io/aggregate-to-admin': 'true'}},
    rules: [{apiGroups: ['example.com'], resources: ['widgets'], verbs: ['*']}],
  },
]);
await sync();
await eventually(
  async () => (await can('alice', 'list', 'pods', 'solar-a')) && can('bob', 'list', 'pods', wind.at(-1)),
);
for (const [namespace, name] of [
  ['solar-a', 'api'],
  ['solar-b', 'web'],
  ['wind-10', 'mill'],
] as const)
  await eventually(async () => succeeded(await cluster.create(pod(namespace, name))));

const configMap = (namespace: string, name: string, labels = {}) => ({
  apiVersion: 'v1',
  kind: 'ConfigMap',
  metadata: {name, namespace, labels},
  data: {text: '"items":[{\\"}]'},
});
const get = (line: string, as = 'alice') => cluster.kubectl(['capsule', 'get', ...line.split(' ')], {as});
const proxied = (command: string[], options = {}) =>
  cluster.kubectl(['capsule', 'proxy', '--', ...command], {as: 'alice', ...options});
const idOf = ({metadata}: any) => `${metadata.namespace}/${metadata.name}`;
const kubectl = join(cluster.binaries, 'kubectl');

test("get prints what an administrator's kubectl does for the owner's namespaces", async t => {
  t.regex((await cluster.kubectl(['get', 'pods', '-A'], {as: 'alice'})).stderr, /Forbidden/);
  for (const line of [
    'pods -A',
    'pods -A -o wide --sort-by=.metadata.name',
    'ns --show-labels',
    'ns -l kubernetes.io/metadata.name=solar-b',
  ]) {
    const all = rowsOf((await cluster.kubectl(['get', ...line.split(' ')])).stdout);
    const {code, stdout, stderr} = await get(line);
    t.deepEqual([code, stderr], [0, '']);
    t.deepEqual(
      rowsOf(stdout),
      all.filter((row, index) => index === 0 || row.startsWith('solar-')),
      line,
    );
  }
  t.is((await get('pods -n solar-b -o=name')).stdout, 'pod/web\n');
  t.is(
    (await get('ns --field-selector metadata.name!=solar-b -o jsonpath={..metadata.name}')).stdout,
    'solar-a solar-a-b solar-empty',
  );
  t.like(await get('pods -A', 'nina'), {code: 0, stdout: '', stderr: 'No resources found\n'});
  t.like(await get('ns -o name', 'nina'), {code: 0, stdout: '', stderr: ''});
});

test('a custom kind is listed with its columns, and its numbers keep every digit', async t => {
  const body =
    '{"apiVersion":"example.com/v1","kind":"Widget","metadata":{"name":"big"},"size":9007199254740993}';
  await eventually(async () =>
    succeeded(
      await cluster.request('POST', '/apis/example.com/v1/namespaces/solar-b/widgets', {body, as: 'alice'}),
    ),
  );
  t.deepEqual(rowsOf((await get('widgets -A')).stdout), [
    'NAMESPACE NAME SIZE',
    'solar-b big 9007199254740993',
  ]);
});

test('seeded lists, paged and not, are the union of the direct ones', async t => {
  const [seed, tier] = [16, fc.constantFrom('web', 'db', 'cache')];
  const places = fc.constantFrom(...solar.slice(0, 3), ...wind.slice(0, 3), ...wind.slice(-3));
  for (const [index, [namespace, value]] of fc.sample(fc.tuple(places, tier), {seed, numRuns: 60}).entries())
    succeeded(await cluster.create(configMap(namespace, `c${index}`, {tier: value})));
  const owners = [
    {as: 'alice', namespaces: solar, proxy: await useProxy(t, cluster.envFor('alice'))},
    {as: 'bob', namespaces: wind, proxy: await useProxy(t, cluster.envFor('bob'))},
  ];
  const questions = fc.record({
    owner: fc.constantFrom(...owners),
    limit: fc.constantFrom(0, 1, 2, 3, 7, 500),
    labelSelector: fc.constantFrom('tier', 'tier=web', 'tier in (db,cache)', 'tier=none'),
    fieldSelector: fc.constantFrom('', 'metadata.name!=c1', 'metadata.namespace!=solar-a'),
    as: fc.constantFrom('', 'Table', 'PartialObjectMetadataList'),
  });

  for (const {owner, limit, as, ...selectors} of fc.sample(questions, {seed, numRuns: 30})) {
    const headers = {
      accept: as
        ? `application/json;as=${as};v=v1;g=meta.k8s.io`
        : 'application/vnd.kubernetes.protobuf,application/json',
    };
    const objectsOf = ({items, rows}: any) => items ?? rows?.map(({object}: any) => object) ?? [];
    const direct = await Promise.all(
      owner.namespaces.map(async namespace => {
        const path = `/api/v1/namespaces/${namespace}/configmaps?${new URLSearchParams(selectors)}`;
        return objectsOf(
          succeeded(await cluster.request('GET', path, {as: owner.as, headers: as ? headers : {}})),
        );
      }),
    );
    const [listed, versions] = [[] as unknown[], new Set()];
    for (let next = ''; versions.size === 0 || next;) {
      const query = new URLSearchParams({...selectors, limit: String(limit), continue: next});
      const page = succeeded(await owner.proxy.request('GET', `/api/v1/configmaps?${query}`, {headers}));
      t.true(objectsOf(page).length <= (limit || Infinity));
      listed.push(...objectsOf(page));
      versions.add(page.metadata.resourceVersion);
      next = page.metadata.continue;
    }
    t.deepEqual(listed, direct.flat(), JSON.stringify({limit, as, selectors}));
    t.is(versions.size, 1);
  }
});

test('later pages show the cluster as it was at the first', async t => {
  const {request} = await useProxy(t, cluster.envFor('alice'));
  const first = succeeded(await request('GET', '/api/v1/pods?limit=1'));
  succeeded(await cluster.create(pod('solar-b', 'late')));
  const second = succeeded(await request('GET', `/api/v1/pods?continue=${first.metadata.continue}`));
  t.deepEqual([...first.items, ...second.items].map(idOf), ['solar-a/api', 'solar-b/web']);
  succeeded(await cluster.delete(pod('solar-b', 'late')));
  for (const query of ['continue=capsule.x', 'continue=other', 'limit=many', 'labelSelector=%3D%3D%3D'])
    t.is((await request('GET', `/api/v1/pods?${query}`)).status, 400, query);
});

test('a namespace that refuses is left out, and one that fails is an error', async t => {
  t.like(await get('secrets -A', 'vera'), {
    code: 0,
    stderr:
      'Warning: left out 3 namespaces where you may not list secrets: solar-a-b, solar-a, solar-empty\nNo resources found\n',
  });
  t.regex((await get('roles -A', 'vera')).stderr, /Forbidden.*at the cluster scope/);

  let [inFlight, most] = [0, 0];
  const {request} = await useProxy(t, cluster.envFor('bob'), real =>
    Object.assign(Object.create(real), {
      async sendRaw(...[method, path, options]: Parameters<typeof real.sendRaw>) {
        most = Math.max(most, ++inFlight);
        const failing = path.endsWith(`${wind.at(-2)}/pods`) && {query: {continue: 'e30'}};
        return real.sendRaw(method, path, {...options, ...failing}).finally(() => inFlight--);
      },
    }),
  );
  t.like((await request('GET', '/api/v1/pods')).body, {kind: 'Status', status: 'Failure', items: undefined});
  t.true(most > 1 && most <= mostInFlight);
});

test('it gives no right that the caller lacks', async t => {
  const {request} = await useProxy(t, cluster.envFor('alice'));
  const statusOf = async (path: string, options = {}) =>
    (await request('GET', `/api/v1/${path}`, options)).status;
  for (const path of ['nodes', 'namespaces/wind-10/pods', 'namespaces/wind-10/pods/mill/log'])
    t.is(await statusOf(path), 403, path);
  t.is(await statusOf('pods', {as: 'bob'}), 403);
  t.is((await request('DELETE', '/api/v1/namespaces/wind-10/pods/mill')).status, 403);
  t.regex((await get('ns', 'mallory')).stderr, /Forbidden/);

  // Whether it exists or not, an object outside the caller's namespaces is not found.
  for (const path of ['namespaces/wind-10/pods/mill', 'namespaces/wind-10', 'namespaces/none'])
    t.is(await statusOf(path), 404, path);
  const vera = await useProxy(t, cluster.envFor('vera'));
  succeeded(await cluster.create(bindingOf('wind-11', 'guest', 'view', [user('vera')])));
  await eventually(() => can('vera', 'list', 'pods', 'wind-11'));
  for (const namespace of ['solar-a', 'wind-11'])
    t.is((await vera.request('GET', `/api/v1/namespaces/${namespace}/secrets/any`)).status, 403);
});

test("a command's --as holds for the whole fan-out, unless the proxy has its own", async t => {
  const asBob = ['kubectl', 'get', 'pods', '-A', '-o', 'name', '--as', 'bob'];
  t.is((await proxied(asBob, {as: undefined})).stdout, 'pod/mill\n');
  const {request} = await useProxy(t, cluster.envFor('someone'));
  t.regex((await request('GET', '/api/v1/pods', {as: 'admin'})).body.message, /already acts as another user/);
});

test('our own commands answer through the proxy as they do without it', async t => {
  const words = ['capsule', 'describe', 'namespace', 'wind-10'];
  const {env} = await useProxy(t, cluster.envFor('alice'));
  const direct = await cluster.kubectl(words, {as: 'alice'});
  t.regex(direct.stderr, /you may not read namespace "wind-10"/);
  t.like(await runProgram(kubectl, words, {env}), {code: 2, stderr: direct.stderr});
  t.like(await runProgram(kubectl, 'capsule get pods -A -o name'.split(' '), {env}), {
    stdout: 'pod/api\npod/web\n',
  });
});

test('access reviews say what the proxy will answer', async t => {
  const {env} = await useProxy(t, cluster.envFor('vera'));
  const answers = {
    'list namespaces': 'yes',
    'watch pods -A': 'yes',
    'list secrets -A': 'yes',
    'list roles -A': 'no',
    'list nodes': 'no',
    'delete pods -A': 'no',
    'list secrets -n solar-a': 'no',
  };
  for (const [question, answer] of Object.entries(answers))
    t.is(
      (await runProgram(kubectl, ['auth', 'can-i', ...question.split(' ')], {env})).stdout,
      `${answer}\n`,
      question,
    );
});

test('only the holder of the kubeconfig gets in', async t => {
  const {request, kubeconfig, url} = await useProxy(t, cluster.envFor('alice'));
  t.regex(url, /^https:\/\/127\.0\.0\.1:\d+$/);
  t.deepEqual(
    [kubeconfig, dirname(kubeconfig)].map(path => statSync(path).mode & 0o777),
    [0o600, 0o700],
  );
  t.false(readFileSync(kubeconfig, 'utf8').includes(cluster.tokenOf('alice')));
  t.is((await request('GET', '/version')).status, 200);
  for (const token of ['', cluster.tokenOf('alice')]) {
    t.is((await request('GET', '/version', {token})).status, 401);
    t.is(
      (await request('GET', '/version', {token, headers: {connection: 'Upgrade', upgrade: 'websocket'}}))
        .status,
      401,
    );
  }
  t.is((await request('GET', '/version', {headers: {host: '127.0.0.1:1'}})).status, 403);
});

test("the command has the proxy's streams, signals and exit code, and nothing is left", async t => {
  const {code, stdout, stderr} = await proxied(
    ['sh', '-c', 'cat; echo "$KUBECONFIG"; echo oops >&2; exit 7'],
    {stdin: 'typed\n'},
  );
  const [typed, kubeconfig = ''] = stdout.split('\n');
  t.deepEqual([code, typed, existsSync(dirname(kubeconfig))], [7, 'typed', false]);
  t.regex(stderr, /^note: lists cover the 4 namespaces that Tenants grant you.*\noops\n$/);
  t.is((await proxied(['sh', '-c', 'kill -KILL $$'])).code, 137);
  t.like(await proxied(['no-such-program']), {code: 2, stdout: ''});

  for (const signal of ['SIGTERM', 'SIGINT'] as const) {
    const script = `process.on('${signal}', () => process.exit(9)); console.log('ready'); setInterval(() => {}, 1000)`;
    const running = startProgram(
      t,
      [kubectl, 'capsule', 'proxy', '--', 'node', '-e', script],
      cluster.envFor('alice'),
    );
    await eventually(() => running.output.stdout);
    running.child.kill(signal);
    t.is(await running.ended, 9);
  }
});

test('with no command it stays up, and asks a credential plugin again when its token is refused', async t => {
  const folder = folderWith();
  const [tokenFile, KUBECONFIG] = [join(folder, 'token'), join(folder, 'config')];
  const robot = {apiVersion: 'v1', kind: 'ServiceAccount', metadata: {name: 'robot', namespace: 'solar-a'}};
  succeeded(await cluster.create(robot));
  const issue = (token: string) =>
    writeFileSync(
      tokenFile,
      JSON.stringify({
        apiVersion: 'client.authentication.k8s.io/v1',
        kind: 'ExecCredential',
        status: {token},
      }),
    );
  issue(
    succeeded(await cluster.request('POST', `${await cluster.pathOf(robot)}/token`, {body: {}})).status.token,
  );
  const config = JSON.parse(readFileSync(cluster.kubeconfig, 'utf8'));
  config.users[0].user = {
    exec: {
      apiVersion: 'client.authentication.k8s.io/v1',
      command: 'cat',
      args: [tokenFile],
      interactiveMode: 'Never',
    },
  };
  writeFileSync(KUBECONFIG, JSON.stringify(config));

  const running = startProgram(t, [kubectl, 'capsule', 'proxy'], {...cluster.envFor(), KUBECONFIG});
  const [, file = ''] = await eventually(() => /^export KUBECONFIG=(.*)\n$/.exec(running.output.stdout));
  const whoAmI = () => outputOf(kubectl, ['auth', 'whoami', '--kubeconfig', file], {env: cluster.envFor()});
  t.regex(await whoAmI(), /solar-a:robot/);
  issue(cluster.tokenOf('alice'));
  succeeded(await cluster.delete(robot));
  await eventually(async () => /Username +alice/.test(await whoAmI()), {interval: 1000});

  running.child.kill('SIGINT');
  t.deepEqual([await running.ended, existsSync(file)], [0, false]);
});

test("kubectl's watch shows the owner's changes and no others", async t => {
  const {output} = startProgram(
    t,
    [kubectl, ...'capsule get pods -A -w --output-watch-events'.split(' ')],
    cluster.envFor('alice'),
  );
  await eventually(() => output.stdout.includes('web'));
  for (const namespace of ['wind-10', 'solar-a-b']) succeeded(await cluster.create(pod(namespace, 'brief')));
  succeeded(await cluster.delete(pod('solar-a-b', 'brief')));
  await eventually(() => /DELETED +solar-a-b +brief/.test(output.stdout));
  t.notRegex(output.stdout, /wind/);
  t.is(output.stdout.match(/NAMESPACE/g)?.length, 1);
});

test('a watch ends with 410 wherever it could miss an event', async t => {
  const {request, watch} = await useProxy(t, cluster.envFor('alice'));
  const lastEvent = async (query: string) => {
    const {events, ended} = await watch(`/api/v1/pods?watch=1&${query}`);
    return (await ended, events.at(-1));
  };
  const gone = {type: 'ERROR', object: {code: 410, reason: 'Expired'}};
  const {metadata} = succeeded(await cluster.get(pod('solar-a', 'api')));
  t.like(await lastEvent(`resourceVersion=${metadata.resourceVersion}`), gone);
  t.like(await lastEvent('timeoutSeconds=1'), gone);
  t.is(
    (await watch('/api/v1/pods?watch=1&sendInitialEvents=true&resourceVersionMatch=NotOlderThan')).status,
    422,
  );

  const {resourceVersion} = succeeded(await request('GET', '/api/v1/pods')).metadata;
  await sync([...solar, 'solar-late']);
  await eventually(
    async () =>
      (await can('alice', 'watch', 'pods', 'solar-late')) &&
      can('alice', 'watch', 'namespaces', undefined, 'solar-late'),
  );
  t.regex(
    (await lastEvent(`resourceVersion=${resourceVersion}`)).object.message,
    /your namespaces have changed/,
  );

  // This is how client-go lists again once it has been given pages.
  const again = succeeded(await request('GET', `/api/v1/pods?limit=500&resourceVersion=${resourceVersion}`));
  const {events} = await watch(`/api/v1/pods?watch=1&resourceVersion=${again.metadata.resourceVersion}`);
  await eventually(async () => succeeded(await cluster.create(pod('solar-late', 'first'))));
  t.like(await eventually(() => events[0]), {type: 'ADDED', object: {metadata: {name: 'first'}}});
});

test('an informer ends with the right set after namespaces come and go', async t => {
  const config = new KubeConfig();
  config.loadFromFile((await useProxy(t, cluster.envFor('alice'))).kubeconfig);
  const api = config.makeApiClient(CoreV1Api);
  const pods = makeInformer(config, '/api/v1/pods', () => api.listPodForAllNamespaces());
  const namespaces = makeInformer(config, '/api/v1/namespaces', () => api.listNamespace());

  for (const informer of [pods, namespaces]) {
    // Unlike client-go, this client leaves a restart to its user: after a long watch, or a refusal during a sync.
    let restart: NodeJS.Timeout | undefined;
    const restartSoon = (): void => void (restart = setTimeout(() => informer.start(), 200));
    informer.on('error', restartSoon);
    t.teardown(() => (informer.off('error', restartSoon), clearTimeout(restart), informer.stop()));
    await informer.start();
  }
  const holds = (names: string[], ids: string[]) =>
    eventually(
      () =>
        String(
          namespaces
            .list()
            .map(({metadata}) => metadata?.name)
            .sort(),
        ) === String(names.toSorted()) && String(pods.list().map(idOf).sort()) === String(ids),
    );

  // Its Pod is older than the list, so no event will ever tell of it.
  await cluster.applyObjects([{apiVersion: 'v1', kind: 'Namespace', metadata: {name: 'solar-old'}}]);
  await eventually(async () => succeeded(await cluster.create(pod('solar-old', 'kept'))));
  const moved = [...solar.filter(name => name !== 'solar-a'), 'solar-old'];
  await sync(moved);
  await holds(moved, ['solar-b/web', 'solar-old/kept']);
  await sync();
  await holds(solar, ['solar-a/api', 'solar-b/web']);
  t.is(pods.list().length, 2);
});

(helmBinary ? test : test.skip)('Helm installs, and lists with -A', async t => {
  const {chart, env} = helmFixture();
  const helm = (line: string) => proxied([helmBinary!, ...line.split(' ')], {env});
  for (const name of ['a', 'b']) t.like(await helm(`install ${name} ${chart} -n solar-${name}`), {code: 0});
  t.like(await helm('list -A -q'), {code: 0, stdout: 'a\nb\n'});
});

const tmux = which.sync('tmux', {nothrow: true});

(k9sBinary && tmux ? test : test.skip)(
  "k9s shows an owner's Pods and namespaces, and follows a change",
  async t => {
    // Without this setting it asks GitHub for its latest release.
    const home = folderWith({'config.yaml': 'k9s: {skipLatestRevCheck: true}\n'});
    const env = {
      ...cluster.envFor('alice'),
      HOME: home,
      K9S_CONFIG_DIR: home,
      K9S_LOGS_DIR: home,
      LANG: 'C.UTF-8',
    };
    const terminal = (...args: string[]) =>
      outputOf(tmux!, ['-S', join(home, 'tmux'), '-f', '/dev/null', ...args], {env});
    const shows = (pattern: RegExp) =>
      eventually(
        async () => {
          const screen = await terminal('capture-pane', '-p');
          if (pattern.test(screen)) return screen;
          throw new Error(screen);
        },
        {interval: 300},
      );
    await terminal(
      'new-session',
      '-d',
      '-x',
      '160',
      '-y',
      '40',
      kubectl,
      'capsule',
      'proxy',
      '--',
      k9sBinary!,
      '-A',
      '--splashless',
    );
    t.teardown(() => terminal('kill-server').then(() => {}));

    t.notRegex(await shows(/solar-a +api[^]*solar-b +web/), /wind-/);
    succeeded(await cluster.create(pod('solar-b', 'newcomer')));
    await shows(/solar-b +newcomer/);
    await terminal('send-keys', ':');
    await shows(/>/);
    await terminal('send-keys', 'namespaces', 'Enter');
    t.notRegex(await shows(/solar-empty +Active/), /wind-|kube-system/);
  },
);

test('a prompt to prune many objects sums them up, and a dry run lists them', async t => {
  const folder = folderOf({new: tenant('new', [], {owners: [user('nina')]})});
  const {code, stderr} = await cluster.capsule(['apply', '-f', folder], {terminal: true, stdin: 'n\n'});
  t.is(code, 1);
  t.regex(stderr, /^ {2}wind +1 ClusterRole, 1 ClusterRoleBinding, 96 RoleBinding, 1 Tenant$/m);
  const [, count] = /To be pruned \(--dry-run lists all (\d+)\)/.exec(stderr) ?? [];
  t.is(
    (await cluster.capsule(['apply', folder, '--dry-run'])).stdout.match(/^prune /gm)?.length,
    Number(count),
  );
});

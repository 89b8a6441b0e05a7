import {KeyObject} from 'node:crypto';
import {once} from 'node:events';
import {readFileSync} from 'node:fs';
import {createServer} from 'node:http';
import {type AddressInfo, createConnection} from 'node:net';
import {join} from 'node:path';
import {Watch} from '@kubernetes/client-node/dist/watch.js';
import {X509CertificateGenerator} from '@peculiar/x509';
import test from 'ava';
import {ApiError} from '../../lib/kube/client/api-error.js';
import {refTo} from '../../lib/kube/client/client.js';
import {connect} from '../../lib/kube/client/connect.js';
import type {ConnectionOptions} from '../../lib/kube/client/options.js';
import {kinds} from '../../lib/kube/core/kinds.js';
import {CannotTell} from '../../lib/util/errors.js';
import {folderWith} from '../support/cli.js';
import {eventually, useControlPlane} from '../support/control-plane.js';

const algorithm = {name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256'};
const keys = await crypto.subtle.generateKey(algorithm, true, ['sign', 'verify']);
const certificate = await X509CertificateGenerator.createSelfSigned(
  {name: 'CN=carol', keys, signingAlgorithm: algorithm},
  crypto,
);
const secrets = folderWith({
  crt: certificate.toString('pem'),
  key: KeyObject.from(keys.privateKey).export({type: 'pkcs8', format: 'pem'}),
});
const [clientCertificate, clientKey] = [join(secrets, 'crt'), join(secrets, 'key')];

const plane = await useControlPlane({
  emulatedVersion: '1.35',
  users: ['alice'],
  apiServerFlags: [`--client-ca-file=${clientCertificate}`],
});
const connectWith = (options: ConnectionOptions = {}) =>
  connect({kubeconfig: plane.kubeconfig, ...options}, {});
const cluster = await connectWith();

const configMap = (name: string, data = {}) => ({
  apiVersion: 'v1',
  kind: 'ConfigMap',
  metadata: {name},
  data,
});

test('writes in every way, and a dry run stores nothing', async t => {
  const object = configMap('written', {a: '1'});
  await cluster.create(object, {dryRun: true});
  t.is(await cluster.find(object), undefined);

  await cluster.replace({...(await cluster.create(object)), data: {b: '2'}});
  await cluster.patch(object, 'json', [{op: 'add', path: '/data/c', value: '3'}]);
  await cluster.patch(object, 'merge', {data: {d: '4'}});
  await cluster.patch(object, 'strategic', {data: {e: '5'}});
  await cluster.apply(configMap('written', {b: '6'}), {fieldManager: 'test'});
  t.true(await cluster.delete(object, {dryRun: true}));
  t.deepEqual((await cluster.get(object)).data, {b: '6', c: '3', d: '4', e: '5'});

  t.true(await cluster.delete(object));
  t.false(await cluster.delete(object));
});

test('lists past the first page', async t => {
  const metadata = (index: number) => ({name: `item-${index}`, labels: {paged: 'yes'}});
  await Promise.all(
    Array.from({length: 2010}, (_, index) => cluster.create({...configMap(''), metadata: metadata(index)})),
  );
  const items = await cluster.list(configMap(''), {labelSelector: 'paged', metadataOnly: true});
  t.is(new Set(items.map(item => item.metadata.name)).size, 2010);
  t.like(items[0], {apiVersion: 'v1', kind: 'ConfigMap', data: undefined});
});

test('hands over warnings', async t => {
  const warnings: string[] = [];
  await cluster.create(
    {...configMap('warned'), größe: 1},
    {dryRun: true, onWarning: text => warnings.push(text)},
  );
  t.deepEqual(warnings, ['unknown field "größe"']);
});

test('acts as the user that kubectl acts as', async t => {
  const flags = ['--as=zoë', '--as-group=a,b', '--as-group=c', '--as-uid=7'];
  const {stdout} = await plane.kubectl(['auth', 'whoami', '-o', 'json', ...flags]);
  const other = await connectWith({as: 'zoë', asGroup: ['a,b', 'c'], asUid: '7'});
  t.deepEqual(await other.whoAmI(), JSON.parse(stdout).status.userInfo);
});

test('tells a refused write from a refused read', async t => {
  const alice = await connectWith({token: plane.tokenOf('alice')});
  t.like(await t.throwsAsync(alice.list(kinds.namespace), {instanceOf: ApiError}), {
    status: 403,
    exitCode: 2,
  });
  t.like(await t.throwsAsync(alice.create(configMap('refused'))), {reason: 'Forbidden', exitCode: 1});
  t.false(await alice.can({verb: 'list', resource: 'namespaces'}));
  t.true(
    (await alice.rulesIn('default')).resourceRules.some(rule =>
      rule.resources?.includes('selfsubjectreviews'),
    ),
  );
});

test('says in one line that a token is refused', async t => {
  const expired = await connectWith({token: 'expired'});
  await t.throwsAsync(expired.whoAmI(), {instanceOf: CannotTell, message: /^.*expired.*log in again$/});
});

test('checks the certificate unless told not to', async t => {
  const flags = {server: plane.server, token: plane.tokenOf('alice')};
  const bare = (options: ConnectionOptions) => connect({...flags, ...options}, {KUBECONFIG: 'none'});
  await t.throwsAsync((await bare({})).whoAmI(), {message: /certificate is not signed/});
  t.like(await (await bare({insecureSkipTlsVerify: true})).whoAmI(), {username: 'alice'});
  t.like(await (await bare({certificateAuthority: plane.caFile})).whoAmI(), {username: 'alice'});
  const misnamed = await bare({certificateAuthority: plane.caFile, tlsServerName: 'other.example'});
  await t.throwsAsync(misnamed.whoAmI(), {message: /other\.example/});
});

test('goes through the proxy that the kubeconfig names', async t => {
  const tunnels: (string | undefined)[] = [];
  const proxy = createServer().on('connect', ({url}, client) => {
    tunnels.push(url);
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    const server = createConnection(Number(new URL(plane.server).port), '127.0.0.1');
    for (const socket of [client, server]) socket.on('error', () => {});
    client.pipe(server).pipe(client);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => proxy.close());
  const config = JSON.parse(readFileSync(plane.kubeconfig, 'utf8'));
  config.clusters[0].cluster['proxy-url'] = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`;
  const proxied = await connectWith({kubeconfig: join(folderWith({config}), 'config')});
  t.like(await proxied.whoAmI(), {username: 'admin'});
  t.deepEqual(tunnels, [new URL(plane.server).host]);
  proxied.close();
});

test('signs in with a client certificate', async t => {
  const flags = {server: plane.server, certificateAuthority: plane.caFile, clientCertificate, clientKey};
  t.like(await (await connect(flags, {KUBECONFIG: 'none'})).whoAmI(), {username: 'carol'});
});

test('gives the release that the server behaves as', async t => {
  t.like(await cluster.version(), {release: '1.35', minor: 35});
});

test('refuses a name that would address something else', async t => {
  for (const name of ['', '..', 'a/b'])
    await t.throwsAsync(cluster.delete(refTo(kinds.pod, name)), {message: /cannot be the name/});
});

test("client-node's watches sign in as we do", async t => {
  const seen: string[] = [];
  const watch = new Watch(await cluster.kubeConfig());
  const stop = await watch.watch(
    '/api/v1/namespaces',
    {},
    (_, object) => seen.push(object.metadata.name),
    () => {},
  );
  t.true(await eventually(() => seen.includes('default')));
  stop.abort();
});

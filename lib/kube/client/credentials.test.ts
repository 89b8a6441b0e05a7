import {rmSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import test from 'ava';
import {folderWith} from '../../../test/support/cli.js';
import {credentialSource} from './credentials.js';
import type {ExecEntry, UserEntry} from './kubeconfig.js';

const sourceFor = (user: UserEntry, server = 'https://cluster.example') =>
  credentialSource({cluster: {server}, user, namespace: 'default'}, {OUTER: 'outer', KUBERC: 'off'});

/** A plugin that prints this expression as its status. */
const plugin = (status: string, rest: Partial<ExecEntry> = {}): ExecEntry => ({
  apiVersion: 'client.authentication.k8s.io/v1',
  command: process.execPath,
  args: ['-p', `JSON.stringify({status: ${status}})`],
  interactiveMode: 'Never',
  ...rest,
});

test('a plugin gets the environment and the facts that kubectl gives it', async t => {
  const token =
    'JSON.stringify([process.env.OUTER, process.env.OWN, JSON.parse(process.env.KUBERNETES_EXEC_INFO)])';
  const exec = plugin(`{token: ${token}}`, {env: [{name: 'OWN', value: 'own'}], provideClusterInfo: true});
  const {headers} = await sourceFor({exec}).get();
  t.deepEqual(JSON.parse(String(headers['authorization']).replace('Bearer ', '')), [
    'outer',
    'own',
    {
      kind: 'ExecCredential',
      apiVersion: exec.apiVersion,
      spec: {interactive: false, cluster: {server: 'https://cluster.example'}},
    },
  ]);
});

test('a plugin runs once for many requests, and again once its token is refused or expired', async t => {
  const source = sourceFor({exec: plugin('{token: String(Math.random())}')});
  const [first, second] = await Promise.all([source.get(), source.get()]);
  t.is(first, second);
  t.is(await source.get(), first);
  t.true(source.forget(first));
  t.notDeepEqual(await source.get(), first);

  const brief = sourceFor({
    exec: plugin("{token: String(Math.random()), expirationTimestamp: '2020-01-01T00:00:00Z'}"),
  });
  t.notDeepEqual(await brief.get(), await brief.get());
});

test('a token spares the plugin', async t => {
  t.like(await sourceFor({token: 'given', exec: plugin('', {command: 'absent'})}).get(), {
    headers: {authorization: 'Bearer given'},
  });
});

test('says what is wrong with a plugin', async t => {
  const failure = (exec: ExecEntry) => t.throwsAsync(sourceFor({exec}).get());
  t.like(await failure(plugin('', {command: 'no-such-login', installHint: 'install it\n'})), {
    fix: 'install it',
    exitCode: 2,
  });
  t.regex((await failure(plugin('process.exit(3)'))).message, /failed with exit code 3/);
  t.regex((await failure(plugin('{}'))).message, /neither a token nor a certificate/);
  t.regex((await failure(plugin('', {args: ['-p', '"hello"']}))).message, /printed no ExecCredential/);
});

test('a token file is read again after a refusal', async t => {
  const tokenFile = join(folderWith({token: 'old\n'}), 'token');
  const source = sourceFor({tokenFile});
  const old = await source.get();
  writeFileSync(tokenFile, 'new');
  source.forget(old);
  t.deepEqual(
    [old.headers, (await source.get()).headers],
    [{authorization: 'Bearer old'}, {authorization: 'Bearer new'}],
  );
});

test('a token file that goes missing leaves the token that it last held', async t => {
  const tokenFile = join(folderWith({token: 'last'}), 'token');
  const source = sourceFor({token: 'first', tokenFile});
  source.forget(await source.get());
  rmSync(tokenFile);
  t.deepEqual((await source.get()).headers, {authorization: 'Bearer last'});
});

test('an auth-provider that kubectl has dropped gives its stored token, and obeys kuberc', async t => {
  const config = {'access-token': 'stored'};
  t.deepEqual((await sourceFor({'auth-provider': {name: 'gcp', config}}).get()).headers, {
    authorization: 'Bearer stored',
  });

  const kuberc = {
    apiVersion: 'kubectl.config.k8s.io/v1beta1',
    kind: 'Preference',
    credentialPluginPolicy: 'DenyAll',
  };
  const user = {'auth-provider': {name: 'gcp', config: {'cmd-path': 'no-such-login'}}};
  const target = {cluster: {server: 'https://cluster.example'}, user, namespace: 'default'};
  await t.throwsAsync(credentialSource(target, {HOME: folderWith({'.kube/kuberc': kuberc})}).get(), {
    message: /not allowed/,
  });
});

test('an OIDC provider gives its token', async t => {
  const token = ['{}', '{"exp":99999999999}', 'x']
    .map(part => Buffer.from(part).toString('base64url'))
    .join('.');
  const {headers} = await sourceFor({'auth-provider': {name: 'oidc', config: {'id-token': token}}}).get();
  t.deepEqual(headers, {authorization: `Bearer ${token}`});
});

test('no secret goes over plain HTTP', async t => {
  t.deepEqual((await sourceFor({token: 'secret', as: 'dana'}, 'http://cluster.example').get()).headers, {
    'impersonate-user': 'dana',
  });
});

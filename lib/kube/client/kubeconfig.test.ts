import {delimiter, join} from 'node:path';
import test from 'ava';
import {folderWith} from '../../../test/support/cli.js';
import {CannotTell} from '../../util/errors.js';
import {loadTarget} from './kubeconfig.js';
import type {ConnectionOptions} from './options.js';

const folder = folderWith({
  'one/config': `
current-context: one
contexts: [{name: one, context: {cluster: shared, user: second, namespace: first}}]
clusters: [{name: shared, cluster: {server: 'https://one.example/prefix/', certificate-authority: ca.crt, tls-server-name: one}}]`,
  'two/config': `
current-context: two
contexts: [{name: two, context: {cluster: other, user: second}}]
clusters:
  - {name: shared, cluster: {server: 'https://two.example', proxy-url: 'http://proxy.example'}}
  - {name: other, cluster: {server: 'other.example:6443'}}
users: [{name: second, user: {tokenFile: token, exec: {command: ./login}, as: dana, as-groups: [a]}}]`,
  '.kube/config': `{current-context: c, contexts: [{name: c, context: {cluster: c}}], clusters: [{name: c, cluster: {server: 'https://home.example'}}]}`,
  empty: '',
  broken: 'users:\n  - token: "secret\n    a: [',
});
const KUBECONFIG = ['missing', 'one/config', '', 'empty', 'two/config']
  .map(name => name && join(folder, name))
  .join(delimiter);
const load = (options: ConnectionOptions = {}) => loadTarget(options, {KUBECONFIG, HOME: folder});

test('the first file to define a name wins whole, and paths follow their own file', async t => {
  t.deepEqual(await load(), {
    cluster: {
      server: 'https://one.example/prefix',
      'certificate-authority': join(folder, 'one/ca.crt'),
      'tls-server-name': 'one',
    },
    user: {
      tokenFile: join(folder, 'two/token'),
      exec: {command: join(folder, 'two/login')},
      as: 'dana',
      'as-groups': ['a'],
    },
    namespace: 'first',
    context: 'one',
  });
});

test('flags pick other entries', async t => {
  t.like(await load({context: 'two'}), {
    cluster: {server: 'https://other.example:6443'},
    namespace: 'default',
  });
  t.like(await load({cluster: 'other', namespace: 'mine'}), {
    cluster: {server: 'https://other.example:6443'},
    namespace: 'mine',
  });
});

test('a flag replaces the setting that it is at odds with', async t => {
  t.like(
    await load({
      insecureSkipTlsVerify: true,
      server: 'https://flag.example',
      token: 't',
      asGroup: ['b', 'c'],
    }),
    {
      cluster: {
        server: 'https://flag.example',
        'certificate-authority': undefined,
        'tls-server-name': undefined,
      },
      user: {token: 't', tokenFile: undefined, as: 'dana', 'as-groups': ['b', 'c']},
    },
  );
});

test('--kubeconfig stands alone, and the home folder comes last', async t => {
  t.like(await load({kubeconfig: join(folder, 'two/config')}), {
    cluster: {server: 'https://other.example:6443'},
  });
  t.like(await loadTarget({}, {HOME: folder}), {cluster: {server: 'https://home.example'}});
});

const failures: [string, ConnectionOptions, RegExp][] = [
  ['a missing --kubeconfig', {kubeconfig: join(folder, 'missing')}, /cannot read the kubeconfig .*missing/],
  [
    'broken YAML, without quoting it',
    {kubeconfig: join(folder, 'broken')},
    /^cannot read the kubeconfig (?!.*secret).*line \d+.*$/,
  ],
  ['no current context', {kubeconfig: join(folder, 'empty')}, /sets no current context/],
  ['an unknown context', {context: 'none'}, /no context "none"/],
  ['an unknown cluster', {cluster: 'none'}, /no cluster "none"/],
  ['an unknown user', {user: 'none'}, /no user "none"/],
  ['a group with no user', {kubeconfig: join(folder, 'one/config'), asGroup: ['a']}, /add --as/],
  ['a server that is no URL', {server: 'ftp://x'}, /neither a URL/],
  [
    'an authority that is not to be checked',
    {insecureSkipTlsVerify: true, certificateAuthority: 'ca'},
    /choose one/,
  ],
];
for (const [name, options, message] of failures) {
  test(`reports ${name}`, async t => {
    await t.throwsAsync(load(options), {instanceOf: CannotTell, message});
  });
}

test('reads `no` as kubectl does, so the certificate is checked', async t => {
  const config = 'clusters: [{name: c, cluster: {server: c.example, insecure-skip-tls-verify: no}}]';
  const {cluster} = await load({kubeconfig: join(folderWith({config}), 'config'), cluster: 'c'});
  t.is(cluster['insecure-skip-tls-verify'], false);
});

test('with no kubeconfig, says so instead of trying an address', async t => {
  await t.throwsAsync(loadTarget({}, {HOME: folderWith()}), {
    message: /^no cluster to talk to: there is no kubeconfig at .*config$/,
  });
});

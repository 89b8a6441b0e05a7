// A kubeconfig's YAML, tokens, credential plugins and kuberc, against the real kubectl.
import {existsSync} from 'node:fs';
import {join} from 'node:path';
import test from 'ava';
import {base64, root} from '../support/kubeconfig/certificates.js';
import {
  allRefuse,
  allSignIn,
  callers,
  environmentOf,
  kubeconfigOf,
  kubectl,
  type Setup,
} from '../support/kubeconfig/compare.js';
import {echo, serve} from '../support/kubeconfig/servers.js';

const yamlWith = (server: string, users: string, name = 'test') => `
current-context: ${name}
contexts: [{name: ${name}, context: {cluster: test, user: test}}]
clusters: [{name: test, cluster: {server: "${server}", certificate-authority-data: ${base64(root.cert)}}}]
${users}
`;
const user = (fields: string) => `users:\n- name: test\n  user: {${fields}}`;
const good = user('token: secret');
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');

const spellings: Record<string, (server: string) => string | Buffer> = {
  'a key given twice': server => yamlWith(server, user('token: old, token: secret')),
  'a list given twice': server => yamlWith(server, `${user('tokenFile: absent, as: x')}\n${good}`),
  'a key given twice in JSON': server =>
    JSON.stringify(kubeconfigOf({cluster: {server}}), null, '\t').replace(
      '"token"',
      '"token": "old", "token"',
    ),
  'a merge before a key': server =>
    yamlWith(server, `base: &b {token: old}\n${user('<<: *b, token: secret')}`),
  'a merge after a key': server =>
    yamlWith(server, `base: &b {token: secret}\n${user('token: old, <<: *b')}`),
  'a merge of several': server => yamlWith(server, user('<<: [{token: secret}, {token: old}]')),
  'hundreds of aliases': server =>
    yamlWith(server, `a: &t secret\nb: [${'*t, '.repeat(300)}]\n${user('token: *t')}`),
  'empty entries and fields': server =>
    yamlWith(server, `${user('token: secret, exec: null, as-user-extra: {}')}\n-`),
  'a name that looks like a number': server =>
    yamlWith(server, `${good}`, 'e2').replace('[{name: e2', '[{name: e1}, {name: e2'),
  tags: server => yamlWith(server, user(`token: !!binary ${base64('secret')}, as: !!str ""`)),
  'a second document': server => `---${yamlWith(server, good)}---\n[`,
  'a byte order mark and CRLF': server => `\ufeff${yamlWith(server, good).replaceAll('\n', '\r\n')}`,
  'UTF-16': server => utf16(yamlWith(server, good)),
  'big-endian UTF-16': server => utf16(yamlWith(server, good)).swap16(),
  'a comment with no space before it': server =>
    yamlWith(server, 'users:\n- name: "test"# ours\n  user: {token: secret}'),
};
for (const [name, textFor] of Object.entries(spellings))
  test(`reads ${name}`, async t => allSignIn(t, {text: textFor((await serve(t)).url)}));

test('names a line that lacks the indent that YAML asks for, with a way out that works', async t => {
  const text = yamlWith((await serve(t)).url, 'users: [\n{name: test, user: {token: secret}}\n]');
  await allRefuse(
    t,
    {text},
    /^Bearer secret$/,
    /line 6 is not valid YAML; fix: .*`kubectl config view --raw`/,
  );
  await allSignIn(t, {text: (await kubectl(environmentOf({text}), 'config', 'view', '--raw')).stdout});
});

for (const [fields, message] of [
  ['as: ann, as-groups: team', /user\.as-groups is not a list/],
  ['tokenFile: [a]', /user\.tokenFile is not text/],
  ['exec: {command: login, env: {A: b}}', /user\.exec\.env is not a list/],
  ['auth-provider: oidc', /user\.auth-provider is not a mapping/],
] as const) {
  test(`names the wrong type in ${fields}`, async t => {
    await allRefuse(t, {text: yamlWith((await serve(t)).url, user(fields))}, /cannot unmarshal/, message);
  });
}

test('tokenFile goes before token, unless it is missing, empty or a folder', async t => {
  const setup = {cluster: {server: (await serve(t)).url}, user: {token: 'secret', tokenFile: 'file'}};
  await allSignIn(t, {...setup, files: {file: 'filed\n'}}, 'Bearer filed');
  for (const files of [{}, {file: '\n'}, {'file/inner': ''}] as Setup['files'][])
    await allSignIn(t, {...setup, files});
});

test('names a tokenFile that gives no token', async t => {
  const setup = {cluster: {server: (await serve(t)).url}, user: {tokenFile: 'file'}};
  await allRefuse(t, setup, /no such file/, /no such file.*file/);
  await allRefuse(
    t,
    {...setup, files: {file: ''}},
    /empty token|enter Username|EOF/,
    /tokenFile .*file is empty/,
  );
});

test('a key without a certificate is not read', async t => {
  await allSignIn(t, {
    cluster: {server: (await serve(t)).url},
    user: {token: 'secret', 'client-key': 'absent'},
  });
});

test('any key of as-user-extra makes a header', async t => {
  const sent: string[] = [];
  const {url} = await serve(t, (request, response) => {
    sent.push(...Object.keys(request.headers).filter(name => name.startsWith('impersonate-extra')));
    echo(request, response);
  });
  await allSignIn(t, {
    cluster: {server: url},
    user: {token: 'secret', as: 'ann', 'as-user-extra': {'a/(b)': ['c']}},
  });
  t.deepEqual(sent, Array(3).fill('impersonate-extra-a%2f%28b%29'));
});

const apiVersion = 'client.authentication.k8s.io/v1';
const credential = (token: string) => JSON.stringify({apiVersion, kind: 'ExecCredential', status: {token}});
const printing = (output: string) => `#!/bin/sh\n: > "$HOME/ran"\nprintf %s '${output}'\n`;
const plugin = (fields = {}) => ({exec: {apiVersion, command: 'login', interactiveMode: 'Never', ...fields}});

for (const [name, output] of Object.entries({
  YAML: `apiVersion: ${apiVersion}\nkind: ExecCredential\nstatus:\n  token: secret\n  expirationTimestamp: 2999-01-01T00:00:00Z\n`,
  'YAML with comments and a key given twice': `# hello\n---\napiVersion: ${apiVersion}\nkind: ExecCredential\nstatus: {token: old, token: secret}`,
  'JSON behind a byte order mark': `\ufeff${credential('secret')}\r\n`,
})) {
  test(`a plugin may print ${name}`, async t => {
    await allSignIn(t, {
      cluster: {server: (await serve(t)).url},
      user: plugin(),
      files: {'bin/login': printing(output)},
    });
  });
}

test("a plugin's own PATH does not decide which program runs", async t => {
  const {HOME: other} = environmentOf({files: {login: printing(credential('other'))}});
  await allSignIn(t, {
    cluster: {server: (await serve(t)).url},
    user: plugin({env: [{name: 'PATH', value: other}]}),
    files: {'bin/login': printing(credential('secret'))},
  });
});

const preference = (fields: string, version = 'v1beta1') =>
  `apiVersion: kubectl.config.k8s.io/${version}\nkind: Preference\n${fields}\n`;
const denyAll = preference('credentialPluginPolicy: DenyAll');
const allowing = (entry: string) =>
  preference(`credentialPluginPolicy: Allowlist\ncredentialPluginAllowlist: [${entry}]`);

type PolicyCase = {kuberc: string; command?: string; env?: Setup['env']; refused?: RegExp};
const notAllowed = /login is not allowed by credentialPluginPolicy in .*kuberc; fix: /;

const policies: Record<string, PolicyCase> = {
  AllowAll: {kuberc: preference('credentialPluginPolicy: AllowAll')},
  DenyAll: {kuberc: denyAll, refused: notAllowed},
  'DenyAll, with KUBERC=off': {kuberc: denyAll, env: () => ({KUBERC: 'off'})},
  'DenyAll, with KUBECTL_KUBERC=false': {kuberc: denyAll, env: () => ({KUBECTL_KUBERC: 'false'})},
  'DenyAll in the file that KUBERC names': {
    kuberc: '',
    env: home => ({KUBERC: join(home, 'other-kuberc')}),
    refused: notAllowed,
  },
  'DenyAll after a document of a later version': {
    kuberc: `${preference('', 'v9')}---\n${denyAll}`,
    refused: notAllowed,
  },
  'DenyAll in a version that has no policy': {
    kuberc: preference('credentialPluginPolicy: DenyAll', 'v1alpha1'),
  },
  'a list with its name': {kuberc: allowing('{command: login}')},
  'a list with its name in the older field': {kuberc: allowing('{name: login}')},
  'a list with the name of its path': {kuberc: allowing('{command: login}'), command: './bin/login'},
  'a list with the name of another program': {
    kuberc: allowing('{command: login}'),
    command: './else/login',
    refused: notAllowed,
  },
  'a list without it': {kuberc: allowing('{command: other}'), refused: notAllowed},
  'an empty list': {kuberc: allowing(''), refused: /lists nothing/},
  'a list without its policy': {
    kuberc: preference('credentialPluginAllowlist: [{command: login}]'),
    refused: /needs the policy/,
  },
  'an unknown policy': {kuberc: preference('credentialPluginPolicy: denyall'), refused: /is not AllowAll/},
  'a missing file in KUBERC': {
    kuberc: '',
    env: home => ({KUBERC: join(home, 'absent')}),
    refused: /kuberc .*absent/,
  },
  'a broken file with no policy': {kuberc: 'aliases: ['},
};
for (const [name, {kuberc, command = 'login', env, refused}] of Object.entries(policies)) {
  test(`a plugin ${refused ? 'does not run' : 'runs'} under ${name}`, async t => {
    const login = printing(credential('secret'));
    const files = {'bin/login': login, 'else/login': login, '.kube/kuberc': kuberc, 'other-kuberc': denyAll};
    const setup = {cluster: {server: (await serve(t)).url}, user: plugin({command}), files, env};
    if (!refused) return allSignIn(t, setup);
    await allRefuse(t, setup, /^refused: .*(plugin|kuberc)/s, refused);
    const environment = environmentOf(setup);
    await callers.client(environment);
    t.false(existsSync(join(environment.HOME, 'ran')));
  });
}

test('a list may name the path of a plugin that is given by name', async t => {
  const {HOME: tools, PATH} = environmentOf({files: {'bin/login': printing(credential('secret'))}});
  const files = {'.kube/kuberc': allowing(`{command: ${join(tools, 'bin/login')}}`)};
  await allSignIn(t, {cluster: {server: (await serve(t)).url}, user: plugin(), files, env: () => ({PATH})});
});

test('DenyAll does not stop a token', async t => {
  const user = {token: 'secret', ...plugin()};
  await allSignIn(t, {cluster: {server: (await serve(t)).url}, user, files: {'.kube/kuberc': denyAll}});
});

test('refuses a broken kuberc that was meant to hold a policy, where kubectl warns and runs the plugin', async t => {
  const files = {'bin/login': printing(credential('secret')), '.kube/kuberc': `${denyAll}aliases: [`};
  const setup = {cluster: {server: (await serve(t)).url}, user: plugin(), files};
  await allRefuse(t, setup, /^Bearer secret$/, /holds no valid Preference.*fix: correct the file/);
});

test('names an auth-provider that neither of us has', async t => {
  const setup = {cluster: {server: (await serve(t)).url}, user: {'auth-provider': {name: 'homemade'}}};
  await allRefuse(t, setup, /no Auth Provider/, /auth-provider "homemade" .*fix: use a credential plugin/);
});

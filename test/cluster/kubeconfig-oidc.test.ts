// The `oidc` auth-provider, against the real kubectl.
import {chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync} from 'node:fs';
import {delimiter, join} from 'node:path';
import {text} from 'node:stream/consumers';
import test, {type ExecutionContext} from 'ava';
import {parse, stringify} from 'yaml';
import {connect} from '../../lib/kube/client/connect.js';
import {saveTokens} from '../../lib/kube/client/oidc-tokens.js';
import {projectRoot} from '../support/cli.js';
import {runProgram} from '../support/control-plane.js';
import {base64, chainOf, hiddenHost, intermediate, leaf, root} from '../support/kubeconfig/certificates.js';
import {
  allRefuse,
  allSignIn,
  callers,
  environmentOf,
  kubeconfigOf,
  kubectl,
} from '../support/kubeconfig/compare.js';
import {answer, echo, httpProxy, serve, socksProxy} from '../support/kubeconfig/servers.js';

const jwt = (exp: number, serial = 0) =>
  [{alg: 'RS256'}, {exp, serial}, 'signature']
    .map(part => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.');
const [expired, fresh] = [jwt(1), jwt(9e9)];

type Habits = {
  /** Where it wants the client's name and secret. */
  login?: 'header' | 'form' | 'public';
  /** Takes each refresh token once, and gives ID tokens that have already expired. */
  rotates?: boolean;
  host?: string;
};

/** An API server, a provider, and a user of both whose ID token has expired. */
async function provider(
  t: ExecutionContext,
  {login = 'header', rotates, host = '127.0.0.1'}: Habits = {},
  config = {},
) {
  let serial = 0;
  const {port} = await serve(t, async (request, response) => {
    const origin = `https://${request.headers.host}`;
    if (request.url === '/realm/.well-known/openid-configuration')
      return answer(response, 200, {issuer: 'https://another.invalid', token_endpoint: `${origin}/token`});
    if (request.url !== '/token') return answer(response, 404, {});
    const form = Object.fromEntries(new URLSearchParams(await text(request)));
    const known = {
      header: request.headers.authorization === `Basic ${base64('kube:s+3%26')}`,
      form: form['client_id'] === 'kube' && form['client_secret'] === 's 3&',
      public: form['client_id'] === 'kube' && !('client_secret' in form),
    }[login];
    if (!known) return answer(response, 401, {error: 'invalid_client'});
    if (form['grant_type'] !== 'refresh_token' || form['refresh_token'] !== `refresh-${serial}`)
      return answer(response, 400, {error: 'invalid_grant', error_description: 'the session has ended'});
    const tokens = rotates
      ? {id_token: jwt(1, ++serial), refresh_token: `refresh-${serial}`}
      : {id_token: fresh};
    answer(response, 200, {access_token: 'unused', token_type: 'Bearer', ...tokens});
  });
  const own = {
    'idp-issuer-url': `https://${host}:${port}/realm/`,
    'idp-certificate-authority-data': base64(intermediate.cert),
    'client-id': 'kube',
    'client-secret': login === 'public' ? undefined : 's 3&',
    'id-token': expired,
    'refresh-token': 'refresh-0',
    ...config,
  };
  const api = await serve(t, (request, response) => {
    if (/^\/version|watch=/.test(request.url ?? '')) echo(request, response);
    // The command `version` also asks for the caller's rights, and what is installed.
    else answer(response, request.method === 'POST' ? 201 : 404, {status: {}});
  });
  return {cluster: {server: api.url}, user: {'auth-provider': {name: 'oidc', config: own}}};
}

for (const login of ['header', 'form', 'public'] as const) {
  test(`refreshes an expired token where the client's login is: ${login}`, async t => {
    await allSignIn(t, await provider(t, {login}), `Bearer ${fresh}`);
  });
}

test('uses a token that is still good, and gets one where there is none', async t => {
  const good = jwt(9e9, 7);
  await allSignIn(t, await provider(t, {}, {'id-token': good}), `Bearer ${good}`);
  await allSignIn(t, await provider(t, {}, {'id-token': undefined}), `Bearer ${fresh}`);
});

test('reaches the provider through HTTPS_PROXY, trusting SSL_CERT_FILE', async t => {
  const setup = await provider(t, {host: hiddenHost}, {'idp-certificate-authority-data': undefined});
  const proxy = await httpProxy(t);
  const env = (home: string) => ({HTTPS_PROXY: proxy.url, SSL_CERT_FILE: join(home, 'ca')});
  await allSignIn(t, {...setup, files: {ca: root.cert}, env}, `Bearer ${fresh}`);
  t.is(proxy.asked.size, 1);
});

test('the built plugin refreshes a token through each kind of proxy, and then ends', async t => {
  for (const proxy of [await socksProxy(t), await httpProxy(t, chainOf(leaf, intermediate))]) {
    const {cluster, user} = await provider(t, {host: hiddenHost});
    const env = environmentOf({
      cluster: {...cluster, 'proxy-url': proxy.url},
      user,
      env: () => ({HTTPS_PROXY: proxy.url}),
    });
    const {code, stderr} = await runProgram(
      process.execPath,
      [join(projectRoot, 'dist/kubectl-capsule.js'), 'version'],
      {env},
    );
    // This server has nothing installed, which the plugin can tell only once it has reached it.
    t.is(code, 2);
    t.regex(stderr, /^error: the cluster at \S+ has none of our objects.*\n$/);
    t.is(proxy.asked.size, 2);
    t.true(readFileSync(env.KUBECONFIG, 'utf8').includes(fresh));
  }
});

test('says why a token cannot be refreshed', async t => {
  await allRefuse(
    t,
    await provider(t, {login: 'form'}, {'refresh-token': 'spent'}),
    /invalid_grant/,
    /invalid_grant: the session has ended; fix: log in again/,
  );
  await allRefuse(
    t,
    await provider(t, {}, {'refresh-token': undefined}),
    /without refresh-token/,
    /no refresh-token; fix: log in again/,
  );
  await allRefuse(
    t,
    await provider(t, {}, {'idp-certificate-authority-data': undefined}),
    /unknown authority/,
    /the OIDC provider at .*not signed/,
  );
  await allRefuse(
    t,
    await provider(t, {}, {'idp-issuer-url': undefined}),
    /idp-issuer-url/,
    /has no idp-issuer-url/,
  );
});

test("gives the provider's first refusal where the second only faults the way of logging in", async t => {
  const env = environmentOf(await provider(t, {login: 'header'}, {'refresh-token': 'spent'}));
  t.regex(await callers.client(env), /invalid_grant: the session has ended/);
});

for (const [format, write] of Object.entries({YAML: stringify, JSON: JSON.stringify})) {
  test(`takes turns with kubectl on refresh tokens that work once, in ${format}`, async t => {
    const env = environmentOf({text: write(kubeconfigOf(await provider(t, {rotates: true})))});
    const running = await connect({}, env);
    const ours = async () => (await running.call<{platform: string}>('GET', '/version')).platform;
    t.deepEqual(
      [
        await ours(),
        await callers.kubectl(env),
        await ours(),
        await callers.client(env),
        await callers.kubectl(env),
      ],
      [1, 2, 3, 4, 5].map(serial => `Bearer ${jwt(1, serial)}`),
    );
  });
}

test("saves the tokens in the user's own file, and changes nothing else", async t => {
  const {users, ...rest} = kubeconfigOf(await provider(t));
  const before = {
    users: [{name: 'no', user: {token: 'on', tokenFile: 'relative'}}, ...users],
    extra: [1, '1'],
  };
  const env = environmentOf({text: JSON.stringify(rest), files: {real: stringify(before, {version: '1.1'})}});
  const [real, link] = [join(env.HOME, 'real'), join(env.HOME, 'link')];
  chmodSync(real, 0o600);
  symlinkSync(real, link);

  t.is(await callers.client({...env, KUBECONFIG: [env.KUBECONFIG, link].join(delimiter)}), `Bearer ${fresh}`);
  t.deepEqual(
    parse(readFileSync(real, 'utf8'), {version: '1.1'}),
    JSON.parse(JSON.stringify(before).replace(expired, fresh)),
  );
  t.is(readFileSync(env.KUBECONFIG, 'utf8'), JSON.stringify(rest));
  t.deepEqual([statSync(real).mode & 0o777, lstatSync(link).isSymbolicLink()], [0o600, true]);
  t.deepEqual(readdirSync(env.HOME).sort(), ['config', 'link', 'real']);
});

test('a locked kubeconfig is an error only if a new refresh token would be lost', async t => {
  const locked = async (rotates: boolean) => {
    const env = environmentOf(await provider(t, {rotates}));
    writeFileSync(`${env.KUBECONFIG}.lock`, '');
    return callers.client(env);
  };
  const [kept, rotated] = await Promise.all([locked(false), locked(true)]);
  t.is(kept, `Bearer ${fresh}`);
  t.regex(rotated, /cannot save the new OIDC refresh-token in .*config\.lock exists; fix: /);
});

for (const format of ['YAML', 'JSON']) {
  test(`saving tokens in ${format} changes no other value that kubectl reads`, async t => {
    const config = {'idp-issuer-url': 'https://issuer.example', 'id-token': 'a', 'refresh-token': 'b'};
    const passwords = ['0o17', '0X1F', '1e1_0', 'y', '12:30', 'a\u0085b', 'a\u2028b', 'a\u007fb', '\ta\nb'];
    const users = [
      {name: 'oidc', user: {'auth-provider': {name: 'oidc', config}}},
      ...passwords.map((password, index) => ({name: `u${index}`, user: {username: 'u', password}})),
    ];
    const json = JSON.stringify({users}).replace(
      /[^ -~]/g,
      each => `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
    const env = environmentOf({text: format === 'JSON' ? json : json.slice(1, -1).replace(':', ': ')});
    const view = () => kubectl(env, 'config', 'view', '--raw', '-o', 'json');
    const before = await view();
    t.is(JSON.parse(before.stdout).users.length, users.length);
    await saveTokens(
      {name: 'oidc', config, origin: {file: env.KUBECONFIG, user: 'oidc'}},
      {'id-token': 'a', 'refresh-token': 'c'},
    );
    t.is((await view()).stdout, before.stdout.replace('"refresh-token": "b"', '"refresh-token": "c"'));
  });
}

// Certificates, proxies and redirects, against the real kubectl.
import {writeFileSync} from 'node:fs';
import type {RequestListener} from 'node:http';
import {createSecureServer} from 'node:http2';
import {join} from 'node:path';
import {text} from 'node:stream/consumers';
import test from 'ava';
import {connect} from '../../lib/kube/client/connect.js';
import {
  base64,
  chainOf,
  hiddenHost,
  intermediate,
  issue,
  leaf,
  root,
  stranger,
} from '../support/kubeconfig/certificates.js';
import {allRefuse, allSignIn, callers, environmentOf, kubectl} from '../support/kubeconfig/compare.js';
import {answer, echo, httpProxy, listening, serve, socksProxy} from '../support/kubeconfig/servers.js';

const trusting = (pem: string) => ({'certificate-authority-data': base64(pem)});
const noAuthority = {'certificate-authority-data': undefined};
const garbage = '-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n';

for (const [name, authority, shown] of [
  ['the root', root.cert, chainOf(leaf, intermediate)],
  ['an intermediate', intermediate.cert, chainOf(leaf)],
  [
    'an intermediate below a root that the server shows',
    intermediate.cert,
    chainOf(leaf, intermediate, root),
  ],
  ['the leaf', leaf.cert, chainOf(leaf)],
  ['the leaf of a chain that the server shows', leaf.cert, chainOf(leaf, intermediate, root)],
  [
    'a bundle with words and a broken entry',
    `ours:\n${garbage}${stranger.cert}${root.cert}`,
    chainOf(leaf, intermediate),
  ],
] as const) {
  test(`trusts ${name} as the authority`, async t => {
    const {url} = await serve(t, echo, shown);
    await allSignIn(t, {cluster: {server: url, ...trusting(authority)}});
  });
}

test('trusts an authority with a short RSA key', async t => {
  const old = await issue('old', {rsaBits: 1024});
  const {url} = await serve(t, echo, chainOf(await issue('server', {by: old, hosts: ['127.0.0.1']})));
  await allSignIn(t, {cluster: {server: url, ...trusting(old.cert)}});
});

test("trusts neither another authority, nor the leaf's sibling, nor an expired leaf", async t => {
  const {url} = await serve(t);
  const sibling = await issue('sibling', {by: intermediate, hosts: ['127.0.0.1']});
  for (const {cert} of [stranger, sibling])
    await allRefuse(
      t,
      {cluster: {server: url, ...trusting(cert)}},
      /unknown authority/,
      /not signed .*fix: name/,
    );

  const expired = await issue('expired', {by: root, hosts: ['127.0.0.1'], expired: true});
  const old = await serve(t, echo, chainOf(expired));
  await allRefuse(t, {cluster: {server: old.url, ...trusting(expired.cert)}}, /expired/, /expired/);
});

test('names an authority that holds no certificate', async t => {
  const cluster = {server: (await serve(t)).url, ...trusting('words')};
  await allRefuse(t, {cluster}, /unable to load root/, /holds no certificate; fix: give it as PEM/);
});

for (const [variable, path] of [
  ['SSL_CERT_FILE', 'certs/ours'],
  ['SSL_CERT_DIR', 'certs'],
] as const) {
  test(`trusts ${variable}, but only if the kubeconfig names no authority`, async t => {
    const {url} = await serve(t);
    const setup = {files: {'certs/ours': root.cert}, env: (home: string) => ({[variable]: join(home, path)})};
    await allSignIn(t, {...setup, cluster: {server: url, ...noAuthority}});
    await allRefuse(
      t,
      {...setup, cluster: {server: url, ...trusting(stranger.cert)}},
      /unknown authority/,
      /not signed/,
    );
  });
}

test('checks the certificate for tls-server-name, be it a name or an address', async t => {
  const {url} = await serve(
    t,
    echo,
    chainOf(await issue('server', {by: root, hosts: ['inner.invalid', '127.0.0.9']})),
  );
  for (const name of ['inner.invalid', '127.0.0.9'])
    await allSignIn(t, {cluster: {server: url, 'tls-server-name': name}});
  await allRefuse(t, {cluster: {server: url}}, /valid for 127.0.0.9/, /127.0.0.1 is not in/);
});

test('follows an authority file that is replaced', async t => {
  const cluster = {server: (await serve(t)).url, ...noAuthority, 'certificate-authority': 'ca'};
  const env = environmentOf({cluster, files: {ca: stranger.cert}});
  const client = await connect({}, env);
  await t.throwsAsync(client.version(), {message: /not signed/});
  writeFileSync(join(env.HOME, 'ca'), root.cert);
  t.like(await client.version(), {minor: 36});
});

test('a SOCKS5 proxy gets the name to resolve, or the IPv6 address', async t => {
  const [{port}, proxy] = [await serve(t), await socksProxy(t)];
  for (const host of [hiddenHost, '[::1]'])
    await allSignIn(t, {cluster: {server: `https://${host}:${port}`, 'proxy-url': proxy.url}});
  t.deepEqual([...proxy.asked], [`name ${hiddenHost}`, `address ${'1'.padStart(32, '0')}`]);
});

test('an HTTP proxy gets the name, or the IPv6 address in brackets', async t => {
  const [{port}, proxy] = [await serve(t), await httpProxy(t)];
  for (const host of [hiddenHost, '[::1]'])
    await allSignIn(t, {cluster: {server: `https://${host}:${port}`, 'proxy-url': proxy.url}});
  t.deepEqual([...proxy.asked], [`CONNECT ${hiddenHost}:${port}`, `CONNECT [::1]:${port}`]);
});

test('a proxy gets the password in its URL, and an error does not show it', async t => {
  const server = `https://${hiddenHost}:${(await serve(t)).port}`;
  for (const {url} of [await httpProxy(t, 'plain', 'ann:p@ss/ö'), await socksProxy(t, 'ann:p@ss/ö')]) {
    const as = (login: string) => ({cluster: {server, 'proxy-url': url.replace('//', `//${login}@`)}});
    await allSignIn(t, as('ann:p%40ss%2F%C3%B6'));
    await allRefuse(
      t,
      as('ann:hunter2'),
      /authentication/i,
      /^(?!.*hunter2).*the proxy failed: .*(password|Authentication)/,
    );
  }
});

test("an HTTPS proxy is checked as the server is, under the kubeconfig's authority", async t => {
  const server = `https://${hiddenHost}:${(await serve(t)).port}`;
  const proxy = await httpProxy(t, chainOf(leaf, intermediate));
  await allSignIn(t, {cluster: {server, 'proxy-url': proxy.url}});
  t.is(proxy.asked.size, 1);

  const foreign = await httpProxy(t, chainOf(await issue('proxy', {by: stranger, hosts: ['127.0.0.1']})));
  const cluster = {server, 'proxy-url': foreign.url};
  await allRefuse(t, {cluster}, /unknown authority/, /the proxy failed: its certificate is not signed/);
  t.is(foreign.asked.size, 0);
  await allSignIn(t, {cluster: {...cluster, ...noAuthority, 'insecure-skip-tls-verify': true}});
  // kubectl would not, but a company's proxy seldom shares its authority with a cluster.
  const env = (home: string) => ({SSL_CERT_FILE: join(home, 'ca')});
  t.is(await callers.client(environmentOf({cluster, files: {ca: stranger.cert}, env})), 'Bearer secret');
});

test('the client certificate and tls-server-name hold through a proxy, and for it', async t => {
  const shown = chainOf(await issue('server', {by: root, hosts: ['inner.invalid']}));
  const strict = {...shown, ca: root.cert, rejectUnauthorized: true};
  const [{port}, proxy] = [await serve(t, echo, strict), await httpProxy(t, strict)];
  const {cert, key} = await issue('carol', {by: root, hosts: []});
  const cluster = {
    server: `https://${hiddenHost}:${port}`,
    'proxy-url': proxy.url,
    'tls-server-name': 'inner.invalid',
  };
  await allSignIn(
    t,
    {cluster, user: {'client-certificate-data': base64(cert), 'client-key-data': base64(key)}},
    'CN=carol',
  );
});

test('HTTPS_PROXY may be of any kind, or a bare address', async t => {
  const cluster = {server: `https://${hiddenHost}:${(await serve(t)).port}`};
  const [plain, secure, socks] = [
    await httpProxy(t),
    await httpProxy(t, chainOf(leaf, intermediate)),
    await socksProxy(t),
  ];
  const urls = [`127.0.0.1:${plain.port}`, plain.url.toUpperCase(), secure.url, socks.url.replace('5', '5h')];
  for (const HTTPS_PROXY of urls) await allSignIn(t, {cluster, env: () => ({HTTPS_PROXY})});
});

test('a request to a plain server is handed to the proxy whole, and without the token', async t => {
  const proxy = await httpProxy(t, 'plain', 'ann:pass');
  const HTTP_PROXY = proxy.url.replace('//', '//ann:pass@');
  await allSignIn(
    t,
    {cluster: {server: `http://${hiddenHost}:8001`}, env: () => ({HTTP_PROXY})},
    'anonymous',
  );
  t.deepEqual([...proxy.asked], [`GET http://${hiddenHost}:8001`]);
});

const redirecting =
  (status: number, to: string, then: RequestListener = echo): RequestListener =>
  (request, response) =>
    request.url?.startsWith('/moved')
      ? then(request, response)
      : response.writeHead(status, {location: `${to}${request.url}`}).end();

for (const status of [301, 302, 303, 307, 308]) {
  test(`a read follows a ${status}`, async t => {
    await allSignIn(t, {cluster: {server: (await serve(t, redirecting(status, '/moved'))).url}});
  });
}

test('the token follows a redirect to another host, if that passes the certificate check', async t => {
  const via = async (port: number) => ({
    cluster: {server: (await serve(t, redirecting(307, `https://localhost:${port}`))).url},
  });
  await allSignIn(t, await via((await serve(t)).port));

  const foreign = chainOf(await issue('other', {by: stranger, hosts: ['localhost']}));
  const {port} = await serve(t, () => t.fail('a request reached the untrusted host'), foreign);
  await allRefuse(
    t,
    await via(port),
    /unknown authority/,
    /which redirects to https:\/\/localhost:\d+: its certificate/,
  );
});

test("a password in the server's URL signs in there, and at no other host", async t => {
  const withLogin = (url: string) => ({
    cluster: {server: url.replace('//', '//ann:p%40ss@')},
    user: {token: 'secret'},
  });
  const {url, port} = await serve(t);
  await allSignIn(t, withLogin(url), `Basic ${base64('ann:p@ss')}`);
  const gateway = await serve(t, redirecting(307, `https://localhost:${port}`));
  const env = environmentOf(withLogin(gateway.url));
  t.notRegex(await callers.kubectl(env), /Basic|refused/);
  t.is(await callers.client(env), 'anonymous');
});

test('a write keeps its method and body through a 307', async t => {
  const review: RequestListener = async (request, response) => {
    const username = `${request.method} with ${(await text(request)) ? 'a body' : 'nothing'}`;
    answer(response, 201, {
      apiVersion: 'authentication.k8s.io/v1',
      kind: 'SelfSubjectReview',
      status: {userInfo: {username}},
    });
  };
  const env = environmentOf({cluster: {server: (await serve(t, redirecting(307, '/moved', review))).url}});
  t.regex((await kubectl(env, 'auth', 'whoami')).stdout, /Username +POST with a body/);
  t.like(await (await connect({}, env)).whoAmI(), {username: 'POST with a body'});
});

test('refuses a 302 of a write, which kubectl turns into a read', async t => {
  const {url} = await serve(
    t,
    redirecting(302, '/moved', ({method}, response) => response.end(method)),
  );
  const env = environmentOf({cluster: {server: url}});
  t.like(await kubectl(env, 'delete', '--raw', '/thing'), {code: 0, stdout: 'GET'});
  await t.throwsAsync((await connect({}, env)).call('DELETE', '/thing'), {
    message: /redirects a DELETE .* with status 302, which would make it a GET/,
  });
});

test('refuses a redirect to plain HTTP, where kubectl sends the token in the clear', async t => {
  const gateway = await serve(t, redirecting(307, (await serve(t, echo, 'plain')).url));
  await allRefuse(
    t,
    {cluster: {server: gateway.url}},
    /^Bearer secret$/,
    /in the clear; fix: put its final address/,
  );
});

test('refuses redirects without end', async t => {
  const {url} = await serve(t, redirecting(307, ''));
  await allRefuse(t, {cluster: {server: url}}, /stopped after 10 redirects/, /redirects 10 times/);
});

test('says how to reach a server that speaks only HTTP/2', async t => {
  const server = createSecureServer(chainOf(leaf, intermediate), (request, response) =>
    echo(request as never, response as never),
  );
  const {url} = await listening(t, server, 'https');
  await allRefuse(
    t,
    {cluster: {server: url}},
    /^Bearer secret$/,
    /does not speak HTTP\/1.1; fix: .*kubectl proxy/,
  );
});

test('says how to reach an IPv6 address with a zone', async t => {
  const [{port}, proxy] = [await serve(t), await socksProxy(t)];
  const cluster = {
    server: `https://[::1%25lo]:${port}`,
    'proxy-url': proxy.url,
    'tls-server-name': 'localhost',
  };
  await allRefuse(t, {cluster}, /^Bearer secret$/, /fix: an IPv6 address cannot have a zone/);
});

test('says how to reach a plain server that is named without a scheme', async t => {
  const cluster = {server: `127.0.0.1:${(await serve(t, echo, 'plain')).port}`};
  await allRefuse(t, {cluster}, /^anonymous$/, /does not speak TLS; fix: .*http:\/\//);
});

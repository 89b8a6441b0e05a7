// kubectl's `oidc` auth-provider. OpenID libraries insist on more than it does, such as an issuer that matches its
// own URL, and so would refuse providers that work with kubectl.
import {CannotTell} from '../../util/errors.js';
import type {Io} from '../../util/io.js';
import {isRecord} from '../../util/json.js';
import {createConnections, type HttpAnswer, type HttpRequest} from './connections.js';
import {gatewayText} from './failures.js';
import type {AuthProviderEntry} from './kubeconfig.js';
import {saveTokens, storedTokens, type Tokens} from './oidc-tokens.js';
import {followRedirects} from './redirects.js';

type Config = Record<string, string | undefined>;
type Ask = (url: string, request: Omit<HttpRequest, 'url'>) => Promise<HttpAnswer>;

/** A token is given up this long before it expires, so that it does not expire on the way. */
const margin = 10_000;
const logInAgain = 'log in again, to get a new id-token and refresh-token';

/** An ID token that is still good. A refreshed one is kept in `provider`, and in its kubeconfig. */
export async function idToken(
  provider: AuthProviderEntry,
  env: Io['env'],
): Promise<{token: string; expires: number}> {
  const config = (provider.config ??= {});
  const isGood = (): boolean => (expiryOf(config['id-token']) ?? 0) > Date.now();
  if (!isGood()) {
    // kubectl may have refreshed them since we read the file, which can spend the refresh token that we hold.
    const stored = storedTokens(provider);
    if ((expiryOf(stored['id-token']) ?? 0) >= (expiryOf(config['id-token']) ?? 0))
      Object.assign(config, stored);
  }
  if (!isGood() && config['refresh-token']) {
    const tokens = await refresh(config, env);
    const rotated = tokens['refresh-token'] !== config['refresh-token'];
    Object.assign(config, tokens);
    // While the stored refresh token still works, a kubeconfig that cannot be written costs only the next refresh.
    await saveTokens(provider, tokens).catch((error: unknown) => {
      if (rotated) throw error;
    });
  } else if (!config['id-token'] || (expiryOf(config['id-token']) ?? Infinity) <= Date.now())
    throw new CannotTell(
      "the kubeconfig's oidc auth-provider has no valid id-token, and no refresh-token",
      logInAgain,
    );

  const token = config['id-token'] ?? '';
  return {token, expires: expiryOf(token) ?? Date.now() + margin};
}

function expiryOf(token = ''): number | undefined {
  const {exp} = jsonIn(Buffer.from(token.split('.')[1] ?? '', 'base64url').toString());
  return Number.isFinite(Number(exp ?? NaN)) ? Number(exp) * 1000 - margin : undefined;
}

async function refresh(config: Config, env: Io['env']): Promise<Tokens> {
  for (const key of ['idp-issuer-url', 'client-id'])
    if (!config[key])
      throw new CannotTell(`the kubeconfig's oidc auth-provider has no ${key}`, 'add it to its config');
  const issuer = config['idp-issuer-url'] ?? '';
  const place = `the OIDC provider at ${issuer}`;
  const connections = createConnections(
    {
      'certificate-authority': config['idp-certificate-authority'],
      'certificate-authority-data': config['idp-certificate-authority-data'],
    },
    env,
  );
  const ask: Ask = (url, request) => {
    if (!URL.canParse(url) || !/^https?:/i.test(url))
      throw new CannotTell(`${place}: "${url}" is no HTTP URL`);
    const headers = {'user-agent': 'capsule-gitops', ...request.headers};
    return followRedirects(
      connections,
      {...request, url: new URL(url), headers},
      {place, authorizesEveryHost: false},
    );
  };

  try {
    const discovery = await ask(`${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`, {
      method: 'GET',
      headers: {},
    });
    const endpoint = jsonIn(discovery.text)['token_endpoint'];
    if (discovery.status !== 200 || typeof endpoint !== 'string')
      throw new CannotTell(
        `${place} names no token_endpoint: ${describe(discovery)}`,
        'check idp-issuer-url',
      );

    const answer = await redeem(ask, endpoint, config);
    const fields = fieldsOf(answer);
    if (isRefusal(answer))
      throw new CannotTell(`${place} refused the refresh-token: ${describe(answer)}`, logInAgain);
    if (typeof fields['id_token'] !== 'string')
      throw new CannotTell(
        `${place} gave no id_token for the refresh-token`,
        'log in again, with the scope "openid"',
      );
    return {
      'id-token': fields['id_token'],
      'refresh-token': String(fields['refresh_token'] || config['refresh-token']),
    };
  } finally {
    connections.close();
  }
}

/** Providers want the client's secret either in a header or in the form, so like kubectl we try both. */
async function redeem(ask: Ask, endpoint: string, config: Config): Promise<HttpAnswer> {
  const {'client-id': id = '', 'client-secret': secret = '', 'refresh-token': token = ''} = config;
  const post = (client: Record<string, string>, headers: object): Promise<HttpAnswer> => {
    const form = new URLSearchParams({grant_type: 'refresh_token', refresh_token: token, ...client});
    const payload = Buffer.from(form.toString());
    return ask(endpoint, {
      method: 'POST',
      payload,
      headers: {
        ...headers,
        'content-type': 'application/x-www-form-urlencoded',
        'content-length': payload.length,
      },
    });
  };
  const pair = [id, secret].map(text => new URLSearchParams({'': text}).toString().slice(1)).join(':');
  const answer = await post({}, {authorization: `Basic ${Buffer.from(pair).toString('base64')}`});
  if (!isRefusal(answer)) return answer;
  const second = await post({client_id: id, ...(secret && {client_secret: secret})}, {});
  // A provider that wants the header gave its real reason the first time.
  return fieldsOf(second)['error'] === 'invalid_client' ? answer : second;
}

function isRefusal(answer: HttpAnswer): boolean {
  return answer.status >= 300 || Boolean(fieldsOf(answer)['error']);
}

function fieldsOf({text}: HttpAnswer): Record<string, unknown> {
  return text.trimStart().startsWith('{') ? jsonIn(text) : Object.fromEntries(new URLSearchParams(text));
}

function describe(answer: HttpAnswer): string {
  const {error, error_description: description} = fieldsOf(answer);
  const said = error ? [error, description].filter(Boolean).join(': ') : answer.text;
  return `status ${answer.status} ${gatewayText(said)}`.trim();
}

function jsonIn(text: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(text);
    return isRecord(value) ? value : {};
  } catch {
    return {};
  }
}

// Words for what stands between a request and its answer.
import {CannotTell, messageOf, UserError} from '../../util/errors.js';
import {printable} from '../../util/terminal.js';

/** The connection ended before the answer did. */
export class ConnectionCut extends CannotTell {
  /** The server closed a kept-alive connection just as we reused it, so a new one will likely do. */
  wasIdle = false;
}

/** Marks its cause as the proxy's doing, and not the server's. */
export class ProxyFailure extends Error {
  constructor(cause: unknown) {
    super(messageOf(cause), {cause});
  }
}

type Explanation = [what: string, fix?: string];

const untrusted: Explanation = [
  'its certificate is not signed by a trusted authority',
  'name its certificate authority in the kubeconfig or, if that names none for it, in SSL_CERT_FILE',
];
const noTls: Explanation = ['it does not speak TLS', 'check the port, or start its URL with http://'];
const cut: Explanation = ['the connection was cut'];

const explanations: Record<string, Explanation> = {
  ECONNREFUSED: ['the connection was refused'],
  ECONNRESET: cut,
  EPIPE: cut,
  ENOTFOUND: ['there is no such host'],
  ERR_SSL_WRONG_VERSION_NUMBER: noTls,
  ERR_SSL_PACKET_LENGTH_TOO_LONG: noTls,
  ERR_SSL_TLSV1_ALERT_NO_APPLICATION_PROTOCOL: [
    'it does not speak HTTP/1.1',
    'allow HTTP/1.1 there, or run `kubectl proxy` and pass its address to --server',
  ],
  ERR_SSL_TLSV13_ALERT_CERTIFICATE_REQUIRED: [
    'it wants a client certificate',
    'give the kubeconfig user one',
  ],
  DEPTH_ZERO_SELF_SIGNED_CERT: untrusted,
  SELF_SIGNED_CERT_IN_CHAIN: untrusted,
  UNABLE_TO_VERIFY_LEAF_SIGNATURE: untrusted,
  UNABLE_TO_GET_ISSUER_CERT_LOCALLY: untrusted,
  UNABLE_TO_GET_ISSUER_CERT: [
    'this Node.js trusts an intermediate authority only together with its root',
    'add the root to the certificate authority, or use Node.js 20.18, 22.9 or later',
  ],
  HTTP_407: [
    'it wants another name and password (407)',
    'put them in its URL, as in http://NAME:PASSWORD@HOST:PORT',
  ],
};

/** `place` is such as "the cluster at https://…". */
export function unreachable(thrown: unknown, place: string, proxy: URL | undefined): UserError {
  const error = thrown instanceof ProxyFailure ? thrown.cause : thrown;
  if (error instanceof UserError) return error;
  const {code = '', reason} = error as {code?: string; reason?: string};
  // OpenSSL's message is a line of its source, and `reason` is the part for people.
  const explanation = explanations[code] ?? [(reason ?? messageOf(error)).trim() || code];
  const [what, fix] = explanation;
  const through = proxy ? ` through ${proxy.host}` : '';
  const message = `cannot reach ${place}${through}: ${error === thrown ? '' : 'the proxy failed: '}${what}`;
  return new (explanation === cut ? ConnectionCut : CannotTell)(message, fix);
}

/** As much of an answer as kubectl shows. */
const maxText = 2048;

/** What a gateway said in place of a Kubernetes Status, as one line. Empty if it said nothing readable. */
export function gatewayText(body: unknown): string {
  const whole = typeof body === 'string' ? body : (JSON.stringify(body ?? undefined) ?? '');
  // The limit keeps the patterns below quick on a huge page.
  let text = whole.slice(0, 32 * maxText);
  if (text.includes('\0')) return '';
  if (/^\s*<(!doctype|html|head|body|h1)/i.test(text))
    text = text.replace(/<(script|style)\b[^]*?(<\/\1>|$)|<[^<>]*>/gi, ' ');
  const line = text.replace(/\s+/g, ' ').trim();
  return printable(line.length > maxText ? `${line.slice(0, maxText)}…` : line);
}

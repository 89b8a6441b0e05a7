// Which certificates a TLS connection accepts, by Go's rules and so by kubectl's.
import {readdirSync, readFileSync} from 'node:fs';
import {isIP} from 'node:net';
import {delimiter, join} from 'node:path';
import tls from 'node:tls';
import {CannotTell, messageOf} from '../../util/errors.js';
import type {Io} from '../../util/io.js';
import {dataOrFile} from './files.js';
import type {ClusterEntry} from './kubeconfig.js';

export type TrustSettings = Pick<
  ClusterEntry,
  'certificate-authority' | 'certificate-authority-data' | 'insecure-skip-tls-verify' | 'tls-server-name'
>;

export type ClientCertificate = {cert?: string; key?: string};

/** The TLS options for one connection. */
export type Trust = (host: string, peer: 'server' | 'proxy') => tls.ConnectionOptions;

export function createTrust(settings: TrustSettings, certificate: ClientCertificate, env: Io['env']): Trust {
  const verifies = settings['insecure-skip-tls-verify'] !== true;
  const contexts = new Map<string, {authority?: string; context: tls.SecureContext}>();

  function contextFor(peer: 'server' | 'proxy'): tls.SecureContext {
    // The file is read for each connection, so that a process which runs for months follows a new authority.
    const authority = dataOrFile(settings['certificate-authority-data'], settings['certificate-authority']);
    const known = contexts.get(peer);
    if (known && known.authority === authority) return known.context;

    const own = certificatesIn(authority ?? '');
    if (authority !== undefined && own.length === 0) {
      throw new CannotTell(
        `the certificate authority ${settings['certificate-authority-data'] ? 'in the kubeconfig' : settings['certificate-authority']} holds no certificate`,
        'give it as PEM, which in the kubeconfig itself is encoded as base64',
      );
    }
    const system = verifies && (authority === undefined || peer === 'proxy') ? systemAuthorities(env) : [];
    const context = secureContext([...own, ...system], certificate);
    contexts.set(peer, {authority, context});
    return context;
  }

  return (host, peer) => {
    // kubectl expects `tls-server-name` of a proxy too. We also accept the proxy's own name.
    const expected = settings['tls-server-name']?.replace(/^\[(.*)\]$/, '$1') || host;
    const name = peer === 'proxy' ? host : expected;
    return {
      secureContext: contextFor(peer),
      rejectUnauthorized: verifies,
      servername: isIP(name) ? undefined : name.replace(/\.$/, ''),
      checkServerIdentity: (_, shown) =>
        tls.checkServerIdentity(expected, shown) && tls.checkServerIdentity(name, shown),
      ALPNProtocols: ['http/1.1'],
    };
  };
}

function secureContext(ca: string[], {cert, key}: ClientCertificate): tls.SecureContext {
  try {
    return tls.createSecureContext({
      ca,
      cert,
      key,
      // Go trusts whatever certificate it is given, be it a root, an intermediate or the server's own.
      allowPartialTrustChain: true,
      // Go and Node 20 accept RSA keys of 1,024 bits, and Node 24 does only at this level.
      ciphers: `${tls.DEFAULT_CIPHERS}:@SECLEVEL=1`,
    });
  } catch (error) {
    throw new CannotTell(`cannot use the client certificate and key: ${messageOf(error)}`);
  }
}

/** One by one, since OpenSSL would stop at a broken certificate where Go passes over it. */
function certificatesIn(text: string): string[] {
  return text.match(/-----BEGIN ((?:TRUSTED |X509 )?CERTIFICATE)-----[^-]+-----END \1-----/g) ?? [];
}

/** Where Linux distributions keep their authorities. Of the files, only the first that exists counts. */
const bundles = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
  '/etc/pki/tls/cacert.pem',
  '/etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem',
  '/etc/ssl/cert.pem',
];
const folders = ['/etc/ssl/certs', '/etc/pki/tls/certs'];

/** What kubectl trusts when the kubeconfig names no authority, and what Node does. */
function systemAuthorities(env: Io['env']): string[] {
  const read = (file: string): string => orElse('', () => readFileSync(file, 'latin1'));
  const filesIn = (folder: string): string[] =>
    orElse([], () => readdirSync(folder).map(name => join(folder, name)));
  const files = [
    env['SSL_CERT_FILE'] || bundles.find(read),
    ...(env['SSL_CERT_DIR'] ? env['SSL_CERT_DIR'].split(delimiter) : folders).flatMap(filesIn),
    env['NODE_EXTRA_CA_CERTS'],
  ];
  // Node reads the macOS keychain and the Windows store from 22.15 on.
  const {getCACertificates} = tls as {getCACertificates?: (type: 'system') => string[]};
  const stored = process.platform === 'linux' ? [] : (getCACertificates?.('system') ?? []);
  const all = [
    ...files.flatMap(file => (file ? certificatesIn(read(file)) : [])),
    ...stored,
    ...tls.rootCertificates,
  ];
  // Most are there several times over, and parsing them is what takes time.
  return [...new Map(all.map(pem => [pem.replace(/\s/g, ''), pem])).values()];
}

/** Like Go, we pass over a file or folder that cannot be read. */
function orElse<T>(fallback: T, read: () => T): T {
  try {
    return read();
  } catch {
    return fallback;
  }
}

import {KeyObject, randomBytes} from 'node:crypto';
import {isIP} from 'node:net';
import * as x509 from '@peculiar/x509';

export type Issued = {cert: string; key: string; name: string; keys: CryptoKeyPair};
type Options = {by?: Issued; hosts?: string[]; expired?: boolean; rsaBits?: number};

const day = 86_400_000;

/** A certificate for the hosts or, with none given, an authority. It signs itself unless `by` does. */
export async function issue(name: string, {by, hosts, expired, rsaBits}: Options = {}): Promise<Issued> {
  const algorithm = rsaBits
    ? {
        name: 'RSASSA-PKCS1-v1_5',
        modulusLength: rsaBits,
        publicExponent: new Uint8Array([1, 0, 1]),
        hash: 'SHA-256',
      }
    : {name: 'ECDSA', namedCurve: 'P-256'};
  const keys = await crypto.subtle.generateKey(algorithm, true, ['sign', 'verify']);
  const signingKey = (by?.keys ?? keys).privateKey;
  const names = (hosts ?? []).map(value => ({type: isIP(value) ? ('ip' as const) : ('dns' as const), value}));
  const certificate = await x509.X509CertificateGenerator.create(
    {
      serialNumber: `01${randomBytes(8).toString('hex')}`,
      subject: `CN=${name}`,
      issuer: `CN=${by?.name ?? name}`,
      notBefore: new Date(Date.now() - 2 * day),
      notAfter: new Date(Date.now() + (expired ? -day : day)),
      signingAlgorithm: {name: signingKey.algorithm.name, hash: 'SHA-256'},
      publicKey: keys.publicKey,
      signingKey,
      extensions: [
        new x509.BasicConstraintsExtension(!hosts, undefined, true),
        ...(names.length > 0 ? [new x509.SubjectAlternativeNameExtension(names)] : []),
      ],
    },
    crypto,
  );
  const key = KeyObject.from(keys.privateKey).export({type: 'pkcs8', format: 'pem'}).toString();
  return {cert: `${certificate.toString('pem').trim()}\n`, key, name, keys};
}

/** What a server shows: its own certificate, and then those above it. */
export const chainOf = (own: Issued, ...above: Issued[]) => ({
  key: own.key,
  cert: [own, ...above].map(({cert}) => cert).join(''),
});

export const base64 = (text: string) => Buffer.from(text).toString('base64');

/** A name that no resolver knows, so only a proxy of ours can reach it. */
export const hiddenHost = 'api.cluster.invalid';

export const root = await issue('root');
export const intermediate = await issue('intermediate', {by: root});
export const leaf = await issue('leaf', {
  by: intermediate,
  hosts: ['127.0.0.1', '::1', 'localhost', hiddenHost],
});
export const stranger = await issue('stranger');

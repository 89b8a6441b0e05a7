import {KeyObject, randomBytes, webcrypto} from 'node:crypto';
import {isIP} from 'node:net';
import * as x509 from '@peculiar/x509';
import type {KeyPair} from './certificate.js';

/** A certificate that signs itself, and so is its own entry in `caBundle`. */
export async function selfSigned(host: string, notBefore: Date, notAfter: Date): Promise<KeyPair> {
  const algorithm = {name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256'};
  const keys = await webcrypto.subtle.generateKey(algorithm, true, ['sign', 'verify']);
  const serialNumber = `01${randomBytes(15).toString('hex')}`;
  const certificate = await x509.X509CertificateGenerator.createSelfSigned(
    {
      serialNumber,
      // Two certificates in one bundle must differ in name, or a client may try only the first.
      name: `CN=capsule-webhook ${serialNumber}`,
      notBefore,
      notAfter,
      signingAlgorithm: algorithm,
      keys,
      extensions: [
        new x509.SubjectAlternativeNameExtension([{type: isIP(host) ? 'ip' : 'dns', value: host}]),
        new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
      ],
    },
    webcrypto as Parameters<typeof x509.X509CertificateGenerator.createSelfSigned>[1],
  );
  const key = KeyObject.from(keys.privateKey).export({type: 'pkcs8', format: 'pem'}).toString();
  return {cert: `${certificate.toString('pem').trim()}\n`, key};
}

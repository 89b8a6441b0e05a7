import {createPrivateKey, X509Certificate} from 'node:crypto';
import test from 'ava';
import {certificateFor} from './certificate.js';

for (const [now, until] of [
  ['2027-01-01', '2028-01-01'],
  ['2049-06-01', '2050-06-01'],
] as const) {
  test(`OpenSSL reads a certificate made on ${now}`, t => {
    const {cert, key} = certificateFor('127.0.0.1', Date.parse(now));
    const read = new X509Certificate(cert);
    t.true(read.verify(read.publicKey) && read.checkPrivateKey(createPrivateKey(key)));
    t.deepEqual(
      [read.subjectAltName, read.ca, Date.parse(read.validTo)],
      ['IP Address:127.0.0.1', false, Date.parse(until)],
    );
  });
}

// The one certificate that the proxy needs (RFC 5280, section 4.1). The webhook's X.509 library would do, but loading it
// takes half as long as a whole `kubectl get`, on every run.
import {generateKeyPairSync, randomBytes, sign} from 'node:crypto';

const day = 86_400_000;

/** A DER value: its tag, its length and its content. */
function der(tag: number, ...parts: Buffer[]): Buffer {
  const content = Buffer.concat(parts);
  const {length} = content;
  const size =
    length < 0x80 ? [length] : length < 0x100 ? [0x81, length] : [0x82, length >> 8, length & 0xff];
  return Buffer.concat([Buffer.from([tag, ...size]), content]);
}

const sequence = (...parts: Buffer[]): Buffer => der(0x30, ...parts);
const integer = (...bytes: number[]): Buffer => der(0x02, Buffer.from(bytes));
const identifier = (hex: string): Buffer => der(0x06, Buffer.from(hex, 'hex'));

function time(milliseconds: number): Buffer {
  const text = new Date(milliseconds).toISOString().replace(/[-:T]|\.\d+/g, '');
  // The year has two digits until 2049.
  return text < '2050' ? der(0x17, Buffer.from(text.slice(2))) : der(0x18, Buffer.from(text));
}

const ecdsaWithSha256 = sequence(identifier('2a8648ce3d040302'));
const commonName = identifier('550403');
const subjectAltName = identifier('551d11');
const extendedKeyUsage = identifier('551d25');
const serverAuth = identifier('2b06010505070301');

/** A new key, and a certificate for one IPv4 address that signs itself and lasts a year. */
export function certificateFor(address: string, now = Date.now()): {cert: string; key: string} {
  const {publicKey, privateKey} = generateKeyPairSync('ec', {namedCurve: 'P-256'});
  const name = sequence(der(0x31, sequence(commonName, der(0x0c, Buffer.from('kubectl capsule proxy')))));
  const extension = (id: Buffer, value: Buffer): Buffer => sequence(id, der(0x04, sequence(value)));
  const ip = der(0x87, Buffer.from(address.split('.').map(Number)));
  const signed = sequence(
    der(0xa0, integer(2)),
    integer(1, ...randomBytes(15)),
    ecdsaWithSha256,
    name,
    sequence(time(now - day), time(now + 365 * day)),
    name,
    publicKey.export({type: 'spki', format: 'der'}),
    der(0xa3, sequence(extension(subjectAltName, ip), extension(extendedKeyUsage, serverAuth))),
  );
  const signature = der(0x03, Buffer.from([0]), sign('sha256', signed, privateKey));
  const lines = sequence(signed, ecdsaWithSha256, signature)
    .toString('base64')
    .replace(/.{1,64}/g, '$&\n');
  return {
    cert: `-----BEGIN CERTIFICATE-----\n${lines}-----END CERTIFICATE-----\n`,
    key: privateKey.export({type: 'pkcs8', format: 'pem'}).toString(),
  };
}

// The serving certificate as data: when to make one, what to store, which one to serve.
import {createPrivateKey, X509Certificate} from 'node:crypto';
import {isIP} from 'node:net';
import type {StringMap} from '../../kube/core/object.js';

export type KeyPair = {cert: string; key: string};

const day = 86_400_000;
const lifetime = 365 * day;
const renewBefore = 120 * day;
/** How long API servers get to learn of a new certificate before it is served. */
const overlap = 60_000;
/** Certificates start this much before they are made, for clocks that run behind. */
const backdating = 3_600_000;

export function expiryOf({cert}: KeyPair): number {
  return Date.parse(new X509Certificate(cert).validTo);
}

/** The pair that a Secret's data holds under a name, if it is whole, unexpired and for this host. */
function usablePair(data: StringMap, name: string, host: string, now: number): KeyPair | undefined {
  const read = (suffix: string): string => Buffer.from(data[`${name}.${suffix}`] ?? '', 'base64').toString();
  const pair = {cert: read('crt'), key: read('key')};
  try {
    const certificate = new X509Certificate(pair.cert);
    const named = isIP(host) ? certificate.checkIP(host) : certificate.checkHost(host);
    return named && certificate.checkPrivateKey(createPrivateKey(pair.key)) && expiryOf(pair) > now
      ? pair
      : undefined;
  } catch {
    return undefined;
  }
}

/** The data to store in the Secret if it is time for a new certificate. The old one stays, as `previous`. */
export async function renewed(data: StringMap, host: string, now: number): Promise<StringMap | undefined> {
  const current = usablePair(data, 'tls', host, now);
  if (current && expiryOf(current) - now > renewBefore) return undefined;
  // Needed once in months, so its library stays out of memory until then.
  const {selfSigned} = await import('./self-signed.js');
  const next = await selfSigned(host, new Date(now - backdating), new Date(now + lifetime));
  const texts = {
    'tls.crt': next.cert,
    'tls.key': next.key,
    'ca.crt': next.cert + (current?.cert ?? ''),
    ...(current && {'previous.crt': current.cert, 'previous.key': current.key}),
  };
  return Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, btoa(text)]));
}

/** The newest certificate that API servers can be expected to trust. `published` says that all hooks hold `ca.crt`. */
export function pairToServe(
  data: StringMap,
  host: string,
  now: number,
  published: boolean,
): KeyPair | undefined {
  const current = usablePair(data, 'tls', host, now);
  const age = current ? now - Date.parse(new X509Certificate(current.cert).validFrom) - backdating : 0;
  return published && age > overlap ? current : (usablePair(data, 'previous', host, now) ?? current);
}

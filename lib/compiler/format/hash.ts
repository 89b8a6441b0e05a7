import type {Subject} from '../../kube/core/types.js';

/** The hash in the name of a RoleBinding, as Capsule v0.14 computes it, so that a takeover adopts in place. */
export function bindingHash(role: string, subjects: readonly Subject[]): string {
  return hashOf([
    role,
    ...subjects.flatMap(({apiGroup = '', kind, namespace = '', name}) => [apiGroup, kind, namespace, name]),
  ]);
}

/** FNV-1a 64 over each field's length (8 bytes, little-endian) and UTF-8 bytes, in hex with no padding. */
export function hashOf(fields: readonly string[]): string {
  // In two halves, since BigInt is too slow for every binding of every tenant. The prime is 2^40 + 0x1b3.
  let high = 0xcbf29ce4;
  let low = 0x84222325;
  const add = (byte: number): void => {
    const mixed = (low ^ byte) >>> 0;
    const product = mixed * 0x1b3;
    high = (Math.imul(high, 0x1b3) + (mixed << 8) + Math.floor(product / 2 ** 32)) >>> 0;
    low = product >>> 0;
  };
  for (const field of fields) {
    const bytes = Buffer.from(field);
    for (let shift = 0; shift < 64; shift += 8) add(shift < 32 ? (bytes.length >>> shift) & 0xff : 0);
    for (const byte of bytes) add(byte);
  }
  return high === 0 ? low.toString(16) : high.toString(16) + low.toString(16).padStart(8, '0');
}

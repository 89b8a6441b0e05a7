import {isIPv4, isIPv6} from 'node:net';

export type IpAddress = {bits: bigint; width: 32 | 128};

/** Undefined for anything but an IPv4 or IPv6 address. Like Kubernetes, it takes no zone. */
export function parseIp(text: string): IpAddress | undefined {
  if (isIPv4(text))
    return {bits: text.split('.').reduce((bits, part) => (bits << 8n) | BigInt(part), 0n), width: 32};
  if (!isIPv6(text) || text.includes('%')) return undefined;
  const hexOf = (group: string): string =>
    group.includes('.')
      ? parseIp(group)!.bits.toString(16).padStart(8, '0')
      : group && group.padStart(4, '0');
  const [head = '', tail = ''] = text.split('::').map(half => half.split(':').map(hexOf).join(''));
  return {bits: BigInt(`0x${head}${tail.padStart(32 - head.length, '0')}`), width: 128};
}

/** Whether it is an IPv4 address written as IPv6, such as `::ffff:192.0.2.1`. Kubernetes refuses those. */
export function isIpv4Mapped({bits, width}: IpAddress): boolean {
  return width === 128 && bits >> 32n === 0xffffn;
}

/** The first address of the range that has this address and prefix length. */
export function maskIp({bits, width}: IpAddress, prefixLength: number): IpAddress {
  const hostBits = BigInt(width - prefixLength);
  return {bits: (bits >> hostBits) << hostBits, width};
}

export function rangeContains(range: IpAddress, prefixLength: number, address: IpAddress): boolean {
  return (
    range.width === address.width && maskIp(range, prefixLength).bits === maskIp(address, prefixLength).bits
  );
}

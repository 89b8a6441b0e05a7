import {isIpv4Mapped, maskIp, parseIp, rangeContains} from '../../core/ip.js';
import {attempt, fail} from '../failure.js';
import {scanCost} from '../limits.js';
import {quote} from '../text.js';
import {Opaque} from '../values.js';
import {overload, type Overload, withTraits} from './overload.js';
import {onePass, twoPasses} from './strings.js';

class Address extends Opaque {
  readonly type = 'net.IP';
  constructor(
    readonly bits: bigint,
    readonly width: 32 | 128,
  ) {
    super();
  }
  override get size(): number {
    return this.width / 8;
  }
  toJson(): string {
    const step = this.width === 32 ? 8 : 16;
    const groups = Array.from({length: this.width / step}, (_, index) =>
      BigInt.asUintN(step, this.bits >> BigInt(this.width - step * (index + 1))),
    );
    if (this.width === 32) return groups.join('.');
    const text = groups.map(group => group.toString(16)).join(':');
    const [longest] = [...text.matchAll(/(?:^|:)0(?::0)+(?::|$)/g)].sort(
      (a, b) => b[0].split('0').length - a[0].split('0').length,
    );
    return longest
      ? `${text.slice(0, longest.index)}::${text.slice(longest.index + longest[0].length)}`
      : text;
  }
}

class Network extends Opaque {
  readonly type = 'net.CIDR';
  constructor(
    readonly address: Address,
    readonly length: number,
  ) {
    super();
  }
  override get size(): number {
    return Math.ceil(this.length / 8);
  }
  mask(address: Address): Address {
    return new Address(maskIp(address, this.length).bits, address.width);
  }
  contains(other: Address): boolean {
    return rangeContains(this.address, this.length, other);
  }
  toJson(): string {
    return `${this.address.toJson()}/${this.length}`;
  }
}

function readAddress(text: string): Address | undefined {
  const parsed = parseIp(text);
  return parsed && new Address(parsed.bits, parsed.width);
}

function refuseMapped(address: Address, text: string): Address {
  return isIpv4Mapped(address) ? fail(`IPv4-mapped IPv6 address ${quote(text)} is not allowed`) : address;
}

function parseAddress(text: string): Address {
  return refuseMapped(
    readAddress(text) ?? fail(`IP Address ${quote(text)} parse error during conversion from string`),
    text,
  );
}

function parseNetwork(text: string): Network {
  const [, host = '', length] = /^([^/]*)\/(0|[1-9]\d{0,2})$/.exec(text) ?? [];
  const address = readAddress(host);
  if (!address || Number(length) > address.width)
    fail(`network address parse error during conversion from string: ${quote(text)}`);
  return new Network(refuseMapped(address, text), Number(length));
}

function within(...texts: string[]): (address: Address) => boolean {
  return address => texts.some(text => parseNetwork(text).contains(address));
}

function containsNetwork(outer: Network, inner: Network): boolean {
  return outer.length <= inner.length && outer.contains(inner.address);
}

const unspecified = ['0.0.0.0/32', '::/128'];
const loopback = ['127.0.0.0/8', '::1/128'];
const linkLocal = ['169.254.0.0/16', 'fe80::/10'];
const notGlobal = within(
  ...unspecified,
  ...loopback,
  ...linkLocal,
  '224.0.0.0/4',
  'ff00::/8',
  '255.255.255.255/32',
);

function isLinkLocalMulticast({bits, width}: Address): boolean {
  return width === 32 ? bits >> 8n === 0xe00000n : ((bits >> 112n) & 0xff0fn) === 0xff02n;
}

/** Parsing a string argument costs extra only where its static type is known. */
function priced(cost: (net: Network) => number): Pick<Overload, 'cost' | 'costIfResolved'> {
  return {
    cost,
    costIfResolved: (net: Network, other: unknown) =>
      cost(net) + (typeof other === 'string' ? scanCost(other.length) : 0),
  };
}

const addressCost = priced(({size}) => scanCost(2 * size));
const networkCost = priced(({size}) => scanCost(2 * size) + scanCost(size) + 1);

export const network: Overload[] = withTraits({since: 31}, [
  overload('ip(string): net.IP', parseAddress, onePass),
  overload('isIP(string): bool', (text: string) => attempt(() => parseAddress(text)) !== undefined, onePass),
  overload('ip.isCanonical(string): bool', (text: string) => parseAddress(text).toJson() === text, twoPasses),
  overload('string(net.IP): string', (address: Address) => address.toJson()),
  overload('.family(net.IP): int', ({width}: Address) => (width === 32 ? 4 : 6)),
  overload('.isUnspecified(net.IP): bool', within(...unspecified)),
  overload('.isLoopback(net.IP): bool', within(...loopback)),
  overload('.isLinkLocalUnicast(net.IP): bool', within(...linkLocal)),
  overload('.isLinkLocalMulticast(net.IP): bool', isLinkLocalMulticast),
  overload('.isGlobalUnicast(net.IP): bool', (address: Address) => !notGlobal(address)),

  overload('cidr(string): net.CIDR', parseNetwork, onePass),
  overload(
    'isCIDR(string): bool',
    (text: string) => attempt(() => parseNetwork(text)) !== undefined,
    onePass,
  ),
  overload('string(net.CIDR): string', (net: Network) => net.toJson()),
  overload('.ip(net.CIDR): net.IP', ({address}: Network) => address),
  overload('.prefixLength(net.CIDR): int', ({length}: Network) => length),
  overload('.masked(net.CIDR): net.CIDR', (net: Network) => new Network(net.mask(net.address), net.length)),
  overload(
    '.containsIP(net.CIDR, net.IP): bool',
    (net: Network, address: Address) => net.contains(address),
    addressCost,
  ),
  overload(
    '.containsIP(net.CIDR, string): bool',
    (net: Network, text: string) => net.contains(parseAddress(text)),
    addressCost,
  ),
  overload('.containsCIDR(net.CIDR, net.CIDR): bool', containsNetwork, networkCost),
  overload(
    '.containsCIDR(net.CIDR, string): bool',
    (net: Network, text: string) => containsNetwork(net, parseNetwork(text)),
    networkCost,
  ),
]);

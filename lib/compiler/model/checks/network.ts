import {type IpAddress, isIpv4Mapped, maskIp, parseIp, rangeContains} from '../../../kube/core/ip.js';
import {quoted} from '../../../util/text.js';
import type {NetworkPeer, NetworkPolicySpec, NetworkPort} from '../generated/types.js';
import type {FieldReporter} from './field.js';
import {checkSelector} from './names.js';

type Range = {address: IpAddress; length: number};

/** An address alone, or a range in CIDR notation. */
export function checkAddressRange(text: string, at: FieldReporter): Range | undefined {
  const [, host = '', prefix] = /^([^/]*)(?:\/(0|[1-9]\d{0,2}))?$/.exec(text) ?? [];
  const address = host.includes(':') && host.includes('.') ? undefined : parseIp(host);
  const length = Number(prefix ?? address?.width);
  if (address && !isIpv4Mapped(address) && length <= address.width) return {address, length};
  at.error(
    'invalid-cidr',
    `${quoted(text)} is not an IP address or a CIDR range`,
    'write it like 192.0.2.0/24 or 2001:db8::/32',
  );
  return undefined;
}

function checkBlock(text: string, at: FieldReporter): Range | undefined {
  const range = checkAddressRange(text, at);
  if (range && !text.includes('/'))
    at.error('invalid-cidr', 'a NetworkPolicy takes only ranges', `write ${text}/${range.length}`);
  else if (range && maskIp(range.address, range.length).bits !== range.address.bits) {
    const fix = `write the first address of the range, or /${range.address.width} for this one address`;
    at.error(
      'invalid-cidr',
      `${quoted(text)} has bits set beyond its prefix, which Kubernetes refuses as ambiguous`,
      fix,
    );
  }
  return range;
}

function checkPeer(peer: NetworkPeer, at: FieldReporter): void {
  const selects = Boolean(peer.podSelector ?? peer.namespaceSelector);
  if (selects === Boolean(peer.ipBlock)) {
    const fix = selects
      ? 'give ipBlock an entry of its own'
      : 'add one; podSelector: {} means every Pod of the namespace';
    at.error('invalid-network-policy', 'a peer has either selectors or an ipBlock', fix);
  }
  at.with(peer, 'podSelector', checkSelector);
  at.with(peer, 'namespaceSelector', checkSelector);
  at.with(peer, 'ipBlock', (block, at) => {
    const outer = checkBlock(block.cidr, at.in('cidr'));
    at.each(block, 'except', (text, at) => {
      const inner = checkBlock(text, at);
      if (!outer || !inner) return;
      if (!rangeContains(outer.address, outer.length, inner.address) || inner.length <= outer.length)
        at.error(
          'invalid-cidr',
          `${text} is not a smaller range inside ${block.cidr}`,
          'narrow it, or remove it',
        );
    });
  });
}

function checkPort({port, endPort}: NetworkPort, at: FieldReporter): void {
  if (typeof port === 'number' && (port < 1 || port > 65535))
    at.in('port').error('invalid-port', `${port} is not a port`, 'write 1 to 65535');
  if (
    typeof port === 'string' &&
    !(port.length <= 15 && /^[a-z0-9]+(?:-[a-z0-9]+)*$/.test(port) && /[a-z]/.test(port))
  ) {
    const fix = /^\d+$/.test(port)
      ? 'remove the quotes'
      : 'write a number, with endPort for a range, or a name of at most 15 lower-case characters';
    at.in('port').error('invalid-port', `${quoted(port)} is not the name of a port`, fix);
  }
  if (endPort !== undefined && (typeof port !== 'number' || endPort < port)) {
    at.in('endPort').error(
      'invalid-port',
      'a range starts at port',
      'set port to a number no higher than endPort',
    );
  }
}

export function checkNetworkPolicy(policy: NetworkPolicySpec, at: FieldReporter): void {
  const {policyTypes = []} = policy;
  at.with(policy, 'podSelector', checkSelector);
  at.each(policy, 'ingress', (rule, at) => {
    at.each(rule, 'from', checkPeer);
    at.each(rule, 'ports', checkPort);
  });
  at.each(policy, 'egress', (rule, at) => {
    at.each(rule, 'to', checkPeer);
    at.each(rule, 'ports', checkPort);
  });
  if (policyTypes.length > 2)
    at.in('policyTypes').error('invalid-network-policy', 'it repeats a type', 'list each once');
  for (const [field, type] of [
    ['ingress', 'Ingress'],
    ['egress', 'Egress'],
  ] as const) {
    if (policy[field]?.length && policyTypes.length > 0 && !policyTypes.includes(type)) {
      at.in(field).warn(
        'no-effect',
        `policyTypes lacks ${type}, so this traffic is not limited`,
        `add ${type} to policyTypes`,
      );
    }
  }
}

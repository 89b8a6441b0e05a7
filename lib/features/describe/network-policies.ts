// The NetworkPolicies of some namespaces in words, whether Git or an owner made them.
import {writerOf} from '../../compiler/format/ownership.js';
import {formatSelector} from '../../kube/core/selector.js';
import type {NetworkPolicy} from '../../kube/core/types.js';
import {groupBy} from '../../util/group-by.js';
import {align} from '../../util/table.js';
import {printable} from '../../util/terminal.js';
import {compareText, orList} from '../../util/text.js';
import type {PageSection} from './layout.js';
import {inSome} from './pod-security.js';
import {labelledWith} from './tenant-fields.js';

type Spec = NonNullable<NetworkPolicy['spec']>;
type EgressRule = NonNullable<Spec['egress']>[number];
type Peer = NonNullable<EgressRule['to']>[number];

function formatPeer({ipBlock, podSelector, namespaceSelector}: Peer): string {
  if (ipBlock) return ipBlock.cidr + (ipBlock.except?.length ? ` (except ${ipBlock.except.join(', ')})` : '');
  const where = !namespaceSelector
    ? 'the same namespace'
    : formatSelector(namespaceSelector)
      ? `namespaces${labelledWith(namespaceSelector)}`
      : 'any namespace';
  return `Pods${labelledWith(podSelector)} in ${where}`;
}

function formatPorts(ports: EgressRule['ports'] = []): string {
  const each = ports.map(({protocol = 'TCP', port, endPort}) =>
    port === undefined ? `any ${protocol} port` : `${protocol} ${port}${endPort ? `-${endPort}` : ''}`,
  );
  return each.length > 0 ? `, on ${orList(each)}` : '';
}

/** A row for each peer that a direction admits. The API server has filled in `policyTypes`. */
function trafficRows({policyTypes = [], ingress = [], egress = []}: Spec): string[][] {
  const rowsFor = (direction: string, rules: {peers?: Peer[]; ports?: EgressRule['ports']}[]): string[][] =>
    rules.length === 0
      ? [[direction, 'nowhere']]
      : rules.flatMap(({peers = [], ports}) =>
          (peers.length > 0 ? peers.map(formatPeer) : ['anywhere']).map(peer => [
            direction,
            peer + formatPorts(ports),
          ]),
        );
  return [
    ...(policyTypes.includes('Ingress')
      ? rowsFor(
          'from',
          ingress.map(({from, ports}) => ({peers: from, ports})),
        )
      : []),
    ...(policyTypes.includes('Egress')
      ? rowsFor(
          'to',
          egress.map(({to, ports}) => ({peers: to, ports})),
        )
      : []),
  ];
}

/** `readable` are the namespaces in which the caller may list them, and `all` counts those of the page. */
export function networkSection(policies: NetworkPolicy[], readable: string[], all: number): PageSection {
  const items = policies
    .map(policy => ({
      namespace: policy.metadata.namespace ?? '',
      name: policy.metadata.name,
      rendered: writerOf(policy) !== undefined,
      spec: policy.spec ?? {podSelector: {}},
    }))
    .sort((a, b) => compareText(a.name, b.name) || compareText(a.namespace, b.namespace));
  const lines = [
    ...groupBy(items, ({name, rendered, spec}) => JSON.stringify([name, rendered, spec])).values(),
  ].flatMap(alike => {
    const {name, rendered, spec} = alike[0]!;
    const pods = labelledWith(spec.podSelector) ? `Pods${labelledWith(spec.podSelector)}` : 'all Pods';
    const where = inSome(
      alike.map(({namespace}) => namespace),
      all,
    );
    return [
      printable(`${name}${rendered ? ' (from Git)' : ''}, for ${pods}${where}`),
      ...align(trafficRows(spec)).map(line => `  ${line}`),
    ];
  });
  const covered = new Set(items.map(({namespace}) => namespace));
  const open = readable.filter(name => !covered.has(name));
  return [
    `Network policies${items.length > 0 ? ' (a Pod gets the traffic that any policy for it allows)' : ''}`,
    [...lines, ...(open.length > 0 ? [`none${inSome(open, all)}`] : [])],
    {networkPolicies: items},
  ];
}

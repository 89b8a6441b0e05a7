// The rule tables on a Namespace, in words. They are what the API server enforces there, with templates expanded
// and selectors applied, and viewers can read them too.
import {annotationOf, itemsOn} from '../../compiler/format/annotations.js';
import {decodeTable, type Row} from '../../compiler/format/rule-table.js';
import type {KubeObject} from '../../kube/core/object.js';
import {groupBy} from '../../util/group-by.js';
import {orList} from '../../util/text.js';
import type {Fact} from './tenant-fields.js';
import {formatTargets, resourceEffect} from './tenant-rules.js';

const valueTables = {
  images: 'images',
  'qos-classes': 'QoS classes',
  schedulers: 'schedulers',
  'service-types': 'Service types',
  'load-balancers': 'load balancer addresses',
  'external-names': 'external names',
  'node-ports': 'node ports',
  hostnames: 'hostnames',
  metadata: 'values',
};

const listTables = {
  registries: 'Registries',
  'pull-policies': 'Pull policies',
  'storage-classes': 'Storage classes',
  'priority-classes': 'Priority classes',
  'runtime-classes': 'Runtime classes',
  'device-classes': 'Device classes',
  'gateway-classes': 'Gateway classes',
  'ingress-classes': 'Ingress classes',
  'allowed-hostnames': 'Ingress hostnames',
  'allowed-services': 'Service types',
  'external-ips': 'External IPs',
};

const testWords: Record<string, string> = {
  'starts-with': 'starting with',
  contains: 'containing',
  matches: 'matching',
  finds: 'with a match of',
  within: 'within',
  overlaps: 'overlapping',
  between: 'in',
};

function rowsOn(namespace: KubeObject, table: string): Row[] {
  return decodeTable(annotationOf(namespace, table));
}

function formatTest({test, operand}: Row): string {
  const plain = test.replace(/^not-/, '');
  if (plain === 'is') return (plain === test ? '' : 'other than ') + orList(operand.split(' '));
  return `${plain === test ? '' : 'not '}${testWords[plain] ?? plain} ${operand}`;
}

/** `labels=team` is `label team`. */
function formatKey({detail}: Row): string {
  return detail.replace(/^(label|annotation)s=/, '$1 ').replaceAll('\\.', '.');
}

/** The scope of a metadata row is a pattern over `<group>/<version>/<Kind>`. */
function formatKinds({scope}: Row): string {
  const globs = scope.replaceAll('[^/]*', '*').replaceAll('(?:', '(').replaceAll('\\', '');
  return ` on ${globs
    .replace(/^\/v1\//, '')
    .replace(/^\(([^()]*)\)(?=$|\|)/, '$1')
    .replaceAll('|', ' or ')}`;
}

function valueInWords(table: string, noun: string, row: Row): string {
  const {scope, detail, test} = row;
  if (table === 'metadata') {
    const value = test === 'unmatched' ? 'any other value' : `the value ${formatTest(row)}`;
    return `${formatKey(row)} with ${value}${formatKinds(row)}`;
  }
  const closing = {unmatched: 'all other', missing: 'unstated'}[test];
  const what = closing ? `${closing} ${noun}` : `${noun} ${formatTest(row)}`;
  const pulled = detail === '*' ? '' : ` (pull policy ${orList(detail.split(','))})`;
  if (scope === '*') return what + pulled;
  const places = scope.split(',');
  if (table === 'hostnames') return `${what} on ${orList(places)}`;
  return `${what}${pulled} ${table === 'images' ? 'in' : 'of Pods with'} ${formatTargets(places)}`;
}

/** Cells of field, verb and object, in the Tenant's order. What closes a list comes last, since it decides least. */
export function rulesOn(namespace: KubeObject): string[][] {
  const found: {row: Row; verb: string; what: string}[] = [];
  for (const [table, noun] of Object.entries(valueTables)) {
    for (const row of [...rowsOn(namespace, table), ...rowsOn(namespace, `audit-${table}`)])
      found.push({row, verb: row.action, what: valueInWords(table, noun, row)});
  }
  for (const row of rowsOn(namespace, 'resource-defaults')) {
    const [part, resource] = row.detail.split('=');
    const value = row.test === 'Ratio' ? Number(row.operand) : row.operand;
    const {verb, what} = resourceEffect(`the ${resource} ${part?.slice(0, -1)}`, row.test, value, row.action);
    const targets = row.scope.split(',').filter(target => target !== 'pod-if-set');
    const implied = targets.join() === 'containers,initcontainers';
    found.push({row, verb, what: implied ? what : `${what}, in ${formatTargets(targets)}`});
  }
  for (const row of rowsOn(namespace, 'required-metadata'))
    found.push({row, verb: 'require', what: formatKey(row) + formatKinds(row)});
  for (const row of rowsOn(namespace, 'metadata-defaults')) {
    const absent = row.action === 'default' ? ' if it is absent' : '';
    found.push({
      row,
      verb: 'set',
      what: `${formatKey(row)} to "${valueOf(row)}"${formatKinds(row)}${absent}`,
    });
  }

  const audiences = groupBy(itemsOn(namespace, 'audiences', '\n'), line => line.split(' ')[0]);
  const closes = ({test}: Row, verb: string): boolean =>
    verb !== 'require' && ['unmatched', 'missing'].includes(test);
  return found
    .filter(({row}) => row.field.startsWith('rules['))
    .map(({row, verb, what}) => {
      const callers = audiences.get(row.field)?.map(line => line.slice(row.field.length + 1)) ?? ['nobody'];
      const forWhom = row.audience === '*' ? '' : `, when the caller is ${orList(callers)}`;
      const place = closes(row, verb) ? Number.MAX_SAFE_INTEGER : parseInt(row.field.slice('rules['.length));
      return {place, cells: [closes(row, verb) ? 'otherwise' : row.field, verb, what + forWhom]};
    })
    .sort((a, b) => a.place - b.place)
    .map(({cells}) => cells);
}

function valueOf({operand}: Row): string {
  return operand.replaceAll('%0A', '\n').replaceAll('%25', '%');
}

function choicesIn(rows: Row[]): string[] {
  return rows.flatMap(row => (row.test === 'is' ? row.operand.split(' ') : [`any ${formatTest(row)}`]));
}

export function allowedOn(namespace: KubeObject): Fact[] {
  const lists = Object.entries(listTables).map(([table, heading]): Fact => {
    const rows = rowsOn(namespace, table);
    if (rows.length === 0) return [heading, undefined];
    const kind = table.replace(/-classes$/, '');
    const [fallback] = itemsOn(namespace, `default-${kind}-class`);
    const live = itemsOn(namespace, 'live-classes').flatMap(entry =>
      entry.startsWith(`${kind}/`) ? [entry.slice(kind.length + 1)] : [],
    );
    const choices = new Set([...choicesIn(rows.filter(({action}) => action === 'allow')), ...live]);
    return [
      heading,
      orList([...choices].map(name => (name === fallback ? `${name} (the default)` : name))) || 'none',
    ];
  });
  const nodes = itemsOn(namespace, 'node-selector').join(', ');
  return [
    ...lists,
    ['Wildcard hostnames', rowsOn(namespace, 'wildcards').length > 0 ? 'no' : undefined],
    ['Nodes', nodes && `those labelled ${nodes}`],
  ];
}

export function metadataOn(namespace: KubeObject): Fact[] {
  const forbidden = (table: string): string =>
    rowsOn(namespace, table)
      .filter(({action}) => action === 'deny')
      .map(row =>
        row.test === 'unmatched' ? 'all that the Tenant does not set' : `${row.scope} ${formatTest(row)}`,
      )
      .join('; ');
  const added = (table: string): string =>
    rowsOn(namespace, table)
      .map(row => `${formatKey(row)}=${valueOf(row)}`)
      .join(', ');
  const required = rowsOn(namespace, 'required-metadata')
    .filter(({field}) => !field.startsWith('rules['))
    .map(row => (row.test === 'unmatched' ? formatKey(row) : `${formatKey(row)} ${formatTest(row)}`));
  return [
    ['Required on namespaces', required.join(', ')],
    ['Forbidden on namespaces', forbidden('namespace-keys')],
    ['Forbidden on Services', forbidden('service-keys')],
    ['Added to Services', added('service-metadata')],
    ['Added to Pods', added('pod-metadata')],
  ];
}

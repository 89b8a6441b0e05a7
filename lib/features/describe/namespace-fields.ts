// A Tenant's fields outside `rules`, read back from the tables on one of its Namespaces.
import {readList, readTable, type TableName} from '../../compiler/format/namespace-data.js';
import {type Row, ruleIndexOf, unescapeOperand} from '../../compiler/format/rule-table.js';
import {allClassKinds} from '../../compiler/model/classes.js';
import {formatKey} from '../../compiler/model/rule-kinds/metadata.js';
import {formatRowTest} from '../../compiler/model/rule-kinds/wording.js';
import type {KubeObject} from '../../kube/core/object.js';
import {orList} from '../../util/text.js';
import type {Fact} from './tenant-fields.js';

const listTables: Partial<Record<TableName, string>> = {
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

function choicesIn(rows: Row[]): string[] {
  return rows.flatMap(row =>
    row.test === 'is' ? row.operand.split(' ') : [`any ${formatRowTest(row, 'sentence')}`],
  );
}

export function allowedOn(namespace: KubeObject): Fact[] {
  const lists = (Object.entries(listTables) as [TableName, string][]).map(([table, heading]): Fact => {
    const rows = readTable(namespace, table);
    if (rows.length === 0) return [heading, undefined];
    const kind = allClassKinds.find(each => table === `${each}-classes`);
    const [fallback] = kind ? readList(namespace, `default-${kind}-class`) : [];
    const live = readList(namespace, 'live-classes').flatMap(entry =>
      kind && entry.startsWith(`${kind}/`) ? [entry.slice(kind.length + 1)] : [],
    );
    const choices = new Set([...choicesIn(rows.filter(({action}) => action === 'allow')), ...live]);
    return [
      heading,
      orList([...choices].map(name => (name === fallback ? `${name} (the default)` : name))) || 'none',
    ];
  });
  const nodes = readList(namespace, 'node-selector').join(', ');
  return [
    ...lists,
    ['Wildcard hostnames', readTable(namespace, 'wildcards').length > 0 ? 'no' : undefined],
    ['Nodes', nodes && `those labelled ${nodes}`],
  ];
}

export function metadataOn(namespace: KubeObject): Fact[] {
  const forbidden = (table: TableName): string =>
    readTable(namespace, table)
      .filter(({action}) => action === 'deny')
      .map(row =>
        row.test === 'unmatched'
          ? 'all that the Tenant does not set'
          : `${row.scope} ${formatRowTest(row, 'sentence')}`,
      )
      .join('; ');
  const added = (table: TableName): string =>
    readTable(namespace, table)
      .map(row => `${formatKey(row)}=${unescapeOperand(row.operand)}`)
      .join(', ');
  const required = readTable(namespace, 'required-metadata')
    .filter(({field}) => ruleIndexOf(field) === undefined)
    .map(row =>
      row.test === 'unmatched' ? formatKey(row) : `${formatKey(row)} ${formatRowTest(row, 'sentence')}`,
    );
  return [
    ['Required on namespaces', required.join(', ')],
    ['Forbidden on namespaces', forbidden('namespace-keys')],
    ['Forbidden on Services', forbidden('service-keys')],
    ['Added to Services', added('service-metadata')],
    ['Added to Pods', added('pod-metadata')],
  ];
}

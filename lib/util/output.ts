import {type Column, formatTable} from './table.js';
import {printable} from './terminal.js';
import {yamlDocument} from './yaml-writer.js';

/** `-o` and `--no-headers`, as commander names them. */
export type OutputOptions = {output?: string; headers?: boolean};

/** How to print rows of one type in each format. */
export type Listing<Row> = {
  columns: Column<Row>[];
  /** For `-o name`, such as `namespace/solar-dev`. */
  name(row: Row): string;
  /** For `-o json` and `-o yaml`. */
  item(row: Row): unknown;
};

export function isDataFormat(output: string | undefined): output is 'json' | 'yaml' {
  return output === 'json' || output === 'yaml';
}

export function formatData(value: unknown, format: 'json' | 'yaml'): string {
  return format === 'json' ? `${JSON.stringify(value, null, 2)}\n` : yamlDocument(value);
}

/** Rows as `kubectl get` prints them. */
export function formatListing<Row>(
  {columns, name, item}: Listing<Row>,
  rows: readonly Row[],
  {output, headers}: OutputOptions,
): string {
  if (isDataFormat(output))
    return formatData({apiVersion: 'v1', kind: 'List', items: rows.map(item)}, output);
  if (output === 'name') return [...new Set(rows.map(name))].map(line => `${printable(line)}\n`).join('');
  return formatTable(columns, rows, {wide: output === 'wide', headers});
}

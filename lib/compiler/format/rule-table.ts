// The stored form of rules: an annotation with one row a line, and seven columns parted by single spaces.
// The first row that matches decides, so the Tenant's last rule comes first.

export type Row = {
  /** The Tenant field that the row comes from, such as `rules[2]` or `containerRegistries`. */
  field: string;
  /** `allow`, `deny` or `audit`; in a table of defaults, `default` or `managed`. */
  action: string;
  /** `*`, or `audience` if the row binds only the callers that the annotation `audiences` lists for its field. */
  audience: string;
  /** `*`, or where the row applies: targets or kinds, comma-separated. For metadata, a pattern over kinds. */
  scope: string;
  /** `*`, or what else the row is about: pull policies, `labels=<key>`, `limits=<resource>`. */
  detail: string;
  /** One of `Test`, perhaps after `not-`. For resources, the policy. */
  test: string;
  /** The rest of the line. It alone may hold spaces. */
  operand: string;
};

/**
 * `is` takes space-separated values. `matches` is RE2 over the whole value and `finds` RE2 anywhere in it.
 * `unmatched` holds for any value and so closes a list. Only `missing` holds for an empty value.
 */
export type Test =
  | 'is'
  | 'starts-with'
  | 'contains'
  | 'matches'
  | 'finds'
  | 'within'
  | 'overlaps'
  | 'between'
  | 'unmatched'
  | 'missing';

export const columns = ['field', 'action', 'audience', 'scope', 'detail', 'test', 'operand'] as const;
export const columnCount = columns.length;

export function row(field: string, action: string, rest: Partial<Row>): Row {
  return {field, action, audience: '*', scope: '*', detail: '*', test: 'unmatched', operand: '-', ...rest};
}

export function encodeTable(rows: Row[]): string {
  return rows.map(each => columns.map(column => each[column]).join(' ')).join('\n');
}

/** Lines that are no rows are left out. */
export function decodeTable(text: string): Row[] {
  return text
    .split('\n')
    .map(line => line.split(' '))
    .filter(cells => cells.length >= columnCount)
    .map(([field = '', action = '', audience = '', scope = '', detail = '', test = '', ...rest]) => {
      return {field, action, audience, scope, detail, test, operand: rest.join(' ')};
    });
}

/** Whether the row only closes a list, by matching any value or none. */
export function closesList({test}: Row): boolean {
  return test === 'unmatched' || test === 'missing';
}

/** The index in a row's field, such as 2 for `rules[2]`. Undefined for a field outside `rules`. */
export function ruleIndexOf(field: string): number | undefined {
  const index = /^rules\[(\d+)\]/.exec(field)?.[1];
  return index === undefined ? undefined : Number(index);
}

/** A value of a label or an annotation as an operand. A value may hold a line break, and a row may not. */
export function escapeOperand(value: string): string {
  return value.replaceAll('%', '%25').replaceAll('\n', '%0A');
}

export function unescapeOperand(operand: string): string {
  return operand.replaceAll('%0A', '\n').replaceAll('%25', '%');
}

/** The tests over text, in the order in which a policy tries them. */
export const textTests: Test[] = ['starts-with', 'contains', 'is', 'matches', 'finds'];

/** A scope or a detail that lists items. With none it is `*`, which stands for all. */
export function encodeItems(items: readonly string[] = []): string {
  return items.length === 0 ? '*' : items.join(',');
}

export function decodeItems(column: string): string[] {
  return column === '*' ? [] : column.split(',');
}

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

/** Rows by the name of their annotation, without our prefix. */
export type Tables = Record<string, Row[]>;

const columns = ['field', 'action', 'audience', 'scope', 'detail', 'test', 'operand'] as const;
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

/** CEL for each column of the row that `name` holds. */
export function columnsOf(name: string): Row {
  return Object.fromEntries(columns.map((column, index) => [column, `${name}[${index}]`])) as Row;
}

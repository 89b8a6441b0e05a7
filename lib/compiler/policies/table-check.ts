// The one decision procedure, in CEL: values from a request against the rows of rule tables.

import {keyPrefix} from '../format/keys.js';
import {type Mode, storedKey, tableFor, type TableName} from '../format/namespace-data.js';
import {columnCount, columns, type Row, type Test, textTests} from '../format/rule-table.js';
import {type ListField, ruleKinds} from '../model/rule-kinds/index.js';
import type {RuleSection} from '../model/rule-kinds/types.js';
import {bind, cel, concat, dynMap, hasStored, literal, literals, storedText, stringMap, when} from './cel.js';
import type {Variables} from './policy.js';
import {violationAmong, type ViolationCode} from './violations.js';

/** A value to judge. Each part is CEL. */
export type JudgedValue = {
  path: string;
  value: string;
  /** Held against a row's scope. */
  scope?: string;
  /** For an image its pull policy, and for metadata the key. */
  detail?: string;
  /** What the rows see in place of `value`, such as an image's registry. */
  compared?: string;
  /** Another spelling, which the rows that refuse or audit also see, so that respelling a value evades none. */
  alias?: string;
};

export function judgedValue(value: JudgedValue): string {
  return stringMap(value);
}

/** The `key` of a label or an annotation as the value to judge. `part` says which of the two. */
export const judgedKey = judgedValue({path: `'metadata.' + part`, value: 'key', scope: 'part'});

/** How the rows of some tables are held against values. Each option adds CEL, so a policy sets only what it needs. */
export type Comparison = {
  /** The tests that the rows can have. By default `textTests`. */
  tests?: Test[];
  /** The optional parts of a `JudgedValue` that some values have. `scopes` says that `scope` is a comma-separated list. */
  uses?: ('compared' | 'alias' | 'scopes')[];
  /** In place of the usual comparison of `row`'s scope with that of the value `v`. */
  applies?: string;
  /** Leaves out, once for all values, each `row` for which this does not hold. */
  rowFilter?: string;
};

export type TableCheck = Comparison & {
  table: TableName;
  /** CEL for a list of `judgedValue`s. */
  values: string;
  /** CEL that is true only if the table admits every value. It spares most requests the rest of the work. */
  shortcut?: string;
};

/** What a policy says of a kind of rule. The kind itself gives the table and the tests. */
export type RuleCheck = Omit<TableCheck, 'table' | 'tests'>;

/** A check for each kind of rule in one section of `enforce`, so a kind that no policy judges does not compile. */
export type RuleChecks<Section extends RuleSection, Except extends ListField = never> = Record<
  Exclude<Extract<ListField, `${Section}.${string}`>, Except>,
  RuleCheck
>;

export function ruleChecks(mode: Mode, checks: Partial<Record<ListField, RuleCheck>>): TableCheck[] {
  return Object.entries(checks).map(([field, check]) => {
    const {table, tests} = ruleKinds[field as ListField].list;
    return {...check, table: tableFor(mode, table), tests};
  });
}

/** A `shortcut` for a table of exact names. `value` is CEL. */
export function isUnnamedIn(table: TableName, value: string): string {
  return cel`
    // A shortcut: no row can match where the table neither names the value nor closes the list.
    !${storedText(table)}.contains(${value}) && !${storedText(table)}.contains('unmatched')`;
}

/** CEL for each column of the row that `name` holds. */
export function columnsOf(name: string): Row {
  return Object.fromEntries(columns.map((column, index) => [column, `${name}[${index}]`])) as Row;
}

/** The columns of the CEL variable `row`. */
export const rowColumns = columnsOf('row');
const {field, action, audience, scope, test, operand} = rowColumns;

export const rowComment = `// A row is [${columns.map((column, index) => `${index} ${column}`).join(', ')}].`;
export const bindsCaller = `(${audience} == '*' || ${field} in variables.audiences)`;
const isNegated = `${test}.startsWith('not-')`;

/** The rows of a table, which must exist. `key` is CEL for the key of its annotation. */
export function parseRows(key: string): string {
  return cel`variables.rules[${key}].split('\n').map(line, line.split(' ', ${columnCount}))`;
}

export function rowsOf(table: TableName): string {
  return parseRows(literal(storedKey(table)));
}

/** Ranges come first: they are the tests that may meet many values and many rows at once. */
const testConditions: Partial<Record<Test, (value: string) => string>> = {
  within: value => `isCIDR(${value}) && cidr(${operand}).containsCIDR(${value})`,
  overlaps: value => cel`
    // A spelling that CEL cannot read might be any address.
    !isCIDR(${value}) || cidr(${operand}).containsCIDR(${value}) || cidr(${value}).containsCIDR(${operand})`,
  between: value =>
    `int(${operand}.split('-')[0]) <= int(${value}) && int(${value}) <= int(${operand}.split('-')[1])`,
  'starts-with': value => `${value}.startsWith(${operand})`,
  contains: value => `${value}.contains(${operand})`,
  is: value => `${value} in ${operand}.split(' ')`,
  matches: value => `${value}.matches('^(?:' + ${operand} + ')$')`,
  finds: value => `${value}.matches(${operand})`,
};

/** Whether the test of `row` holds for a value, before negation. */
export function testHolds(value: string, tests: Test[] = textTests): string {
  const branches = Object.entries(testConditions)
    .filter(([name]) => tests.includes(name as Test))
    .map(([name, holds]) => `${test}.endsWith('${name}') ? ${holds(value)} : `);
  return `(${branches.join('')}false)`;
}

function appliesTo({uses = [], applies}: Comparison): string {
  if (applies) return applies;
  const own = "v.?scope.orValue('')";
  const listed = `${scope}.split(',')`;
  return `(${scope} == '*' || ${uses.includes('scopes') ? `sets.intersects(${own}.split(','), ${listed})` : `${own} in ${listed}`})`;
}

/** CEL for one match: the value `v`, the name of its table, and those of `rows` that match it. */
export function matchOf(table: string, rows: string, comparison: Comparison): string {
  const {tests, uses = []} = comparison;
  const text = uses.includes('compared') ? 'text' : 'v.value';
  // Only a value that is text has an alias.
  const aliasHolds = cel`
    // A row that refuses or audits also sees the value's other spelling.
    || (has(v.alias) && v.alias != v.value && (${action} == 'allow') == ${isNegated} && ${testHolds('v.alias')})`;
  const holds = uses.includes('alias') ? `(${testHolds(text, tests)} ${aliasHolds})` : testHolds(text, tests);
  const matching = `${rows}.filter(row, ${appliesTo(comparison)} && (${test} == 'unmatched' || ${holds} != ${isNegated}) && ${bindsCaller})`;
  const forMissing = `${rows}.filter(row, ${test} == 'missing' && ${appliesTo(comparison)} && ${bindsCaller})`;
  const forValue = uses.includes('compared')
    ? bind('text', 'v.?compared.orValue(v.value)', matching)
    : matching;
  return dynMap({table, value: 'v', rows: `v.value == '' ? ${forMissing} : ${forValue}`});
}

/** The table of images, whose values rules/images.ts matches itself. `matches` is CEL for a list of `matchOf`. */
export type ImageMatches = Pick<TableCheck, 'table' | 'shortcut'> & {matches: string};

function needsReading({table, shortcut}: Pick<TableCheck, 'table' | 'shortcut'>): string {
  return hasStored(table) + (shortcut ? ` && !${shortcut}` : '');
}

/** CEL for the violations of a policy's table checks. It reads the `tableCheckVariables`. */
export const tableViolations = 'variables.tableViolations';

export function tableCheckVariables(checks: TableCheck[], images?: ImageMatches): Variables {
  const comparison: Comparison = {
    tests: checks.flatMap(({tests = textTests}) => tests),
    uses: checks.flatMap(({uses = []}) => uses),
    applies: checks.find(({applies}) => applies)?.applies,
    rowFilter: checks.find(({rowFilter}) => rowFilter)?.rowFilter,
  };
  const tables = [...(images ? [images] : []), ...checks].map(({table}) => table);
  const rows =
    parseRows(`'${keyPrefix}' + table`) +
    (comparison.rowFilter ? `.filter(row, ${comparison.rowFilter})` : '');
  const values = checks.map(check => `'${check.table}': ${when(needsReading(check), check.values)}`);
  const matches = [
    ...(images ? [when(needsReading(images), images.matches)] : []),
    ...checks.map(check => when(needsReading(check), `variables.matches[?'${check.table}'].orValue([])`)),
  ];

  return {
    values: cel`
      // For each rule table that the namespace has, the values of the request to hold against it.
      {${values.join(', ')}}`,
    tables: cel`
      ${rowComment}
      variables.values.transformMap(table, values, size(values) > 0, ${rows})`,
    matches: cel`
      // For each value, the rows that match it and bind the caller. The first of them decides.
      ${rowComment}
      variables.tables.transformMap(table, rows, variables.values[table].map(v, ${matchOf('table', 'rows', comparison)}))`,
    objections: cel`
      // The values whose deciding row objects. A table is read only if the namespace has it and no shortcut applies.
      ${concat(...matches)}.filter(m, size(m.rows) > 0 && ${refuses(images)})`,
    allowRows: cel`
      // For messages: each table's rows that allow, with their test in words as one more column.
      ${literals(tables)}.transformMapEntry(i, table, '${keyPrefix}' + table in variables.rules,
        {table: ${rows}.map(row, ${action} == 'allow' && ${bindsCaller}, row + [${testInWords}])})`,
    tableViolations: `variables.objections.map(m, ${violationFor(comparison, tables, images)})`,
  };
}

const deciding = columnsOf('m.rows[0]');

function refuses(images: ImageMatches | undefined): string {
  if (!images) return `${deciding.action} != 'allow'`;
  return cel`(${deciding.action} != 'allow'
    // A row that allows an image may list the pull policies for it.
    || (m.table == '${images.table}' && ${deciding.detail} != '*' && !(m.value.detail in ${deciding.detail}.split(','))))`;
}

const testInWords = cel`
  (${isNegated} ? 'anything but ' : '') + (${test}.endsWith('is') ? ${operand}.replace(' ', ', ')
    : ${test}.endsWith('starts-with') ? ${operand} + '*'
    : ${test}.endsWith('contains') ? '*' + ${operand} + '*'
    : ${operand})`;

function violationFor(comparison: Comparison, tables: TableName[], images: ImageMatches | undefined): string {
  const audits = tables.every(table => table.startsWith('audit-'));
  const byPullPolicy = images && !audits ? `${deciding.action} == 'allow'` : undefined;
  const byRegistry = tables.includes('registries') ? `m.table == 'registries'` : undefined;
  const isMissing = `${deciding.test} == 'missing'`;
  const choices: [condition: string | undefined, ViolationCode][] = audits
    ? [[isMissing, 'audited-unset']]
    : [
        [byPullPolicy, 'pull-policy-not-allowed'],
        [isMissing, 'required'],
        [`${deciding.test} != 'unmatched'`, 'denied'],
        [byRegistry, 'registry-not-allowed'],
      ];
  const possible = choices.filter(([condition]) => condition !== undefined);
  const otherwise = audits ? 'audited' : 'not-allowed';
  const code = `${possible.map(([condition, code]) => `${condition} ? '${code}' : `).join('')}'${otherwise}'`;
  const allowed = `variables.allowRows[m.table].map(row, ${appliesTo(comparison)}, row[${columnCount}]).join(', ')`;

  return bind(
    'v',
    'm.value',
    violationAmong([otherwise, ...possible.map(([, code]) => code)], code, {
      path: 'v.path',
      value: 'v.value',
      field: deciding.field,
      argument: `v.?compared.orValue(v.?detail.orValue(''))`,
      allowed: byPullPolicy
        ? `${byPullPolicy} ? ${deciding.detail}.replace(',', ', ') : ${allowed}`
        : allowed,
      table: 'm.table',
      matched: `m.rows.map(row, ${test} != 'unmatched' && ${test} != 'missing', ${field}).join(' ')`,
      suggested: byPullPolicy && `${byPullPolicy} ? ${deciding.detail}.replace(',', ' ') : ''`,
    }),
  );
}

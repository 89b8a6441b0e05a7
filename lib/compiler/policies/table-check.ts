// The one decision procedure, in CEL: values from a request against the rows of a table.
import {columnCount, columnsOf, type Test} from '../format/rule-table.js';
import {audiences} from './callers.js';
import {cel, concat, hasAnnotation, qualified, stringList, when} from './cel.js';
import {finding} from './policy.js';

/** A value to judge. Each part is a CEL expression. */
export type Candidate = {
  path: string;
  value: string;
  /** Held against a row's scope. */
  scope?: string;
  /** The value in its full or normal form. */
  normal?: string;
  /** Held against the detail of the allow row that decides: the pull policy. For metadata, the key. */
  detail?: string;
};

type Parts = Required<Omit<Candidate, 'path'>>;

const s = {path: 's[0]', value: 's[1]', scope: 's[2]', normal: 's[3]', detail: 's[4]'};
const r = columnsOf('r');
export {r as rowColumns, s as candidateParts};

export function candidate({path, value, scope = "''", normal = "''", detail = "''"}: Candidate): string {
  return stringList(path, value, scope, normal, detail);
}

export const textTests: Test[] = ['starts-with', 'contains', 'is', 'matches', 'finds'];

export type TableCheck = {
  table: string;
  /** A list of `candidate`s. */
  candidates: string;
  /** The tests that the table's encoder writes. By default `textTests`. */
  tests?: Test[];
  /** The rows see the normal form in place of the value. */
  onlyNormal?: boolean;
  /** A row whose test refuses or audits a value also sees its normal form. */
  alsoNormal?: boolean;
  /** In place of the usual comparison of scopes. */
  applies?: (candidate: Parts) => string;
  /** True only if no candidate is refused. It spares most requests the work of listing the candidates. */
  shortcut?: string;
  /** Leaves out, once for all candidates, the rows for which this does not hold. */
  narrow?: string;
};

function holds(test: Test, value: string): string {
  switch (test) {
    case 'is':
      return `${value} in ${r.operand}.split(' ')`;
    case 'starts-with':
      return `${value}.startsWith(${r.operand})`;
    case 'contains':
      return `${value}.contains(${r.operand})`;
    case 'matches':
      return `${value}.matches('^(?:' + ${r.operand} + ')$')`;
    case 'finds':
      return `${value}.matches(${r.operand})`;
    case 'within':
      return `isCIDR(${value}) && cidr(${r.operand}).containsCIDR(${value})`;
    case 'overlaps':
      // A spelling that CEL cannot read might be anything.
      return `!isCIDR(${value}) || cidr(${r.operand}).containsCIDR(${value}) || cidr(${value}).containsCIDR(${r.operand})`;
    case 'between':
      return `int(${r.operand}.split('-')[0]) <= int(${value}) && int(${value}) <= int(${r.operand}.split('-')[1])`;
    default:
      return 'false';
  }
}

/** Whether the test of row `r` holds for a value, before negation. */
export function testHolds(value: string, tests: Test[] = textTests): string {
  const branches = tests.map(test => `${r.test}.endsWith('${test}') ? ${holds(test, value)} : `);
  return `(${branches.join('')}false)`;
}

const bindsCaller = `(${r.audience} == '*' || ${r.field} in variables.audiences)`;
const negated = `${r.test}.startsWith('not-')`;

function inScope({scope}: Parts): string {
  return `(${r.scope} == '*' || ${scope} in ${r.scope}.split(','))`;
}

function allRows(table: string): string {
  return cel`variables.rules['${qualified(table)}'].split('\n').map(line, line.split(' ', ${columnCount}))`;
}

/** The rows of a table that bind the caller. The table must exist. */
export function rowsFor(table: string, narrow?: string): string {
  return `${allRows(table)}.filter(r, ${bindsCaller}${narrow ? ` && ${narrow}` : ''})`;
}

function rowsVariable(table: string): string {
  return `${table.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())}Rows`;
}

type Method = Omit<TableCheck, 'candidates'>;

/** The rows that match a value which is not empty, the deciding one first. */
function rowsMatching(
  {table, tests, onlyNormal, alsoNormal, applies = inScope}: Method,
  parts: Parts,
): string {
  const {value, normal} = parts;
  const normalHolds = cel`
    || (${normal} != ${value} && (${r.action} == 'allow') == ${negated} && ${testHolds(normal, tests)})`;
  const holdsForAny = `(${testHolds(onlyNormal ? normal : value, tests)} ${alsoNormal ? normalHolds : ''})`;
  return cel`variables.${rowsVariable(table)}.filter(r,
    ${applies(parts)} && (${r.test} == 'unmatched' || ${holdsForAny} != ${negated}) && ${bindsCaller})`;
}

function refusesBy(deciding: string, pullPolicy: string): string {
  const {action, detail} = columnsOf(deciding);
  return cel`(${action} != 'allow'
    || (${detail} != '*' && !${detail}.contains('=') && !(${pullPolicy} in ${detail}.split(','))))`;
}

/** Whether the table lets one value pass, which must not be empty. For a `shortcut`. */
export function admits(
  method: Method,
  {value, scope = "''", normal = value, detail = "''"}: Omit<Candidate, 'path'>,
): string {
  const matching = rowsMatching(method, {value, scope, normal, detail});
  return `[${matching}].all(m, size(m) == 0 || !${refusesBy('m[0]', detail)})`;
}

/**
 * For each candidate that a row refuses: `[[table, allowed], candidate, ...the rows that match]`.
 * Only the refused are kept, and only for them is the list of what is allowed put together.
 */
export function refusals(question: TableCheck): string {
  const {table, candidates, applies = inScope} = question;
  const rowsWhere = (condition: string): string =>
    `variables.${rowsVariable(table)}.filter(r, ${condition} && ${applies(s)} && ${bindsCaller})`;
  const allowed = cel`
    [m[0]].map(s, ${rowsWhere(`${r.action} == 'allow'`)}.map(r,
      (${negated} ? 'anything but ' : '')
      + (${r.test}.endsWith('is') ? ${r.operand}.replace(' ', ', ')
        : ${r.test}.endsWith('starts-with') ? ${r.operand} + '*'
        : ${r.test}.endsWith('contains') ? '*' + ${r.operand} + '*' : ${r.operand})
    ).join(', '))[0]`;
  return cel`
    ${candidates}.map(s, [s] + (${s.value} == '' ? ${rowsWhere(`${r.test} == 'missing'`)} : ${rowsMatching(question, s)}))
      .map(m, size(m) > 1 && ${refusesBy('m[1]', 'm[0][4]')}, [${stringList(`'${table}'`, allowed)}] + m)`;
}

/** `refusals` where the namespace has the table. Where it has not, the question costs one look-up. */
export function ask({table, shortcut}: Method, refused: string): string {
  return when(`${hasAnnotation(table)}${shortcut ? ` && !(${shortcut})` : ''}`, refused);
}

export function askAll(questions: TableCheck[]): string[] {
  return questions.map(question => ask(question, refusals(question)));
}

/** The variables that `refusals` and `admits` read for these tables. */
export function tableVariables(questions: Method[]): Record<string, string> {
  const rows = questions.map(({table, narrow}) => [
    rowsVariable(table),
    narrow ? `${allRows(table)}.filter(r, ${narrow})` : allRows(table),
  ]);
  return {audiences, ...Object.fromEntries(rows)};
}

/** Puts a list of `refusals` into words. */
export function findingsFrom(list: string): string {
  const decides = columnsOf('m[2]');
  const byPullPolicy = `${decides.action} == 'allow'`;
  const parts = finding({
    path: 'm[1][0]',
    value: 'm[1][1]',
    field: decides.field,
    problem: cel`
      ${byPullPolicy} ? 'has the pull policy ' + m[1][4] + ', which is not allowed for it'
      : ${decides.test} == 'missing' ? (${decides.action} == 'audit' ? 'is not set' : 'must be set')
      : ${decides.action} == 'audit' ? 'is audited'
      : ${decides.test} != 'unmatched' ? 'is denied'
      : m[0][0] == 'registries' ? 'is on the registry ' + m[1][3] + ', which is not allowed'
      : 'is not allowed'`,
    allowed: `${byPullPolicy} ? ${decides.detail}.replace(',', ', ') : m[0][1]`,
    table: 'm[0][0]',
    matched: `m.transformList(i, r, i > 1 && ${r.test} != 'unmatched' && ${r.test} != 'missing', ${r.field}).join(' ')`,
  });
  return `${list}.map(m, ${parts})`;
}

/** The variables and the findings of a policy that asks these questions. */
export function decide(questions: TableCheck[]): {variables: Record<string, string>; findings: string} {
  return {
    variables: tableVariables(questions),
    findings: findingsFrom(concat(...askAll(questions))),
  };
}

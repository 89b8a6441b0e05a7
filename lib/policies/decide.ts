// The one decision procedure, in CEL: values from a request against the rows of a table.
import {cel, concat, hasAnnotation, qualified, strings, when} from './cel.js';
import {audiences} from './callers.js';
import {finding} from './policy.js';
import {columnCount, columnsOf, type Test} from './table.js';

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

const s = {path: 's[0]', value: 's[1]', scope: 's[2]', normal: 's[3]', detail: 's[4]'};
const r = columnsOf('r');
export {r as rowColumns, s as candidateParts};

export function candidate({path, value, scope = "''", normal = "''", detail = "''"}: Candidate): string {
  return strings(path, value, scope, normal, detail);
}

export const textTests: Test[] = ['is', 'starts-with', 'contains', 'matches', 'finds'];

export type Question = {
  table: string;
  /** A list of `candidate`s. */
  candidates: string;
  /** The tests that the table's encoder writes. By default `textTests`. */
  tests?: Test[];
  /** What the rows see, in place of the value. */
  tested?: string;
  /** A row whose test refuses or audits a value also sees its normal form. */
  alsoNormal?: boolean;
  /** In place of the usual comparison of scopes. */
  applies?: string;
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

const inScope = `(${r.scope} == '*' || ${s.scope} in ${r.scope}.split(','))`;

/** The rows of a table that bind the caller. The table must exist. */
export function rowsFor(table: string, narrow?: string): string {
  return cel`variables.rules['${qualified(table)}'].split('\n').map(line, line.split(' ', ${columnCount}))
    .filter(r, (${r.audience} == '*' || ${r.field} in variables.audiences)${narrow ? ` && ${narrow}` : ''})`;
}

function rowsVariable(table: string): string {
  return `${table.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())}Rows`;
}

/**
 * For each candidate that a row refuses: `[[table, allowed], candidate, ...the rows that match]`.
 * Only the refused are kept, and only for them is the list of what is allowed put together.
 */
export function refusals({
  table,
  candidates,
  tests,
  tested = s.value,
  alsoNormal,
  applies = inScope,
}: Question): string {
  const rows = `variables.${rowsVariable(table)}`;
  const negated = `${r.test}.startsWith('not-')`;
  const normalHolds = cel`
    || (${s.normal} != ${s.value} && (${r.action} == 'allow') == ${negated} && ${testHolds(s.normal, tests)})`;
  const matches = cel`
    ${s.value} == '' ? ${r.test} == 'missing' :
    ${r.test} == 'unmatched' || (${testHolds(tested, tests)} ${alsoNormal ? normalHolds : ''}) != ${negated}`;
  const first = columnsOf('m[1]');
  const allowed = cel`
    [m[0]].map(s, ${rows}.map(r, ${r.action} == 'allow' && ${applies},
      (${negated} ? 'anything but ' : '')
      + (${r.test}.endsWith('is') ? ${r.operand}.replace(' ', ', ')
        : ${r.test}.endsWith('starts-with') ? ${r.operand} + '*'
        : ${r.test}.endsWith('contains') ? '*' + ${r.operand} + '*' : ${r.operand})
    ).join(', '))[0]`;
  const pullPolicyRefused = `${first.detail} != '*' && !${first.detail}.contains('=') && !(m[0][4] in ${first.detail}.split(','))`;
  return cel`
    ${candidates}.map(s, [s] + ${rows}.filter(r, ${applies} && (${matches})))
      .map(m, size(m) > 1 && (${first.action} != 'allow' || ${pullPolicyRefused}), [${strings(`'${table}'`, allowed)}] + m)`;
}

/** The variables that `refusals` reads for these tables. */
export function tableVariables(questions: Pick<Question, 'table' | 'narrow'>[]): Record<string, string> {
  const rows = questions.map(({table, narrow}) => [rowsVariable(table), rowsFor(table, narrow)]);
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

/** The variables and the findings of a policy that asks these questions. A table that is absent costs a look-up. */
export function decide(questions: Question[]): {variables: Record<string, string>; findings: string} {
  return {
    variables: tableVariables(questions),
    findings: findingsFrom(concat(...questions.map(each => when(hasAnnotation(each.table), refusals(each))))),
  };
}

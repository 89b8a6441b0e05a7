// One finding, in words for a terminal.
import {readableAmount} from '../../kube/core/readable-amount.js';
import {align} from '../../util/table.js';
import {type Paint, printable} from '../../util/terminal.js';
import type {FailingPart, RuleStep} from './explain/types.js';
import type {Finding, RulePosition} from './findings.js';

const longestValue = 200;
const mostLines = 5;

export function formatPosition(at: RulePosition | undefined): string {
  return at ? `${at.file}${at.line ? `:${at.line}` : ''}` : '';
}

function originOf({rule, by}: Finding): string[] {
  if (rule)
    return [
      `decided by: ${rule.field} of Tenant ${rule.tenant}${rule.at ? `, ${formatPosition(rule.at)}` : ''}`,
    ];
  const binding = by?.binding && by.binding !== by.name ? `, binding ${by.binding}` : '';
  const copy = by?.copiedBy ? `, a copy made by ${by.copiedBy}, ${by.file}` : '';
  return by ? [`decided by: ${by.kind} ${by.name}${binding}${copy}`] : [];
}

/** The first line says what is wrong, or which field is. */
export function problemOf({path, value, problem}: Finding): string[] {
  const field = path && !problem.includes(path) ? [value === undefined ? path : `${path}: ${value}`] : [];
  return [...field, ...problem.split('\n')];
}

/** What is wrong and what decided, with no advice. */
export function factLinesOf(finding: Finding): string[] {
  return [...problemOf(finding), ...originOf(finding)].map(printable);
}

function stepLines(steps: RuleStep[]): string[] {
  const effectOf = ({effect, only, wouldMatch}: RuleStep): string => {
    if (effect === 'elsewhere') return `${wouldMatch ? 'would match, but ' : ''}applies only ${only}`;
    if (effect !== 'decides') return effect === 'misses' ? 'does not match' : 'matches';
    return steps.some(each => each.effect === 'overridden')
      ? 'matches later, and decides'
      : 'matches, and decides';
  };
  const rows = steps.map(step => [step.field, step.action, step.values, effectOf(step)]);
  const isClosed = steps.length > 0 && !steps.some(({effect}) => effect === 'decides');
  return align([...rows, ...(isClosed ? [['otherwise', 'deny', 'what no rule allows', 'decides']] : [])]);
}

function partLines({expression, result, seen}: FailingPart): string[] {
  const clipped = (text: string): string =>
    text.length > longestValue ? `${text.slice(0, longestValue)}...` : text;
  return [
    result ? `${expression}  is ${result}` : expression,
    ...seen.map(
      ({path, value}) =>
        `  ${path} ${value === undefined ? 'is not set' : `= ${clipped(JSON.stringify(value))}`}`,
    ),
  ];
}

/** Who can do what, the sender first. */
export function adviceOf({fix, fixes = [], administrator}: Finding): [who: string, text: string][] {
  const advice: [string, string | undefined][] = [
    ['fix:', fix],
    ...fixes.map(({text}, index): [string, string] => [index === 0 ? 'you can:' : 'or:', text]),
    ['an administrator can:', administrator],
  ];
  return advice.filter((each): each is [string, string] => Boolean(each[1]));
}

export function formatFinding(label: string, finding: Finding, paint: Paint): string[] {
  const {at, rules = [], failing = [], quota, remarks = [], allowed} = finding;
  const [first = '', ...all] = problemOf(finding);
  // An escalation has a line for each missing right.
  const rest =
    all.length > mostLines + 1 ? [...all.slice(0, mostLines), `and ${all.length - mostLines} more`] : all;
  const split = Object.entries(quota?.split ?? {}).map(
    ([name, share]) => `${name} ${readableAmount(quota?.resource ?? '', share)}`,
  );
  const facts = [
    ...rest,
    ...[...stepLines(rules), ...failing.flatMap(partLines)].map(line => `  ${line}`),
    ...originOf(finding),
    ...(split.length > 0 ? [`split: ${split.join(', ')}`] : []),
    ...(allowed && rules.length === 0 && !quota ? [`allowed: ${allowed}`] : []),
    ...remarks,
  ];
  const advice = adviceOf(finding).map(([who, text]) => `${paint('cyan', who)} ${printable(text)}`);
  const lines = [...facts.map(printable), ...advice];
  const where = at ? `  ${paint('dim', printable(formatPosition(at)))}` : '';
  return [`  ${label} ${printable(first)}${where}`, ...lines.map(line => `     ${line}`)];
}

export function unreadLines(unread: readonly string[] | undefined, paint: Paint): string[] {
  return unread?.length ? [paint('dim', `Could not read: ${printable(unread.join('; '))}.`)] : [];
}

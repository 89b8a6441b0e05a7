// How `check` and `explain-deny` word a report, for a terminal and for a pull request.
import {type Diagnostic, formatGithubAnnotation, type Note, startOf} from '../../util/diagnostic.js';
import {groupBy} from '../../util/group-by.js';
import {align} from '../../util/table.js';
import {type Paint, printable} from '../../util/terminal.js';
import {plural, someOf} from '../../util/text.js';
import {defaultCaller} from './caller.js';
import type {Finding} from './findings.js';
import {
  adviceOf,
  factLinesOf,
  formatFinding,
  formatPosition,
  problemOf,
  unreadLines,
} from './format-finding.js';
import {type CheckedRequest, type CheckReport, worstOutcome} from './report.js';
import {type Occurrence, sharedCauses, sharedSentences} from './shared-causes.js';

type ReportEntry = {subject: string; result: CheckedRequest; isDependent: boolean};

/** `-o json` has the rest. */
const mostListed = 50;

/** A ReplicaSet or a Job on the way to the Pods is named only if there is something to say about it. */
function entriesOf({dependents, ...result}: CheckReport['results'][number]): ReportEntry[] {
  // A pasted error may name neither.
  const named = result.name ? [result.namespace, result.name].filter(Boolean).join('/') : '';
  const subject = named ? `${result.kind} ${named}` : `The ${result.kind || 'request'}`;
  const nouns: Record<string, string> = {Pod: 'Each Pod', PersistentVolumeClaim: 'A claim'};
  const worthNaming = dependents.filter(each =>
    each.leftOut ? each.warnings.length > 0 : each.kind in nouns || each.outcome !== 'allowed',
  );
  // A workload's warning about its template would only repeat why its Pods are refused.
  const refused = new Set(
    dependents.flatMap(each =>
      (each.leftOut ? each.warnings : each.reasons).map(({at, value}) => `${formatPosition(at)} ${value}`),
    ),
  );
  const warnings = result.warnings.filter(
    ({at, value}) => !value || !refused.has(`${formatPosition(at)} ${value}`),
  );
  return [
    {subject, result: {...result, warnings}, isDependent: false},
    ...worthNaming.map(each => ({
      subject: `${nouns[each.kind] ?? `The ${each.kind}`} of ${subject}`,
      result: each,
      isDependent: true,
    })),
  ];
}

function headline({subject, result, isDependent}: ReportEntry, paint: Paint): string {
  const {outcome, reasons, warnings, operation, user} = result;
  const who = printable(operation === 'UPDATE' ? `The update of ${subject}` : subject);
  const sender =
    isDependent || !user || user === defaultCaller ? '' : paint('dim', ` (as ${printable(user.username)})`);
  if (result.leftOut) return `${who} is left out: ${printable(result.leftOut)}.`;
  // A pasted warning does not say how the request ended.
  if (operation === '' && outcome === 'allowed') return `${who} got ${plural(warnings.length, 'warning')}.`;
  if (outcome === 'unknown') return `${who}: ${paint('yellow', 'could not tell')}.${sender}`;
  if (outcome === 'refused')
    return `${who} is ${paint('red', 'refused')} for ${plural(reasons.length, 'reason')}.${sender}`;
  const caveat = warnings.length > 0 ? `, with ${plural(warnings.length, 'warning')}` : '';
  return `${who} is ${paint('green', 'allowed')}${caveat}.${sender}`;
}

/** Advice to an administrator that fits several reasons follows the last of them. */
function withAdviceOnce(findings: Finding[]): Finding[] {
  const last = new Map(findings.map(each => [each.administrator, each]));
  return findings.map(each =>
    last.get(each.administrator) === each ? each : {...each, administrator: undefined},
  );
}

function listed(rows: string[][]): string[] {
  const more = rows.length > mostListed ? [`and ${rows.length - mostListed} more, which -o json lists`] : [];
  return [...align(rows.slice(0, mostListed).map(row => row.map(printable))), ...more].map(line =>
    `       ${line}`.trimEnd(),
  );
}

/** One cause in full, for the first of its objects, and then a line for each object. */
function sharedLines(group: Occurrence<ReportEntry>[], isWarning: boolean, paint: Paint): string[] {
  const [first] = group;
  if (!first) return [];
  const objects = plural(new Set(group.map(({entry}) => entry)).size, 'object');
  const problems = group.map(({finding}) => problemOf(finding)[0] ?? '');
  const differ = new Set(problems).size > 1;
  return [
    isWarning ? `One cause gives ${objects} a warning.` : `One reason ${paint('red', 'refuses')} ${objects}.`,
    ...formatFinding(isWarning ? paint('yellow', 'warning:') : '1.', first.finding, paint),
    '     That is for the first of:',
    ...listed(
      group.map(({entry, finding}, index) => [
        entry.subject,
        formatPosition(finding.at),
        differ ? (problems[index] ?? '') : '',
      ]),
    ),
    '',
  ];
}

/** What is common to several objects is told once, after what each has of its own. */
function bodyOf(manifests: ReportEntry[][], paint: Paint): string[] {
  const entries = manifests.flat().filter(({result}) => !result.leftOut);
  const [refusing, warning] = [sharedCauses(entries, 'reasons'), sharedCauses(entries, 'warnings')];
  const [untold, noted] = [sharedSentences(entries, 'unknowns'), sharedSentences(entries, 'notes')];
  const shared = new Set([...refusing, ...warning].flat().map(({finding}) => finding));
  const detailsOf = ({result}: ReportEntry): string[] => {
    // It fails nothing, so a line for each finding is enough.
    if (result.leftOut)
      return result.warnings.map(
        each => `  ${paint('yellow', 'warning:')} ${printable(problemOf(each).slice(0, 2).join(': '))}`,
      );
    const own = (findings: Finding[]): Finding[] =>
      withAdviceOnce(findings.filter(each => !shared.has(each)));
    return [
      ...own(result.reasons).flatMap((each, index) => formatFinding(`${index + 1}.`, each, paint)),
      ...own(result.warnings).flatMap(each => formatFinding(paint('yellow', 'warning:'), each, paint)),
      ...result.audits.flatMap(each => formatFinding('audit:', each, paint)),
      ...result.unknowns.filter(text => !untold.has(text)).map(text => `  unknown: ${printable(text)}`),
      ...(result.notes ?? []).filter(text => !noted.has(text)).map(text => `  note: ${printable(text)}`),
    ];
  };
  const ownLines = manifests.flatMap(group => {
    const details = group.map(detailsOf);
    if (details.flat().length === 0 && group.some(({result}) => result.outcome !== 'allowed')) return [];
    return group.flatMap((entry, index) => {
      const below = entry.result.reasons.filter(each => shared.has(each)).length;
      const lines = [
        ...(details[index] ?? []),
        ...(below > 0 ? [`  ${plural(below, 'reason')} in common with others: see below`] : []),
      ];
      return [headline(entry, paint), ...lines, ...(lines.length > 0 ? [''] : [])];
    });
  });
  const common = [
    ...refusing.flatMap(group => sharedLines(group, false, paint)),
    ...warning.flatMap(group => sharedLines(group, true, paint)),
    ...[...untold].flatMap(([text, group]) => [
      `For ${plural(group.length, 'object')}: ${paint('yellow', 'could not tell')}.`,
      `  unknown: ${printable(text)}`,
      ...listed(group.map(({subject, result}) => [subject, formatPosition(result.at)])),
      '',
    ]),
    ...[...noted].map(
      ([text, group]) =>
        `Note on ${printable(someOf(group.map(({subject}) => subject)))}: ${printable(text)}.`,
    ),
  ];
  return [...ownLines, ...(ownLines.at(-1) && common.length > 0 ? [''] : []), ...common];
}

function tallyOf({results}: CheckReport): string {
  const stateOf = (result: CheckReport['results'][number]): string =>
    result.leftOut ? 'left out' : worstOutcome([result]);
  const states = groupBy(results, stateOf);
  if (states.size === 1 && states.has('allowed')) return 'all allowed';
  const counted = ['refused', 'unknown', 'left out'].flatMap(state =>
    states.has(state) ? [`${states.get(state)?.length} ${state}`] : [],
  );
  return (
    counted.join(', ') +
    (states.size === 2 && states.has('allowed') && states.has('left out') ? ', the rest allowed' : '')
  );
}

export function formatReport(report: CheckReport, paint: Paint): string {
  const {results, unread} = report;
  const manifests = results.map(entriesOf);
  const [entries, lines] = [manifests.flat(), bodyOf(manifests, paint)];

  const assumptions = new Set(entries.flatMap(({result}) => result.assumptions));
  const footer = [...assumptions].map(text => paint('dim', `Assumed: ${printable(text)}.`));
  footer.push(...unreadLines(unread, paint));
  if (results.every(({leftOut}) => leftOut))
    footer.push('An install creates none of this, so nothing was judged.');
  if (results.length > 1)
    footer.push(`${plural(results.length, results[0]?.at ? 'manifest' : 'request')}, ${tallyOf(report)}.`);
  return `${[lines.join('\n').trimEnd(), ...(footer.length > 0 ? [footer.join('\n')] : [])].join('\n\n')}\n`;
}

/** The lines of advice that the text has. An annotation starts them with `fix:` itself. */
function githubFix(finding: Finding): string {
  const advice = adviceOf(finding).map(([who, text], index) =>
    printable(index === 0 && !who.includes('administrator') ? text : `${who} ${text}`),
  );
  return advice.join('\n') || 'change the manifest, or ask an administrator';
}

/** What was left out or taken for granted. It fails nothing, and must not pass in silence. */
function noticesOf(entries: ReportEntry[]): Note[] {
  const notice = (code: string, {result}: ReportEntry, message: string, fix: string): Note => ({
    severity: 'note',
    code,
    at: result.at ?? startOf('.'),
    message,
    fix,
    tenants: [],
  });
  const notices = entries.flatMap(entry => [
    ...(entry.result.leftOut && !entry.isDependent
      ? [
          notice(
            'left-out',
            entry,
            `${entry.subject} is left out: ${entry.result.leftOut}`,
            'none is needed for the install',
          ),
        ]
      : []),
    ...entry.result.assumptions.map(text =>
      notice(
        'assumed',
        entry,
        `Assumed: ${text}`,
        'to be sure, ask a cluster with "kubectl capsule explain-deny -f"',
      ),
    ),
  ]);
  return [...groupBy(notices, ({message}) => message).values()].flatMap(group => group.slice(0, 1));
}

export function formatGithub({results}: CheckReport): string {
  const diagnostics = results.flatMap(entriesOf).flatMap(({subject, result}): Diagnostic[] => {
    const annotate = (severity: Diagnostic['severity'], verb: string, finding: Finding): Diagnostic => ({
      severity,
      code: finding.stage,
      at: finding.at ?? startOf('.'),
      message: `${subject} ${verb}: ${[...factLinesOf(finding), ...(finding.allowed ? [`allowed: ${finding.allowed}`] : []), ...(finding.remarks ?? [])].join('; ')}`,
      fix: githubFix(finding),
    });
    return [
      ...result.reasons.map(each => annotate('error', 'is refused', each)),
      ...result.warnings.map(each => annotate('warning', 'gets a warning', each)),
      ...result.unknowns.map(text => ({
        severity: result.outcome === 'unknown' ? ('error' as const) : ('warning' as const),
        code: 'unknown',
        at: result.at ?? startOf('.'),
        message: `${subject}: could not tell: ${text}`,
        fix: 'supply what is missing, or ask a cluster with "kubectl capsule explain-deny -f"',
      })),
    ];
  });
  return [...diagnostics, ...noticesOf(results.flatMap(entriesOf))].map(formatGithubAnnotation).join('');
}

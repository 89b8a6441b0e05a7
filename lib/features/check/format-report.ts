// How `check` and `explain-deny` word a report, for a terminal and for a pull request.
import {type Diagnostic, formatGithubAnnotation, startOf} from '../../util/diagnostic.js';
import {type Paint, printable} from '../../util/terminal.js';
import {plural} from '../../util/text.js';
import {defaultCaller} from './caller.js';
import type {Finding} from './findings.js';
import {factLinesOf, formatFinding, formatPosition, unreadLines} from './format-finding.js';
import type {CheckedRequest, CheckReport} from './report.js';

type ReportEntry = {subject: string; result: CheckedRequest; isDependent: boolean};

/** A ReplicaSet or a Job on the way to the Pods is named only if there is something to say about it. */
function entriesOf({dependents, ...result}: CheckReport['results'][number]): ReportEntry[] {
  // A pasted error may name neither.
  const named = result.name ? [result.namespace, result.name].filter(Boolean).join('/') : '';
  const subject = named ? `${result.kind} ${named}` : `The ${result.kind || 'request'}`;
  const nouns: Record<string, string> = {Pod: 'Each Pod', PersistentVolumeClaim: 'A claim'};
  const worthNaming = dependents.filter(each => each.kind in nouns || each.outcome !== 'allowed');
  // A workload's warning about its template would only repeat why its Pods are refused.
  const refused = new Set(
    dependents.flatMap(({reasons}) => reasons.map(({at, value}) => `${formatPosition(at)} ${value}`)),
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
  if (outcome === 'unknown') return `${who}: ${paint('yellow', 'could not tell')}.${sender}`;
  if (outcome === 'refused')
    return `${who} is ${paint('red', 'refused')} for ${plural(reasons.length, 'reason')}.${sender}`;
  const caveat = warnings.length > 0 ? `, with ${plural(warnings.length, 'warning')}` : '';
  return `${who} is ${paint('green', 'allowed')}${caveat}.${sender}`;
}

export function formatReport({results, outcome, unread}: CheckReport, paint: Paint): string {
  const entries = results.flatMap(entriesOf);
  const lines = entries.flatMap(entry => {
    const {reasons, warnings, audits, unknowns, notes = []} = entry.result;
    const details = [
      ...reasons.flatMap((each, index) => formatFinding(`${index + 1}.`, each, paint)),
      ...warnings.flatMap(each => formatFinding(paint('yellow', 'warning:'), each, paint)),
      ...audits.flatMap(each => formatFinding('audit:', each, paint)),
      ...unknowns.map(text => `  unknown: ${printable(text)}`),
      ...notes.map(text => `  note: ${printable(text)}`),
    ];
    return [headline(entry, paint), ...details, ...(details.length > 0 ? [''] : [])];
  });

  const assumptions = new Set(entries.flatMap(({result}) => result.assumptions));
  const footer = [...assumptions].map(text => paint('dim', `Assumed: ${printable(text)}.`));
  footer.push(...unreadLines(unread, paint));
  const count = (wanted: string): number =>
    results.filter(each => [each, ...each.dependents].some(result => result.outcome === wanted)).length;
  const tally = outcome === 'allowed' ? 'all allowed' : `${count(outcome)} ${outcome}`;
  if (results.length > 1)
    footer.push(`${plural(results.length, results[0]?.at ? 'manifest' : 'request')}, ${tally}.`);
  return `${[lines.join('\n').trimEnd(), ...(footer.length > 0 ? [footer.join('\n')] : [])].join('\n\n')}\n`;
}

export function formatGithub({results}: CheckReport): string {
  const diagnostics = results.flatMap(entriesOf).flatMap(({subject, result}): Diagnostic[] => {
    const annotate = (severity: Diagnostic['severity'], verb: string, finding: Finding): Diagnostic => ({
      severity,
      code: finding.stage,
      at: finding.at ?? startOf('.'),
      message: `${subject} ${verb}: ${factLinesOf(finding).join('; ')}`,
      fix: finding.allowed
        ? `allowed: ${finding.allowed}`
        : (finding.fix ?? 'change the manifest, or ask an administrator'),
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
  return diagnostics.map(formatGithubAnnotation).join('');
}

// Reads what our own webhook says: its refusals, and its warnings on a tenant's budget.
import {hookName} from '../../../compiler/format/names.js';
import {quotaProblem, raiseQuotaAdvice} from '../../check/explain/quota.js';
import {advice} from '../../check/explain/types.js';
import type {Finding} from '../../check/findings.js';
import {budgetFacts, quotaFixes} from './amounts.js';
import type {Denial, MessageMatch, ParsedDenial} from './message-formats.js';
import {parseViolations} from './own-policies.js';

export function isOwnHook(name: string): boolean {
  return name.endsWith(hookName(''));
}

/** A refusal is a problem, perhaps the Tenant's field in brackets, and then a sentence with the way out. */
export function ownRefusal(text: string, by: Finding['by']): ParsedDenial[] {
  if (text.startsWith('the request could not be judged'))
    return [{effect: 'unjudged', finding: {stage: 'webhook', problem: `this is no denial: ${text}`}}];
  const guarded = parseViolations(text, by).filter(({finding}) => finding.code);
  if (guarded.length > 0) return guarded.map(({finding}) => ({finding: {...finding, stage: 'webhook'}}));

  const [, words = text, wayOut = ''] = /^(.*)\. ([A-Z].*)$/.exec(text) ?? [];
  const [, problem = words, bracketed] = /^(.*) \(([a-z]\w*(?:\.\w+)+)(?:: \w+)?\)$/.exec(words) ?? [];
  const field = bracketed ?? (problem.endsWith('is cordoned') ? 'cordoned' : undefined);
  const tenant = /^tenant ([\w.-]+)/.exec(problem)?.[1];
  const [, own = wayOut, theirs] =
    /^(.*?)(?:, or (?:have|ask) an administrator |^An administrator can )(.*)$/.exec(wayOut) ?? [];
  const ofField = field && `change ${field} in the Tenant`;
  return [
    {
      finding: {
        stage: 'webhook',
        problem: problem.replace(/^tenant \S+: /, ''),
        by,
        rule: tenant && field ? {tenant, field} : undefined,
        fixes: own ? [advice(own.charAt(0).toLowerCase() + own.slice(1))] : undefined,
        administrator: bracketed ? ofField : theirs,
      },
    },
  ];
}

export const budgetSpent =
  /tenant (\S{1,63}) has (\S{1,40}) of (\S{1,40}) (\S{1,253}) left in all its namespaces \(([\w.[\]]{1,100})\)/;
export const dryRunShort =
  /a dry run moves no quota: a real request would get the (.{1,500}?) that it lacks here/;

export function budgetWarning({
  head: [problem, tenant = '', left = '', whole = '', resource = '', field = ''],
}: MessageMatch): ParsedDenial[] {
  return [
    {
      effect: 'warning',
      finding: {stage: 'quota', problem, rule: {tenant, field}},
      budget: {resources: [resource], left, whole},
    },
  ];
}

export function dryRunWarning({head: [problem, resources = '']}: MessageMatch): ParsedDenial[] {
  return [
    {effect: 'warning', finding: {stage: 'quota', problem}, budget: {resources: resources.split(' and ')}},
  ];
}

/**
 * The server's refusal names only a namespace's share, which the webhook would have raised if it could.
 * Its warning says what is left of the budget, or that only a dry run is refused.
 */
export function withBudgets(denials: Denial[]): Denial[] {
  const warnings = denials.filter(({budget}) => budget);
  const merged = new Set<Denial>();
  const explained = denials.flatMap((denial, index): Denial[] => {
    const {quota, by} = denial.finding;
    const isAbout = (warning: Denial): boolean =>
      warning.budget?.resources.includes(quota?.resource ?? '') ?? false;
    if (!quota || !by?.name.startsWith('capsule-') || warnings.length === 0) return [denial];
    // kubectl prints a warning before its error, or all warnings before all errors.
    const warning = denials.slice(0, index).findLast(isAbout) ?? warnings.find(isAbout);
    if (!warning) return [denial];
    const {left, whole} = warning.budget ?? {};
    if (left === undefined || whole === undefined) return [];
    merged.add(warning);
    const facts = budgetFacts(quota, left, whole);
    const told = {
      quota: facts,
      problem: quotaProblem(facts),
      fixes: quotaFixes(facts),
      administrator: raiseQuotaAdvice(facts),
    };
    return [{...denial, finding: {...denial.finding, ...told, rule: warning.finding.rule}}];
  });
  return explained.filter(denial => !merged.has(denial));
}

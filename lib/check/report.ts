// The results as plain data: what `-o json` prints, and what the other formats put into words.
import type {User, Verdict} from '../admission/index.js';
import type {Position} from '../diagnostic.js';
import {explain} from '../explain/explain.js';
import type {StringMap} from '../kube/object.js';
import type {Checked, Judged} from './check.js';
import {type Finding, findingsOf} from './findings.js';

export type Result = {
  apiVersion: string;
  kind: string;
  /** For an object that the server names, its `generateName`. */
  name: string;
  namespace?: string;
  at?: Position;
  operation: string;
  user?: User;
  outcome: Verdict['outcome'];
  reasons: Finding[];
  warnings: Finding[];
  /** Failures that go only to the audit log. */
  audits: Finding[];
  auditAnnotations: StringMap;
  unknowns: string[];
  assumptions: string[];
  /** What a real server said to a dry run. */
  server?: {outcome: 'allowed' | 'refused'; message?: string};
  /** Where that differs from our answer, and the like. */
  notes?: string[];
};

export type Report = {
  outcome: Verdict['outcome'];
  results: (Result & {dependents: Result[]})[];
  /** What the caller's rights hid. */
  unread?: string[];
};

export const exitCodes: Record<Report['outcome'], number> = {allowed: 0, refused: 1, unknown: 2};

export function reportOf(checked: readonly Checked[]): Report {
  const results = checked.map(each => ({...resultOf(each), dependents: each.dependents.map(resultOf)}));
  return {outcome: outcomeOf(results), results};
}

export function outcomeOf(results: Report['results']): Verdict['outcome'] {
  const outcomes = new Set(results.flatMap(each => [each, ...each.dependents]).map(({outcome}) => outcome));
  return outcomes.has('refused') ? 'refused' : outcomes.has('unknown') ? 'unknown' : 'allowed';
}

export function resultOf(judged: Judged): Result {
  const {object, operation, user} = judged.request;
  const {apiVersion, kind, metadata} = object;
  const {outcome, reasons, warnings, audits, auditAnnotations, unknowns, assumptions} = judged.verdict;
  const silent = audits.filter(({actions}) => actions.length === 1);
  return {
    ...{
      apiVersion,
      kind,
      name: metadata.name || (metadata.generateName ?? ''),
      namespace: metadata.namespace,
    },
    ...{at: judged.locate?.([]), operation, user, outcome},
    reasons: reasons.flatMap(reason => explain(reason, judged)),
    warnings: findingsOf(warnings, judged),
    audits: findingsOf(silent, judged),
    ...{auditAnnotations, unknowns, assumptions},
  };
}

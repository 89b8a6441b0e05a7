// The results as plain data: what `-o json` prints, and what the other formats put into words.
import type {Verdict} from '../../kube/admission/types.js';
import type {KubeObject, StringMap} from '../../kube/core/object.js';
import type {UserInfo} from '../../kube/core/types.js';
import type {Position} from '../../util/diagnostic.js';
import type {AdmissionResult, ManifestResult} from './results.js';
import {explain} from './explain/explain.js';
import {type Finding, findingsOf} from './findings.js';
import {exemptNotes, platformNotes} from './platform-notes.js';

export type CheckedRequest = {
  apiVersion: string;
  kind: string;
  /** For an object that the server names, its `generateName`. */
  name: string;
  namespace?: string;
  at?: Position;
  operation: string;
  user?: UserInfo;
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
  /** Why an install does not create it. What would refuse it is then among its warnings. */
  leftOut?: string;
};

export type CheckReport = {
  outcome: Verdict['outcome'];
  results: (CheckedRequest & {dependents: CheckedRequest[]})[];
  /** What the caller's rights hid. */
  unread?: string[];
};

export const exitCodes: Record<CheckReport['outcome'], number> = {allowed: 0, refused: 1, unknown: 2};

export function reportOf(checked: readonly ManifestResult[]): CheckReport {
  const results = checked.map(each =>
    asLeftOut({...resultOf(each), dependents: each.dependents.map(resultOf)}, each.leftOut),
  );
  return {outcome: worstOutcome(results), results};
}

/** A manifest that the install leaves out fails nothing. */
export function asLeftOut(
  result: CheckReport['results'][number],
  leftOut: string | undefined,
): CheckReport['results'][number] {
  if (!leftOut) return result;
  const harmless = (each: CheckedRequest): CheckedRequest => ({
    ...each,
    outcome: 'allowed',
    reasons: [],
    warnings: [...each.reasons, ...each.warnings],
    leftOut,
  });
  return {...harmless(result), dependents: result.dependents.map(harmless)};
}

export function worstOutcome(results: CheckReport['results']): Verdict['outcome'] {
  // Nothing was judged.
  if (results.every(({leftOut}) => leftOut)) return results.length > 0 ? 'unknown' : 'allowed';
  const outcomes = new Set(results.flatMap(each => [each, ...each.dependents]).map(({outcome}) => outcome));
  return outcomes.has('refused') ? 'refused' : outcomes.has('unknown') ? 'unknown' : 'allowed';
}

/** The result for an object that was not itself judged. */
export function emptyResult({apiVersion, kind, metadata: {name, namespace}}: KubeObject): CheckedRequest {
  const lists = {reasons: [], warnings: [], audits: [], auditAnnotations: {}, unknowns: [], assumptions: []};
  return {apiVersion, kind, name, namespace, operation: 'CREATE', outcome: 'allowed', ...lists};
}

export function resultOf(admission: AdmissionResult): CheckedRequest {
  const {object, operation, user} = admission.request;
  const {apiVersion, kind, metadata} = object;
  const {outcome, reasons, warnings, audits, auditAnnotations, unknowns, assumptions} = admission.verdict;
  const notes = [...platformNotes(admission), ...exemptNotes(admission)];
  // Where no role at all may be written, smaller rules would not help.
  const isBarred = !metadata.namespace && reasons.some(({stage}) => stage === 'rbac');
  const silent = audits.filter(({actions}) => actions.length === 1);
  return {
    apiVersion,
    kind,
    name: metadata.name || (metadata.generateName ?? ''),
    namespace: metadata.namespace,
    at: admission.locate?.([]),
    operation,
    user,
    outcome,
    reasons: reasons
      .filter(({stage}) => !isBarred || stage !== 'escalation')
      .flatMap(reason => explain(reason, admission)),
    warnings: findingsOf(warnings, admission),
    audits: findingsOf(silent, admission),
    auditAnnotations,
    unknowns,
    assumptions,
    ...(notes.length > 0 && {notes}),
  };
}

// Tries a fix before it is offered, by judging the changed request as the original was judged.
import {violationsOf} from '../../../compiler/policies/violations.js';
import {admit} from '../../../kube/admission/admit.js';
import type {ClusterState, Reason} from '../../../kube/admission/types.js';
import type {KubeObject} from '../../../kube/core/object.js';
import {type FieldPath, parsePath} from '../../../util/field-path.js';
import {isRecord} from '../../../util/json.js';
import type {AdmissionResult} from '../results.js';
import {inManifest} from './manifest-paths.js';
import type {FieldEdit, Fix} from './types.js';

/** A fix that is not yet tried. One that changes more than the object says so in `request` or `state`. */
export type CandidateFix = Fix & {request?: Partial<AdmissionResult['request']>; state?: ClusterState};

/** Verifying a fix runs every policy again, and a report may hold thousands of reasons. */
const maxCandidates = 6;

export function withChanges(object: KubeObject, changes: readonly FieldEdit[]): KubeObject {
  return changes.reduce(
    (changed, {path, value}) => withValue(changed, parsePath(path), value) as KubeObject,
    object,
  );
}

function withValue(parent: unknown, [key, ...rest]: FieldPath, value: unknown): unknown {
  if (key === undefined) return value;
  if (parent === undefined && value === undefined) return undefined;
  if (typeof key === 'number') {
    const list: unknown[] = Array.isArray(parent) ? parent : [];
    const inner = withValue(list[key], rest, value);
    return list.toSpliced(key, 1, ...(inner === undefined ? [] : [inner]));
  }
  const {[key]: old, ...others} = isRecord(parent) ? parent : {};
  const inner = withValue(old, rest, value);
  return inner === undefined ? others : {...others, [key]: inner};
}

/** What each finding of a reason objects to, whatever the value. */
export function reasonKeys(reason: Reason): string[] {
  if (reason.stage === 'quota') return [`${reason.quota.metadata.name} ${reason.resource} ${reason.cause}`];
  if ('path' in reason) return [`${reason.stage} ${reason.path}`];
  if (!('policy' in reason)) return [reason.stage];
  const {name} = reason.policy.metadata;
  const found = violationsOf(reason).map(({path, value, table}) =>
    table?.endsWith('-keys') ? `${name} ${path} ${value}` : `${name} ${path}`,
  );
  return found.length > 0 ? found : [`${name} ${reason.index}`];
}

/** The first candidate fix that removes the objection and raises no new one. */
export function firstVerifiedFix(
  candidates: readonly CandidateFix[],
  reasonKey: string,
  admission: AdmissionResult,
): Fix[] {
  if (candidates.length === 0) return [];
  const known = new Set(admission.verdict.reasons.flatMap(reasonKeys));
  known.delete(reasonKey);
  const verifyFix = (candidate: CandidateFix): boolean => {
    const object = withChanges(admission.request.object, candidate.changes);
    const {reasons, unknowns} = admit(candidate.state ?? admission.state, {
      ...admission.request,
      ...candidate.request,
      object,
    });
    return (
      unknowns.length <= admission.verdict.unknowns.length &&
      reasons.flatMap(reasonKeys).every(each => known.has(each))
    );
  };
  const found = candidates.slice(0, maxCandidates).find(verifyFix);
  return found ? [inManifest({text: found.text, changes: found.changes}, admission.origin)] : [];
}

/** A candidate fix that sets one field, or removes it. */
export function setFieldFix(path: string, value: FieldEdit['value'], ...more: FieldEdit[]): CandidateFix {
  const shown = typeof value === 'string' ? value : JSON.stringify(value);
  return {
    text: value === undefined ? `remove ${path}` : `set ${path} to ${shown}`,
    changes: [{path, value}, ...more],
  };
}

// Tries a fix before it is offered, by judging the changed request as the original was judged.
import {admit, type ClusterState, type Reason} from '../admission/index.js';
import type {Judged} from '../check/check.js';
import {parsePath} from '../check/findings.js';
import {CannotTell} from '../errors.js';
import type {KubeObject} from '../kube/object.js';
import type {FieldPath} from '../model/types.js';
import {findingsOf} from '../policies/findings.js';
import {isRecord} from '../source/problem.js';
import type {Change, Fix} from './types.js';

/** A fix that is not yet tried. One that changes more than the object says so in `request` or `state`. */
export type Idea = Fix & {request?: Partial<Judged['request']>; state?: ClusterState};

/** Each trial runs every policy again, and a report may hold thousands of reasons. */
const mostTrials = 6;

export function ifKnown<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof CannotTell) return undefined;
    throw error;
  }
}

export function withChanges(object: KubeObject, changes: readonly Change[]): KubeObject {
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
export function objectionsOf(reason: Reason): string[] {
  if (reason.stage === 'quota') return [`${reason.quota.metadata.name} ${reason.resource} ${reason.cause}`];
  if ('path' in reason) return [`${reason.stage} ${reason.path}`];
  if (!('policy' in reason)) return [reason.stage];
  const {name} = reason.policy.metadata;
  const found = findingsOf(reason).map(({path, value, table}) =>
    table?.endsWith('-keys') ? `${name} ${path} ${value}` : `${name} ${path}`,
  );
  return found.length > 0 ? found : [`${name} ${reason.index}`];
}

/** The first idea after which the objection is gone, and no new one has come. */
export function firstThatWorks(ideas: readonly Idea[], objection: string, judged: Judged): Fix[] {
  if (ideas.length === 0) return [];
  const known = new Set(judged.verdict.reasons.flatMap(objectionsOf));
  known.delete(objection);
  const works = (idea: Idea): boolean => {
    const object = withChanges(judged.request.object, idea.changes);
    const {reasons, unknowns} = admit(idea.state ?? judged.state, {
      ...judged.request,
      ...idea.request,
      object,
    });
    return (
      unknowns.length <= judged.verdict.unknowns.length &&
      reasons.flatMap(objectionsOf).every(each => known.has(each))
    );
  };
  const found = ideas.slice(0, mostTrials).find(works);
  return found ? [{text: found.text, changes: found.changes}] : [];
}

/** The idea of giving one field a value, or of removing it. */
export function setting(path: string, value: Change['value'], ...more: Change[]): Idea {
  const shown = typeof value === 'string' ? value : JSON.stringify(value);
  return {
    text: value === undefined ? `remove ${path}` : `set ${path} to ${shown}`,
    changes: [{path, value}, ...more],
  };
}

// A strategic merge patch, as `kubectl patch` applies it to an object of a built-in type.
import {type FieldPath} from '../../util/field-path.js';
import {isRecord, put} from '../../util/json.js';
import {nearest} from '../../util/spelling.js';
import {mismatchOf} from './decode.js';
import {type GoField, type JsonObject, own, shapes} from './shapes.js';

/** `path` leads from the top of the patch. */
export type PatchProblem = {
  path: FieldPath;
  code: 'unknown-field' | 'missing-field' | 'wrong-type' | 'invalid-value';
  message: string;
  fix: string;
};

type Place = {path: FieldPath; problems: PatchProblem[]};

const directive = '$patch';

/** `type` is the Go type of `base`. A part of the patch that has a problem is left out of the result. */
export function strategicMerge(
  base: JsonObject,
  patch: JsonObject,
  type: string,
): {merged: JsonObject; problems: PatchProblem[]} {
  const problems: PatchProblem[] = [];
  return {merged: mergeMap(base, patch, type, {path: [], problems}), problems};
}

function inside({path, problems}: Place, step: string | number): Place {
  return {path: [...path, step], problems};
}

function report({path, problems}: Place, code: PatchProblem['code'], message: string, fix: string): void {
  problems.push({path, code, message, fix});
}

function mergeValue(base: unknown, patch: unknown, {type, mergeKeys}: GoField, place: Place): unknown {
  const expected = mismatchOf(patch, type);
  if (expected) {
    report(place, 'wrong-type', `it must be ${expected}`, `write ${expected}`);
    return base;
  }
  if (type === 'any') return patch;
  if (Array.isArray(patch))
    return mergeList(Array.isArray(base) ? base : [], patch, {type: type.slice(2), mergeKeys}, place);
  return isRecord(patch) ? mergeMap(isRecord(base) ? base : {}, patch, type, place) : patch;
}

function directiveIn(patch: unknown, place: Place): 'replace' | 'delete' | undefined {
  const value = isRecord(patch) ? patch[directive] : undefined;
  if (value === undefined || value === 'replace' || value === 'delete') return value;
  report(inside(place, directive), 'invalid-value', 'this is no directive', 'write replace or delete');
  return undefined;
}

function mergeMap(base: JsonObject, patch: JsonObject, type: string, place: Place): JsonObject {
  const action = directiveIn(patch, place);
  if (action === 'delete') return {};
  const merged = action === 'replace' ? {} : {...base};
  for (const [name, value] of Object.entries(patch)) {
    if (name === directive) continue;
    const field = type.startsWith('{}') ? {type: type.slice(2)} : own(shapes[type], name);
    if (name.startsWith('$'))
      report(inside(place, name), 'invalid-value', 'this directive is not read', 'use null or $patch');
    else if (!field) {
      const meant = nearest(name, Object.keys(shapes[type] ?? {}));
      const fix = meant
        ? `write ${meant}`
        : `remove it, or move it: a ${type.split('.').at(-1)} has no such field`;
      report(inside(place, name), 'unknown-field', 'unknown field', fix);
    } else {
      const result =
        value === null ? undefined : mergeValue(own(merged, name), value, field, inside(place, name));
      if (result === undefined) delete merged[name];
      else put(merged, name, result);
    }
  }
  return merged;
}

/** A list with a merge key is merged item by item, a set is joined, and any other list is replaced. */
function mergeList(base: unknown[], patch: unknown[], {type, mergeKeys}: GoField, place: Place): unknown[] {
  // Server-side apply may go by several keys, where a patch goes by the first.
  const key = mergeKeys?.[0];
  const identity = (item: unknown): unknown => (key && isRecord(item) ? item[key] : item);
  const isReplaceMark = (item: unknown): boolean => isRecord(item) && item[directive] === 'replace';
  let kept = mergeKeys && !patch.some(isReplaceMark) ? base : [];

  const patched: unknown[] = [];
  for (const [index, item] of patch.entries()) {
    const here = inside(place, index);
    if (isReplaceMark(item)) {
      if (Object.keys(item as object).length > 1)
        report(
          here,
          'invalid-value',
          'in a list, $patch: replace is about the whole list',
          'give it an item of its own',
        );
    } else if (key && isRecord(item) && (item[key] ?? '') === '') {
      report(
        here,
        'missing-field',
        `it has no ${key}, by which the items of this list are merged`,
        `add ${key}`,
      );
    } else if (key && patched.some(other => identity(other) === identity(item))) {
      report(here, 'invalid-value', `an earlier item has this ${key}`, 'merge the two');
    } else if (isRecord(item) && item[directive] === 'delete') {
      if (!key) report(here, 'invalid-value', 'this list is replaced as a whole', 'leave the item out');
      kept = kept.filter(other => identity(other) !== identity(item));
    } else {
      const before = kept.find(other => identity(other) === identity(item));
      const merged = mergeValue(before, item, {type}, here);
      if (merged !== undefined) patched.push(merged);
    }
  }
  return interleave(kept, patched, identity);
}

/** kubectl's order: the patch's, with each untouched item ahead of the patched ones that it preceded. */
function interleave(base: unknown[], patched: unknown[], identity: (item: unknown) => unknown): unknown[] {
  const positionOf = (item: unknown): number => base.findIndex(other => identity(other) === identity(item));
  let untouched = base.filter(item => !patched.some(other => identity(other) === identity(item)));
  const ordered = patched.flatMap(item => {
    const ahead = untouched.filter(other => positionOf(other) < positionOf(item));
    untouched = untouched.slice(ahead.length);
    return [...ahead, item];
  });
  return [...ordered, ...untouched];
}

// Where a link or a kustomization may lead, so that a revision is read without the rest of its repository.
import {readFileSync} from 'node:fs';
import {posix} from 'node:path';
import {FAILSAFE_SCHEMA, loadAll} from 'js-yaml';
import {decodeText} from './decode.js';

/**
 * Every text in a kustomization, since any may be a path and a list of its fields would go out of date. Undefined
 * if we cannot read it, though Kustomize might.
 */
export function textsInKustomization(file: string): string[] | undefined {
  const [texts, seen] = [new Set<string>(), new Set<object>()];
  const visit = (value: unknown): void => {
    if (typeof value === 'string') texts.add(value);
    // An alias may lead to the same node many times over.
    else if (typeof value === 'object' && value !== null && !seen.has(value)) {
      seen.add(value);
      Object.values(value).forEach(visit);
    }
  };
  try {
    const text = decodeText(readFileSync(file), file);
    if (typeof text !== 'string') return undefined;
    visit(loadAll(text, undefined, {schema: FAILSAFE_SCHEMA, json: true}));
    return [...texts];
  } catch {
    return undefined;
  }
}

/** The path from the root of the repository that `text` names in `folder`, if it is inside. */
export function resolveReference(folder: string, text: string): string | undefined {
  if (posix.isAbsolute(text)) return undefined;
  // After a link, `..` leads somewhere else than its spelling says, so it may be anywhere.
  if (/[^./][^/]*\/+\.\.(\/|$)/.test(text) && !/\s/.test(text)) return '.';
  const path = posix.join(folder, text).replace(/\/$/, '');
  return path === '..' || path.startsWith('../') ? undefined : path;
}

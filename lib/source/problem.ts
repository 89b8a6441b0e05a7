import type {Diagnostic, Position} from '../diagnostic.js';
import type {FieldPath} from '../model/types.js';

export function startOf(file: string): Position {
  return {file, line: 1, column: 1};
}

export function errorAt(at: Position, code: string, message: string, fix: string): Diagnostic {
  return {severity: 'error', code, at, message, fix};
}

export function warningAt(at: Position, code: string, message: string, fix: string): Diagnostic {
  return {severity: 'warning', code, at, message, fix};
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** As a reader would write it: `spec.rules[0].enforce.metadata[1].labels["example.com/team"]`. */
export function formatPath(path: FieldPath): string {
  const step = (key: string | number): string =>
    typeof key === 'string' && /^[A-Za-z_][\w-]*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
  return path.map(step).join('').replace(/^\./, '');
}

/** A user's value in quotes, as written, and cut short if it would drown the message. */
export function quoted(text: string): string {
  return `"${text.length > 120 ? `${text.slice(0, 117)}...` : text}"`;
}

export function valueAt(root: unknown, path: FieldPath): unknown {
  let value = root;
  for (const key of path) {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as Record<string | number, unknown>)[key];
  }
  return value;
}

/** Sets a key that a user chose, which may be `__proto__`. */
export function put(record: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== '__proto__') record[key] = value;
  else Object.defineProperty(record, key, {value, enumerable: true, writable: true, configurable: true});
}

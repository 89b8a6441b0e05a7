import {unicodeEscape} from '../../util/text.js';
import {checkDepth, type Steps} from './limits.js';
import {exactNumber} from './print.js';
import {flat, isText, Text} from './text.js';
import {available, isMap, keysOf} from './values.js';

/** JSON as Go writes it: keys in order, and what HTML would read escaped. */
export function toJson(root: unknown, steps: Steps): Text {
  const result = new Text();

  function write(value: unknown, depth: number): void {
    steps.take(1);
    checkDepth(depth, 'the values');
    if (isText(value)) {
      const escaped = JSON.stringify(flat(value)).replace(/[<>&\u2028\u2029]/g, unicodeEscape);
      result.appendQuoted('"', escaped.slice(1, -1), flat(value));
    } else if (Array.isArray(value)) {
      result.write('[');
      for (const [at, item] of value.entries()) {
        if (at > 0) result.write(',');
        write(available(item), depth + 1);
      }
      result.write(']');
    } else if (isMap(value)) {
      result.write('{');
      for (const [at, key] of keysOf(value, steps).entries()) {
        if (at > 0) result.write(',');
        write(key, depth);
        result.write(':');
        write(value[key], depth + 1);
      }
      result.write('}');
    } else {
      result.write(String(typeof value === 'number' ? exactNumber(value) : (value ?? null)));
    }
  }

  write(root, 0);
  return result;
}

import type {FieldPath} from '../../util/field-path.js';
import {isRecord, put} from '../../util/json.js';
import {quoted} from '../../util/text.js';
import {limits} from './limits.js';
import {mergeMark} from './scalars.js';

export class ValueProblem extends Error {
  constructor(
    readonly path: FieldPath,
    readonly code: string,
    message: string,
    readonly fix: string,
  ) {
    super(message);
  }
}

/** What is left for the documents of one file to expand to. */
export type ExpansionLimit = {values: number; characters: number};

export function expansionLimitFor(text: string): ExpansionLimit {
  return {values: text.length + limits.aliasValues, characters: 2 * text.length + limits.aliasCharacters};
}

export const templateFix = 'render it first and pipe it in: helm template CHART | kubectl capsule render -';
export const spaceFix = 'indent with ordinary spaces; this often comes from pasting out of a web page';

/** Turns what the parser gives into plain JSON: aliases copied, merge keys applied. Throws `ValueProblem`. */
export function expand(root: unknown, budget: ExpansionLimit): unknown {
  const path: (string | number)[] = [];
  const refuse = (code: string, message: string, fix: string): never => {
    throw new ValueProblem([...path], code, message, fix);
  };

  function inside(key: string | number, value: unknown): unknown {
    if (path.push(key) > limits.nesting) {
      refuse(
        'too-deep',
        `values nest more than ${limits.nesting} deep`,
        'look for an alias inside its own anchor',
      );
    }
    if (typeof key === 'string') checkKey(key);
    const result = copy(value);
    path.pop();
    return result;
  }

  function checkKey(key: string): void {
    budget.characters -= key.length;
    if (key === '[object Object]') {
      refuse(
        'template',
        'this looks like a template that was not rendered',
        `quote the value, or ${templateFix}`,
      );
    }
    if (key.startsWith('\u00a0'))
      refuse('yaml-syntax', 'this line is indented with no-break spaces', spaceFix);
  }

  function copy(value: unknown): unknown {
    if (--budget.values < 0 || budget.characters < 0) {
      refuse(
        'too-many-aliases',
        'the aliases in this file expand past the limit',
        'use fewer aliases, or split the file',
      );
    }
    if (typeof value === 'string') {
      budget.characters -= value.length;
      return value.startsWith(mergeMark) ? '<<' : value;
    }
    if (Number.isNaN(value))
      refuse('bad-number', 'this number is too large to carry exactly, or not finite', 'quote it');
    if (Array.isArray(value)) return value.map((item, index) => inside(index, item));
    if (!isRecord(value)) return value;

    const record: Record<string, unknown> = {};
    for (const key of Object.keys(value)) {
      if (key.startsWith(mergeMark)) merge(record, inside('<<', value[key]));
      else put(record, key, inside(key, value[key]));
    }
    return record;
  }

  function merge(record: Record<string, unknown>, sources: unknown): void {
    const earlier = new Set(Object.keys(record));
    for (const source of Array.isArray(sources) ? sources : [sources]) {
      if (!isRecord(source))
        return refuse('yaml-syntax', '<< takes only mappings', 'point it at the anchor of a mapping');
      for (const [key, value] of Object.entries(source)) {
        if (!Object.hasOwn(record, key)) put(record, key, value);
        else if (earlier.has(key) && JSON.stringify(record[key]) !== JSON.stringify(value)) {
          path.push(key);
          refuse(
            'ambiguous-merge',
            `${quoted(key)} stands above a << that also sets it; kubectl would take the merged value, and most other tools this one`,
            'make << the first key of the mapping',
          );
        }
      }
    }
  }

  return copy(root);
}

// The functions that a template may call, each as Capsule has it. Most of Capsule's give no value for an argument
// of the wrong type, and the run goes on. These refuse it.
import {put} from '../../util/json.js';
import {badValue, type TemplateProblem, unsupported} from './errors.js';
import type {Steps} from './limits.js';
import {inQuotes, print, printed, printf} from './print.js';
import {deterministicUuid, inCase, replaced, trimmed} from './strings.js';
import {flat, indented, isText, sliced, Text} from './text.js';
import {toJson} from './to-json.js';
import {toYaml} from './to-yaml.js';
import {available, entryOf, isEqual, isMap, isNil, isTrue, keysOf, order, typeName} from './values.js';

type Call = (values: unknown[], steps: Steps, name: string) => unknown;
export type TemplateFunction = {least: number; most: number; call: Call};

const takes = (least: number, most: number, call: Call): TemplateFunction => ({least, most, call});

function wrongType(name: string, wanted: string, value: unknown): TemplateProblem {
  return badValue(
    `${name} needs ${wanted}, and is given ${typeName(value)}`,
    isNil(value)
      ? 'set the value, or test for it with if or with'
      : `check the order of the arguments${wanted === 'a string' ? ', or pass the value through toString' : ''}`,
  );
}

function textOf(name: string, value: unknown): string | Text {
  if (isText(value)) return value;
  throw wrongType(name, 'a string', value);
}

type Strings = [string | Text, string | Text, string | Text];

/** A function of strings only, to which a missing value is the empty string. */
function ofStrings(count: number, call: (...texts: Strings) => unknown): TemplateFunction {
  return takes(count, count, (values, _, name) =>
    call(...(values.map(value => textOf(name, value ?? '')) as Strings)),
  );
}

function index([root, ...keys]: unknown[]): unknown {
  if (isNil(root)) throw wrongType('index', 'a map or a list', root);
  return keys.reduce((value, key) => {
    if (isMap(value)) return entryOf(value, flat(textOf('index', key))) ?? null;
    if (!Array.isArray(value)) throw wrongType('index', 'a map or a list', value);
    if (typeof key !== 'number' || !Number.isInteger(key)) throw wrongType('index', 'a whole number', key);
    if (key >= 0 && key < value.length) return available(value[key]);
    throw badValue(
      `index ${key} is outside a list of ${value.length}`,
      'count from 0, or test with len first',
    );
  }, root);
}

/** Capsule splits each key at its dots, so this cannot reach a label such as example.com/team. */
function dig(values: unknown[]): unknown {
  const [fallback, root] = values.slice(-2);
  if (!isMap(root)) throw wrongType('dig', 'a map', root);
  const keys = values.slice(0, -2).flatMap(key => flat(textOf('dig', key)).split('.'));
  return keys.reduce<unknown>((value, key) => (isMap(value) ? entryOf(value, key) : null), root) ?? fallback;
}

/** Capsule takes the map and the key in either order. */
function hasKey([first, second]: unknown[]): boolean {
  const [map, key] = isText(first) ? [second, first] : [first, second];
  if (!isMap(map)) throw wrongType('hasKey', 'a map', map);
  return entryOf(map, flat(textOf('hasKey', key))) !== undefined;
}

function length([value]: unknown[], steps: Steps): number {
  if (isText(value)) return Buffer.byteLength(flat(value));
  if (Array.isArray(value)) return value.length;
  if (isMap(value)) return keysOf(value, steps).length;
  throw wrongType('len', 'a string, a list or a map', value);
}

function join([separator, list]: unknown[], steps: Steps): Text {
  const between = textOf('join', separator ?? '');
  steps.take(Array.isArray(list) ? list.length : 0);
  const items = (Array.isArray(list) ? list : [list]).map(available).filter(item => !isNil(item));
  const result = new Text();
  for (const [at, item] of items.entries()) {
    if (typeof item === 'object' && !isText(item))
      throw wrongType('join', 'strings, numbers or booleans', item);
    const text = printed(item, steps);
    if (typeof item === 'number' && flat(text).includes('e'))
      throw unsupported(`join does not support the number ${item}`, 'quote it where it is set');
    (at > 0 ? result.append(between) : result).append(text);
  }
  return result;
}

/** A missing value gives nothing, not even quotes. */
function quote(values: unknown[], steps: Steps): Text {
  const result = new Text();
  for (const [at, value] of values.entries())
    if (!isNil(value)) result.write(at > 0 ? ' ' : '').append(inQuotes(flat(printed(value, steps))));
  return result;
}

function dict(values: unknown[], steps: Steps): unknown {
  const map = {};
  for (let at = 0; at < values.length; at += 2)
    put(map, flat(printed(values[at], steps)), at + 1 < values.length ? (values[at + 1] ?? null) : '');
  return map;
}

/** The parser has seen to it that the count is a whole number. */
const indent: Call = ([count, text], _, name) => indented(textOf(name, text ?? ''), count as number);
const json = takes(1, 1, ([value], steps) => toJson(value, steps));
const yaml = takes(1, 1, ([value], steps) => toYaml(value, steps));
const lower = ofStrings(1, text => inCase(text, 'toLowerCase'));
const upper = ofStrings(1, text => inCase(text, 'toUpperCase'));
const base64 = ofStrings(1, text => Buffer.from(flat(text)).toString('base64'));
/** `and` and `or` are given only the arguments up to the one that decides. */
const lastGiven = takes(1, Infinity, values => values.at(-1));

export const functions: ReadonlyMap<string, TemplateFunction> = new Map(
  Object.entries({
    and: lastGiven,
    or: lastGiven,
    not: takes(1, 1, ([value], steps) => !isTrue(value, steps)),
    eq: takes(2, Infinity, ([first, ...others]) => others.some(other => isEqual(first, other))),
    ne: takes(2, 2, ([a, b]) => !isEqual(a, b)),
    lt: takes(2, 2, ([a, b]) => order(a, b) < 0),
    le: takes(2, 2, ([a, b]) => order(a, b) <= 0),
    gt: takes(2, 2, ([a, b]) => order(a, b) > 0),
    ge: takes(2, 2, ([a, b]) => order(a, b) >= 0),
    default: takes(1, 2, ([fallback, value], steps) => (isTrue(value, steps) ? value : fallback)),
    empty: takes(1, 1, ([value], steps) => !isTrue(value, steps)),

    index: takes(1, Infinity, index),
    dig: takes(3, Infinity, dig),
    hasKey: takes(2, 2, hasKey),
    len: takes(1, 1, length),
    list: takes(0, Infinity, values => values.map(value => value ?? null)),
    dict: takes(0, Infinity, dict),

    print: takes(0, Infinity, print),
    printf: takes(1, Infinity, ([format, ...values], steps) =>
      printf(textOf('printf', format), values, steps),
    ),
    toString: takes(1, 1, ([value], steps) => printed(value, steps)),
    join: takes(2, 2, join),
    lower,
    toLower: lower,
    upper,
    toUpper: upper,
    replace: ofStrings(3, replaced),
    trim: ofStrings(1, trimmed),
    trimPrefix: ofStrings(2, (prefix, text) =>
      flat(text).startsWith(flat(prefix)) ? sliced(text, flat(prefix).length, Infinity) : text,
    ),
    trimSuffix: ofStrings(2, (suffix, text) =>
      flat(text).endsWith(flat(suffix)) ? sliced(text, 0, flat(text).length - flat(suffix).length) : text,
    ),
    contains: ofStrings(2, (part, text) => flat(text).includes(flat(part))),
    hasPrefix: ofStrings(2, (prefix, text) => flat(text).startsWith(flat(prefix))),
    hasSuffix: ofStrings(2, (suffix, text) => flat(text).endsWith(flat(suffix))),

    quote: takes(0, Infinity, quote),
    indent: takes(2, 2, indent),
    nindent: takes(2, 2, (...call) => new Text().write('\n').append(indent(...call) as Text)),
    toJson: json,
    toJSON: json,
    toYaml: yaml,
    toYAML: yaml,
    b64enc: base64,
    base64Encode: base64,
    deterministicUUID: takes(0, Infinity, (values, _, name) =>
      deterministicUuid(values.map(value => textOf(name, value))),
    ),
  }),
);

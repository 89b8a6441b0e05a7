// A generator runs once for each namespace, and its outputs mostly differ only in a few words. Reading YAML is
// the slow part, so the output without those words is read once, and each run fills them in.
import {isRecord, put} from '../../util/json.js';
import {plainValue} from '../source/scalars.js';
import {parseYaml} from '../source/yaml.js';
import type {Output} from './execute.js';
import type {Template} from './syntax.js';

/** Gives a fresh value, or undefined if only reading the real output can tell. */
type Fill = (words: readonly string[]) => unknown;

const gap = '\ue000';
/** Words with single spaces between them. Wherever YAML takes one letter as text, it takes these so too. */
const phrase = /^[\w/](?:[\w./@+=-]|[: ]\w)*$/;
/** With an anchor, a tag or an escape that spells a gap, a word may be more than text. */
const unfit = /(?:^|[\s[{,:])[&!]|\\u0*e000/i;
const mostOutlines = 64;

const outlines = new WeakMap<Template, Map<string, Fill>>();

/** The documents of an output in which every value from the data is plain words. Otherwise undefined. */
export function filledOutline(template: Template, {text, spans}: Output): unknown[] | undefined {
  if (text.includes(gap)) return undefined;
  const words: string[] = [];
  let outline = '';
  let from = 0;
  for (const {start, piece} of spans) {
    if (!piece?.fromData) continue;
    if (!phrase.test(piece.text) || text[start - 1] === '\\') return undefined;
    // A number or a boolean stays in the outline, since its quotes decide its type.
    if (plainValue(piece.text) !== piece.text) continue;
    outline += text.slice(from, start) + gap;
    from = start + piece.text.length;
    words.push(piece.text);
  }
  outline += text.slice(from);

  const known = outlines.get(template) ?? new Map<string, Fill>();
  outlines.set(template, known);
  if (!known.has(outline) && known.size < mostOutlines) known.set(outline, readOutline(outline));
  return known.get(outline)?.(words) as unknown[] | undefined;
}

function readOutline(outline: string): Fill {
  if (unfit.test(outline)) return () => undefined;
  let gaps = 0;
  const numbered = outline.replaceAll(gap, () => `${gap}${gaps++}${gap}`);
  const {documents, diagnostics} = parseYaml(numbered, '');
  return diagnostics.length > 0 ? () => undefined : fillOf(documents.map(({value}) => value));
}

function fillOf(value: unknown): Fill {
  if (Array.isArray(value)) {
    const items = value.map(fillOf);
    return words => {
      const list = items.map(item => item(words));
      return list.includes(undefined) ? undefined : list;
    };
  }
  if (isRecord(value)) {
    const entries = Object.entries(value).map(([key, item]) => ({key: fillOf(key), item: fillOf(item)}));
    return words => {
      const map = {};
      for (const entry of entries) {
        const key = entry.key(words);
        const item = entry.item(words);
        if (typeof key !== 'string' || item === undefined || Object.hasOwn(map, key)) return undefined;
        put(map, key, item);
      }
      return map;
    };
  }
  if (typeof value !== 'string' || !value.includes(gap)) return () => value;
  const parts = value.split(gap).map((part, at) => (at % 2 === 0 ? part : Number(part)));
  return words => {
    let text = '';
    for (const part of parts) text += typeof part === 'string' ? part : words[part];
    return plainValue(text) === text ? text : undefined;
  };
}

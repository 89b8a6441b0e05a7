// JSON data as YAML. The yaml package is too slow for thousands of tenants, and its 1.2 rules would leave
// `yes` and `010` bare, which kubectl reads as a boolean and a number.

import {unicodeEscape} from './text.js';

/** Bare only where no YAML reader could see anything but a string. */
const bare = /^[A-Za-z_/](?:[\w./@=+-]|[:, ](?=[\w./@=+-]))*$/;
const keyword = /^(?:y|n|yes|no|on|off|true|false|null)$/i;
/** A quantity with a suffix, such as 500m. */
const amount = /^\d+(?:[KMGTP]i|[mkMGT])$/;
/** What JSON leaves as it is, and a YAML reader may refuse or take for white space. */
const special = /[\u007f-\u00a0\u2028\u2029\ufeff\ufffe\uffff]/g;
const unfitForBlock = /[^\n -~\u00a1-\u2027\u202a-\ud7ff\ue000-\ufefe\uff00-\ufffd]| \n|^\s| $|\n\n$/;

/** Past this length YAML needs a key to be marked with `?`. */
const longestKey = 1000;

/** One document for each object. */
export function toYaml(objects: readonly unknown[]): string {
  return [...yamlStream(objects)].join('');
}

/** `toYaml` in pieces. */
export function* yamlStream(objects: readonly unknown[]): Generator<string> {
  for (const [index, object] of objects.entries()) yield (index === 0 ? '' : '---\n') + yamlDocument(object);
}

export function yamlDocument(value: unknown): string {
  return `${nested(value, '', '')}\n`;
}

/** `value` from the current column on. A collection opens with `lead`, and its later lines have `indent`. */
function nested(value: unknown, lead: string, indent: string): string {
  if (typeof value !== 'object' || value === null) return scalar(value, indent);
  let text = '';
  if (Array.isArray(value)) {
    const inner = `${indent}  `;
    for (const item of value) text += `${text ? `\n${indent}` : lead}- ${nested(item ?? null, '', inner)}`;
    return text || (lead ? ' []' : '[]');
  }
  const inner = `${indent}  `;
  for (const key of Object.keys(value)) {
    const item = (value as Record<string, unknown>)[key];
    if (item === undefined) continue;
    const name = inline(key);
    text += `${text ? `\n${indent}` : lead}${name.length > longestKey ? `? ${name}\n${indent}` : name}:`;
    text +=
      typeof item === 'object' && item !== null
        ? nested(item, `\n${inner}`, inner)
        : ` ${scalar(item, inner)}`;
  }
  return text || (lead ? ' {}' : '{}');
}

function scalar(value: unknown, indent: string): string {
  if (typeof value !== 'string') return JSON.stringify(value);
  if (indent === '' || !value.includes('\n') || unfitForBlock.test(value)) return inline(value);
  const [header, body] = value.endsWith('\n') ? ['|', value.slice(0, -1)] : ['|-', value];
  return header + `\n${body}`.replace(/\n(?!\n)/g, `\n${indent}`);
}

function inline(text: string): string {
  if (text.length < 256 && (bare.test(text) ? !keyword.test(text) : amount.test(text))) return text;
  // Single quotes keep patterns and JSON readable.
  if (/["\\]/.test(text) && /^[ -~]*$/.test(text)) return `'${text.replaceAll("'", "''")}'`;
  return JSON.stringify(text.replace(/\p{Surrogate}/gu, '\ufffd')).replace(special, unicodeEscape);
}

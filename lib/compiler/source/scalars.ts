// Unquoted YAML values, read as kubectl reads them. That is neither YAML 1.1 nor 1.2 exactly.
import {FAILSAFE_SCHEMA, Type} from 'js-yaml';

const words = new Map<string, boolean | number | null>([
  ...'y Y yes Yes YES true True TRUE on On ON'.split(' ').map(word => [word, true] as const),
  ...'n N no No NO false False FALSE off Off OFF'.split(' ').map(word => [word, false] as const),
  ...['', '~', 'null', 'Null', 'NULL'].map(word => [word, null] as const),
  ...['.nan', '.NaN', '.NAN'].map(word => [word, NaN] as const),
  ...['', '+', '-'].flatMap(sign => ['.inf', '.Inf', '.INF'].map(word => [sign + word, NaN] as const)),
]);

const integer = /^([-+]?)(0[xX][\da-fA-F]+|0[oO]?[0-7]+|0[bB][01]+|[1-9]\d*|0)$/;
const float = /^[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?$/;

/** What an unquoted value means to kubectl. NaN stands for a number that JSON cannot carry exactly. */
export function plainValue(text: string): string | number | boolean | null {
  const word = words.get(text);
  if (word !== undefined) return word;
  if (!/^[-+.\d]/.test(text)) return text;

  const digits = text.startsWith('.') ? text.replace(/(?<=\d)_(?=\d)/g, '') : text.replaceAll('_', '');
  const [, sign, magnitude] = integer.exec(digits) ?? [];
  if (magnitude) {
    const value = Number(magnitude.replace(/^0(?=\d)/, '0o'));
    if (!Number.isSafeInteger(value)) return NaN;
    return sign === '-' ? 0 - value : value;
  }
  return float.test(digits) && Number.isFinite(Number(digits)) ? Number(digits) : text;
}

/** `<<` is read as a key that starts so. Each is numbered, because a mapping may hold several. */
export const mergeMark = '\0<<';
let merges = 0;

const tag = (name: string): string => `tag:yaml.org,2002:${name}`;

function explicit(name: string, accepts: (value: unknown) => boolean): Type {
  const construct = (text: string | null): unknown => plainValue(text ?? '');
  return new Type(tag(name), {kind: 'scalar', resolve: text => accepts(construct(text)), construct});
}

export const kubectlSchema = FAILSAFE_SCHEMA.extend({
  implicit: [
    new Type('plain', {
      kind: 'scalar',
      construct: (text: string) => (text === '<<' ? `${mergeMark}${merges++}` : plainValue(text)),
    }),
  ],
  explicit: [
    explicit('null', value => value === null),
    explicit('bool', value => typeof value === 'boolean'),
    explicit('int', Number.isInteger),
    explicit('float', value => typeof value === 'number'),
    new Type(tag('binary'), {
      kind: 'scalar',
      construct: text => Buffer.from(text ?? '', 'base64').toString(),
    }),
    // kubectl ignores a tag that it does not know.
    new Type('', {kind: 'scalar', multi: true, construct: text => text ?? ''}),
    new Type('', {kind: 'sequence', multi: true}),
    new Type('', {kind: 'mapping', multi: true}),
  ],
});

// `'%s is %d'.format([...])`, as in version 2 of cel-go's string library.
import {compare} from '../compare.js';
import {cannotTell, fail} from '../failure.js';
import {spend, spendOnText} from '../limits.js';
import {formatDouble, formatFixed, quote} from '../text.js';
import {entriesOf, isMap, numberOf, toJson, typeOf, type Value} from '../values.js';
import {decodeUtf8} from './conversions.js';
import {overload, type Overload} from './overload.js';
import {onePass} from './strings.js';
import {Duration, Timestamp} from './time.js';

function refuse(verb: string, type: string): never {
  return fail(`error during formatting: %${verb} cannot be used on ${type}`);
}

function asText(value: Value): string {
  spend(1);
  if (Array.isArray(value)) return `[${value.map(asElement).join(', ')}]`;
  if (isMap(value)) {
    const entries = entriesOf(value).map(([key, item]) => [asElement(key), asElement(item)] as const);
    return `{${entries
      .sort(([a], [b]) => compare(a, b))
      .map(entry => entry.join(':'))
      .join(', ')}}`;
  }
  if (value instanceof Uint8Array) return decodeUtf8(value);
  const type = typeOf(value);
  if (type === 'double') return formatDouble(Number(numberOf(value)));
  if (type === 'int' || type === 'uint') return String(BigInt(numberOf(value)!));
  if (typeof value === 'string') return (spendOnText(value.length), value);
  return printable.includes(type) ? String(toJson(value)) : refuse('s', type);
}

/** Inside a list or a map, a value is written much as a literal is. */
function asElement(value: Value): string {
  if (typeof value === 'string') return quote(asText(value));
  if (value instanceof Uint8Array) return `b${quote(asText(value))}`;
  if (value instanceof Duration) return `duration(${quote(asText(value))})`;
  if (value instanceof Timestamp) return `timestamp(${quote(asText(value))})`;
  if (typeOf(value) !== 'double') return asText(value);
  const number = Number(numberOf(value));
  return Number.isFinite(number) ? formatFixed(number, 6) : quote(formatDouble(number));
}

function asWhole(value: Value, radix: number): string {
  return BigInt(numberOf(value)!).toString(radix);
}

function asHex(value: Value): string {
  if (typeof value !== 'string' && !(value instanceof Uint8Array)) return asWhole(value, 16);
  spendOnText(value.length);
  return Buffer.from(value).toString('hex');
}

/** The server writes these for an American reader: `1,234.50` and `1.234500×10⁰³`. */
function asDecimal(value: Value, verb: 'e' | 'f', precision: number): string {
  const special = typeof value === 'string' && ['NaN', 'Infinity', '-Infinity'].includes(value);
  if (!special && typeOf(value) !== 'double') refuse(verb, typeOf(value));
  const number = Number(special ? value : numberOf(value));
  if (!Number.isFinite(number))
    return String(number)
      .replace('Infinity', '∞')
      .padStart(verb === 'e' ? Math.min(precision, 100) : 0);
  if (precision > 100) cannotTell('a precision above 100 is not supported');
  if (verb === 'f')
    return formatFixed(number || 0, precision).replace(/\d+/, whole =>
      whole.replace(/\B(?=(\d{3})+$)/g, ','),
    );

  const [mantissa, exponent] = number.toExponential(6).split('e');
  const raised = exponent!
    .slice(1)
    .padStart(2, '0')
    .replace(/\d/g, digit => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)]!);
  return `${mantissa}×10${exponent!.startsWith('-') ? '⁻' : ''}${raised}`.padStart(precision);
}

const whole = ['int', 'uint'];
const printable = [
  ...whole,
  ...'double string bytes bool null_type type list map'.split(' '),
  'google.protobuf.Duration',
  'google.protobuf.Timestamp',
];

/** Each clause, with the types that it takes. */
const clauses: Record<string, {types: string[]; write: (value: Value, precision: number) => string}> = {
  s: {types: printable, write: asText},
  d: {types: whole, write: value => asWhole(value, 10)},
  b: {
    types: [...whole, 'bool'],
    write: value => asWhole(typeof value === 'boolean' ? Number(value) : value, 2),
  },
  o: {types: whole, write: value => asWhole(value, 8)},
  x: {types: [...whole, 'string', 'bytes'], write: asHex},
  X: {types: [...whole, 'string', 'bytes'], write: value => asHex(value).toUpperCase()},
  f: {types: ['double', 'string'], write: (value, precision) => asDecimal(value, 'f', precision)},
  e: {types: ['double', 'string'], write: (value, precision) => asDecimal(value, 'e', precision)},
};

/** Replaces each clause, once it has checked that there is an argument of a fitting type for it. */
function fill(
  template: string,
  types: string[],
  write: (verb: string, index: number, precision: number) => string,
): string {
  let index = -1;
  return template.replace(/%%|%(?:\.(\d+))?(.?)/gs, (match, precision: string | undefined, verb: string) => {
    if (match === '%%') return '%';
    const type = types[++index] ?? fail(`index ${index} out of range`);
    const clause = clauses[verb] ?? fail(`unrecognized formatting clause "${verb}"`);
    if (type !== 'dyn' && !clause.types.includes(type)) refuse(verb, type);
    return write(verb, index, Number(precision ?? 6));
  });
}

/** Fails if the server would refuse a literal template with a literal list of these static types. */
export function checkTemplate(template: string, types: string[]): void {
  let used = 0;
  fill(template, types, () => (used++, ''));
  if (used < types.length) fail(`${types.length} arguments for ${used} clauses`);
}

function interpolate(template: string, args: Value[]): string {
  return fill(template, args.map(typeOf), (verb, index, precision) =>
    clauses[verb]!.write(args[index]!, precision),
  );
}

export const interpolation: Overload[] = [
  overload('.format(string, list<dyn>): string', interpolate, onePass),
];

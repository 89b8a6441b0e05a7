// `'%s is %d'.format([...])`, as in version 2 of cel-go's string library.
import {compare} from '../compare.js';
import {cannotTell, fail} from '../failure.js';
import {spend, spendOnText} from '../limits.js';
import {formatDouble, formatFixed, quote} from '../text.js';
import {entriesOf, isMap, numberOf, toJson, typeOf, type Value} from '../values.js';
import {decodeText} from './conversions.js';
import {overload, type Overload} from './overload.js';
import {onePass} from './strings.js';
import {Duration, Timestamp} from './time.js';

function refuse(clause: string, value: Value): never {
  return fail(`error during formatting: ${clause} clause cannot be used on ${typeOf(value)}`);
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
  if (value instanceof Uint8Array) return decodeText(value);
  const type = typeOf(value);
  if (type === 'double') return formatDouble(Number(numberOf(value)));
  if (type === 'int' || type === 'uint') return String(BigInt(numberOf(value)!));
  const plain =
    ['string', 'bool', 'null_type', 'type'].includes(type) ||
    value instanceof Duration ||
    value instanceof Timestamp;
  return plain ? String(toJson(value)) : refuse('string', value);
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

function asWhole(clause: string, value: Value, radix: number): string {
  return ['int', 'uint'].includes(typeOf(value))
    ? BigInt(numberOf(value)!).toString(radix)
    : refuse(clause, value);
}

function asHex(value: Value): string {
  if (typeof value !== 'string' && !(value instanceof Uint8Array)) return asWhole('hex', value, 16);
  spendOnText(value.length);
  return Buffer.from(value).toString('hex');
}

/** The server writes these for an American reader: `1,234.50` and `1.234500 × 10⁰³`. */
function asDecimal(value: Value, verb: 'e' | 'f', precision: number): string {
  const special = typeof value === 'string' && ['NaN', 'Infinity', '-Infinity'].includes(value);
  if (!special && typeOf(value) !== 'double') refuse(verb === 'f' ? 'fixed-point' : 'scientific', value);
  const number = Number(special ? value : numberOf(value));
  if (!Number.isFinite(number)) return String(number).replace('Infinity', '∞');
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
  return `${mantissa}\u202f×\u202f10${exponent!.startsWith('-') ? '⁻' : ''}${raised}`.padStart(precision);
}

const clauses: Record<string, (value: Value, precision: number) => string> = {
  s: asText,
  d: value => asWhole('decimal', value, 10),
  b: value => asWhole('binary', typeof value === 'boolean' ? Number(value) : value, 2),
  o: value => asWhole('octal', value, 8),
  x: asHex,
  X: value => asHex(value).toUpperCase(),
  f: (value, precision) => asDecimal(value, 'f', precision),
  e: (value, precision) => asDecimal(value, 'e', precision),
};

function interpolate(template: string, args: Value[], everyArgument = false): string {
  let used = 0;
  const text = template.replace(
    /%%|%(?:\.(\d+))?(.?)/gs,
    (whole, precision: string | undefined, verb: string) => {
      if (whole === '%%') return '%';
      if (used >= args.length) fail(`index ${used} out of range`);
      const clause =
        clauses[verb] ??
        fail(
          verb
            ? `could not parse formatting clause: unrecognized formatting clause "${verb}"`
            : 'unexpected end of string',
        );
      return clause(args[used++]!, Number(precision ?? 6));
    },
  );
  return everyArgument && used < args.length ? fail(`${args.length} arguments for ${used} clauses`) : text;
}

export const interpolation: Overload[] = [
  overload('.format(string, list<dyn>): string', interpolate, {
    ...onePass,
    checkLiterals([template, args]) {
      if (typeof template === 'string' && Array.isArray(args)) interpolate(template, args, true);
    },
  }),
];

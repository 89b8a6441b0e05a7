import {formatQuantity, nanosPerUnit, parseQuantity} from '../../core/quantity.js';
import {order} from '../compare.js';
import {attempt, cannotTell, fail} from '../failure.js';
import {double, int, type Int, Opaque, type Value} from '../values.js';
import {overload, type Overload} from './overload.js';
import {onePass} from './strings.js';

const fits = (value: bigint): boolean => BigInt.asIntN(64, value) === value;

/**
 * The server holds a quantity as digits times a power of ten, in an int64 if it is short enough.
 * That shows: `1000m` and `1.0` equal `1`, but are no integers to it.
 */
class QuantityValue extends Opaque {
  readonly type = 'kubernetes.Quantity';
  constructor(
    readonly nanos: bigint,
    readonly scale: number,
    readonly short: boolean,
    readonly computed = false,
  ) {
    super();
  }
  get digits(): bigint {
    return this.nanos / 10n ** BigInt(this.scale + 9);
  }
  get integer(): Int | undefined {
    const units = this.nanos / nanosPerUnit;
    return this.short && this.scale >= 0 && fits(units) ? int(units) : undefined;
  }
  /** On the right of `==`, the server does not recognize the result of `add` or `sub` as a quantity. */
  override comparesWith(other: Value): boolean {
    return other instanceof QuantityValue ? !other.computed : super.comparesWith(other);
  }
  override equals(other: this): boolean {
    return !other.computed && this.nanos === other.nanos;
  }
  toJson(): string {
    return formatQuantity({nanos: this.nanos, format: 'DecimalSI'});
  }
}

const syntax = /^([+-]?)0*([1-9]\d*)?(?:\.(\d*))?([eEinumkKMGTP]*[+-]?\d*)$/;

function parse(text: string): QuantityValue {
  if (text.length > 100 || /[eE][+-]?\d{4}/.test(text)) cannotTell('a quantity this large is not supported');
  const [match, sign, whole = '0', fraction = '', suffix = ''] = syntax.exec(text) ?? [];
  if (!match)
    fail("quantities must match the regular expression '^([+-]?[0-9.]+)([eEinumkKMGTP]*[-+]?[0-9]*)$'");
  const parsed =
    (/^[+-]?\d/.test(suffix) ? undefined : parseQuantity(`${sign}${whole}.${fraction}${suffix}`)) ??
    fail("unable to parse quantity's suffix");

  if (parsed.format === 'BinarySI') {
    const short = fraction === '' && whole.length + 3 * ('KMGTPE'.indexOf(suffix[0]!) + 1) <= 14;
    const most = (2n ** 63n - 1n) * nanosPerUnit;
    if (parsed.nanos > most || parsed.nanos < -most)
      return new QuantityValue(sign === '-' ? -most : most, 0, false);
    return new QuantityValue(parsed.nanos, short ? 0 : -9, short);
  }
  const exponent =
    parsed.format === 'DecimalExponent'
      ? Number(suffix.slice(1))
      : suffix
        ? 'num kMGTPE'.indexOf(suffix) * 3 - 9
        : 0;
  const scale = exponent - fraction.length;
  const short = whole.length + fraction.length <= 18 && scale >= -9;
  return new QuantityValue(parsed.nanos, short ? scale : -9, short);
}

function add(a: QuantityValue, other: QuantityValue | Int, sign: bigint): QuantityValue {
  const b = other instanceof QuantityValue ? other : new QuantityValue(BigInt(other) * nanosPerUnit, 0, true);
  const nanos = a.nanos + sign * b.nanos;
  if (a.short && b.short && (a.nanos === 0n || b.nanos === 0n))
    return new QuantityValue(nanos, (b.nanos === 0n ? a : b).scale, true, true);
  const scale = Math.min(a.scale, b.scale);
  const short =
    a.short && b.short && [a.nanos, b.nanos, nanos].every(each => fits(each / 10n ** BigInt(scale + 9)));
  return new QuantityValue(nanos, scale, short, true);
}

const Q = 'kubernetes.Quantity';

export const quantity: Overload[] = [
  overload(`quantity(string): ${Q}`, parse, onePass),
  overload('isQuantity(string): bool', (text: string) => attempt(() => parse(text)) !== undefined, onePass),
  overload(`sign(${Q}): int`, ({nanos}: QuantityValue) => order(nanos, 0n)),
  overload(`.isGreaterThan(${Q}, ${Q}): bool`, (a: QuantityValue, b: QuantityValue) => a.nanos > b.nanos),
  overload(`.isLessThan(${Q}, ${Q}): bool`, (a: QuantityValue, b: QuantityValue) => a.nanos < b.nanos),
  overload(`.compareTo(${Q}, ${Q}): int`, (a: QuantityValue, b: QuantityValue) => order(a.nanos, b.nanos)),
  overload(`.asApproximateFloat(${Q}): double`, ({digits, scale}: QuantityValue) =>
    double(Number(digits) * Number(`1e${scale}`)),
  ),
  overload(`.isInteger(${Q}): bool`, ({integer}: QuantityValue) => integer !== undefined),
  overload(
    `.asInteger(${Q}): int`,
    ({integer}: QuantityValue) => integer ?? fail('cannot convert value to integer'),
  ),
  ...[Q, 'int'].flatMap(other => [
    overload(`.add(${Q}, ${other}): ${Q}`, (a: QuantityValue, b: QuantityValue | Int) => add(a, b, 1n)),
    overload(`.sub(${Q}, ${other}): ${Q}`, (a: QuantityValue, b: QuantityValue | Int) => add(a, b, -1n)),
  ]),
];

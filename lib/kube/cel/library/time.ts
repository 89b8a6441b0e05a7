import {memoize} from '../../../util/memoize.js';
import {order} from '../compare.js';
import {cannotTell, fail} from '../failure.js';
import {quote} from '../text.js';
import {Boxed, int, type Int} from '../values.js';
import {failToConvert} from './conversions.js';
import {overload, type Overload, withTraits} from './overload.js';

const millisecond = 1_000_000n;
const second = 1000n * millisecond;
const minute = 60n * second;
const hour = 60n * minute;
export const earliest = -62_135_596_800n * second;
const afterLatest = 253_402_300_800n * second;

export class Duration extends Boxed {
  readonly type = 'google.protobuf.Duration';
  constructor(readonly nanos: bigint) {
    super();
    int(nanos);
  }
  override compare(other: this): number {
    return order(this.nanos, other.nanos);
  }
  toJson(): string {
    const seconds = Number(this.nanos / second) + Number(this.nanos % second) / 1e9;
    return `${String(seconds).includes('e') ? seconds.toFixed(9).replace(/0+$/, '') : seconds}s`;
  }
}

export class Timestamp extends Boxed {
  readonly type = 'google.protobuf.Timestamp';
  /** `zone` is `Z` or an offset such as `+02:00`. It shows only when the timestamp is printed. */
  constructor(
    readonly nanos: bigint,
    readonly zone = 'Z',
  ) {
    super();
    if (nanos < earliest || nanos >= afterLatest) fail('timestamp overflow');
  }
  override compare(other: this): number {
    return order(this.nanos, other.nanos);
  }
  /** Whole units since 1970, rounded down. */
  count(unit: bigint): number {
    return Number((this.nanos - earliest) / unit + earliest / unit);
  }
  /** A date whose UTC fields show the clock in the zone. */
  clock(zone: string): Date {
    const millis = this.count(millisecond);
    return new Date(millis + offsetOf(zone, millis) * 1000);
  }
  toJson(): string {
    const fraction = `.${String((this.nanos - earliest) % second).padStart(9, '0')}`.replace(/\.?0*$/, '');
    return (
      this.clock(this.zone === 'Z' ? '' : this.zone)
        .toISOString()
        .slice(0, 19) +
      fraction +
      this.zone
    );
  }
}

const zoneFormat = memoize(timeZone => {
  try {
    return new Intl.DateTimeFormat('en-US', {timeZone, timeZoneName: 'longOffset'});
  } catch {
    return fail(`unknown time zone ${timeZone}`);
  }
});

/** Seconds east of UTC. */
function offsetOf(zone: string, millis: number): number {
  if (zone === '' || zone === 'UTC') return 0;
  if (zone === 'Local') cannotTell("the server's own time zone is not known");
  const offset = zone.includes(':') ? zone : zoneFormat(zone).format(millis).split('GMT')[1] || '0:0';
  const [, sign, hours, minutes, seconds = 0] =
    /^([+-]?)(\d+):(\d+)(?::(\d+))?$/.exec(offset) ?? fail(`invalid time zone ${quote(zone)}`);
  return (sign === '-' ? -1 : 1) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

/** Midnight UTC of a date such as `2026-01-31`, in milliseconds, if the calendar has that day. */
export function parseDate(text: string): number | undefined {
  const date = new Date(/^\d{4}-\d\d-\d\d$/.test(text) ? text : NaN);
  return date.getUTCDate() === Number(text.slice(8)) ? date.getTime() : undefined;
}

const timestampSyntax =
  /^(.{10})T([01]?\d|2[0-3]):([0-5]\d):([0-5]\d)(?:[.,](\d+))?(Z|[+-](?:[01]\d|2[0-4]):(?:[0-5]\d|60))$/;

function parseTimestamp(text: string): Timestamp {
  const [, date = '', hours, minutes, seconds, fraction = '', zone = 'Z'] = timestampSyntax.exec(text) ?? [];
  const midnight = parseDate(date) ?? failToConvert('google.protobuf.Timestamp');
  const offset = zone === 'Z' ? 0 : offsetOf(zone, 0);
  const whole = midnight / 1000 + Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds) - offset;
  return new Timestamp(
    BigInt(whole) * second + BigInt(fraction.slice(0, 9).padEnd(9, '0')),
    offset ? zone : 'Z',
  );
}

const units: Record<string, bigint> = {
  ns: 1n,
  us: 1000n,
  µs: 1000n,
  μs: 1000n,
  ms: millisecond,
  s: second,
  m: minute,
  h: hour,
};

function parseDuration(text: string): Duration {
  const invalid = (): never => failToConvert('google.protobuf.Duration');
  const body = text.replace(/^[+-]/, '');
  const part = /0*?(\d{0,19})(?:\.(\d{0,30})\d*)?(ns|[uµμm]s|s|m|h)/y;
  let nanos = 0n;
  while (body !== '0' && (part.lastIndex < body.length || body === '')) {
    const [, whole = '', fraction = '', unit = ''] = part.exec(body) ?? [];
    if (whole + fraction === '') invalid();
    nanos += (BigInt(whole + fraction) * units[unit]!) / 10n ** BigInt(fraction.length);
  }
  if (text.startsWith('-')) nanos = -nanos;
  return BigInt.asIntN(64, nanos) === nanos ? new Duration(nanos) : invalid();
}

const clockFields: Record<string, (date: Date) => number> = {
  getFullYear: date => date.getUTCFullYear(),
  getMonth: date => date.getUTCMonth(),
  getDayOfYear: date => (date.getTime() - new Date(date).setUTCMonth(0, 1)) / 86_400_000,
  getDayOfMonth: date => date.getUTCDate() - 1,
  getDate: date => date.getUTCDate(),
  getDayOfWeek: date => date.getUTCDay(),
  getHours: date => date.getUTCHours(),
  getMinutes: date => date.getUTCMinutes(),
  getSeconds: date => date.getUTCSeconds(),
  getMilliseconds: date => date.getUTCMilliseconds(),
};
const durationFields = {getHours: hour, getMinutes: minute, getSeconds: second, getMilliseconds: millisecond};

const later = (time: Timestamp, nanos: bigint): Timestamp => new Timestamp(time.nanos + nanos, time.zone);

export const time: Overload[] = [
  overload('duration(string): duration', parseDuration),
  overload('timestamp(string): timestamp', parseTimestamp),
  overload('timestamp(int): timestamp', (seconds: Int) => new Timestamp(BigInt(seconds) * second)),
  overload('int(duration): int', ({nanos}: Duration) => int(nanos)),
  overload('int(timestamp): int', (time: Timestamp) => time.count(second)),
  overload('string(duration): string', (span: Duration) => span.toJson()),
  overload('string(timestamp): string', (time: Timestamp) => time.toJson()),
  ...withTraits({shared: true}, [
    overload(
      '+(duration, duration): duration',
      (a: Duration, b: Duration) => new Duration(a.nanos + b.nanos),
    ),
    overload('+(timestamp, duration): timestamp', (a: Timestamp, b: Duration) => later(a, b.nanos)),
    overload('+(duration, timestamp): timestamp', (a: Duration, b: Timestamp) => later(b, a.nanos)),
    overload(
      '-(duration, duration): duration',
      (a: Duration, b: Duration) => new Duration(a.nanos - b.nanos),
    ),
    overload('-(timestamp, duration): timestamp', (a: Timestamp, b: Duration) => later(a, -b.nanos)),
    overload(
      '-(timestamp, timestamp): duration',
      (a: Timestamp, b: Timestamp) => new Duration(a.nanos - b.nanos),
    ),
  ]),
  ...Object.entries(clockFields).flatMap(([name, read]) => [
    overload(`.${name}(timestamp): int`, (time: Timestamp) => read(time.clock('UTC'))),
    overload(`.${name}(timestamp, string): int`, (time: Timestamp, zone: string) => read(time.clock(zone))),
  ]),
  ...Object.entries(durationFields).map(([name, unit]) =>
    overload(`.${name}(duration): int`, ({nanos}: Duration) => int(nanos / unit)),
  ),
];

import {isUtf8} from 'node:buffer';
import {cannotTell, fail} from '../failure.js';
import {scanCost, spendOnText} from '../limits.js';
import {formatDouble} from '../text.js';
import {double, int, type Int, numberOf, typeOf, TypeValue, Uint, type Value} from '../values.js';
import {overload, type Overload} from './overload.js';

const same = (value: Value): Value => value;
const scanning = {costIfResolved: ({length}: {length: number}) => scanCost(length)};

export function failToConvert(to: string): never {
  return fail(`type conversion error from 'string' to '${to}'`);
}

function parseWhole(text: string, to: 'int' | 'uint'): bigint {
  const [, sign, digits] = /^([+-]?)0*(\d{1,20})$/.exec(text) ?? [];
  if (!digits || (sign && to === 'uint')) failToConvert(to);
  const value = BigInt(sign + digits);
  return (to === 'int' ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value)) === value
    ? value
    : failToConvert(to);
}

function parseDouble(text: string): number {
  if (/^nan$/i.test(text)) return NaN;
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  if (/^[+-]?0x.*p/i.test(text)) cannotTell('double() of a hexadecimal number is not supported');
  const plain = text.replace(/(?<=\d)_(?=\d)/g, '');
  const value = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
  return Number.isFinite(value) ? value : failToConvert('double');
}

function parseBool(text: string): boolean {
  if (['1', 't', 'T', 'true', 'TRUE', 'True'].includes(text)) return true;
  return ['0', 'f', 'F', 'false', 'FALSE', 'False'].includes(text) ? false : failToConvert('bool');
}

export function decodeUtf8(bytes: Uint8Array): string {
  spendOnText(bytes.length);
  return isUtf8(bytes)
    ? Buffer.from(bytes).toString()
    : fail('invalid UTF-8 in bytes, cannot convert to string');
}

export const conversions: Overload[] = [
  ...['string', 'int', 'uint', 'double', 'bool', 'bytes', 'duration', 'timestamp'].map(each =>
    overload(`${each}(${each}): ${each}`, same),
  ),
  overload('dyn(A): dyn', same),
  overload('type(A): type', (value: Value) => new TypeValue(typeOf(value))),

  overload('int(string): int', (text: string) => int(parseWhole(text, 'int'))),
  overload('int(uint): int', ({value}: Uint) => int(value)),
  overload('int(double): int', (value: Value) => {
    const number = Number(numberOf(value));
    return Math.abs(number) < 2 ** 63 ? int(BigInt(Math.trunc(number))) : fail('integer overflow');
  }),

  overload('uint(string): uint', (text: string) => new Uint(parseWhole(text, 'uint'))),
  overload('uint(int): uint', (value: Int) => new Uint(BigInt(value))),
  overload('uint(double): uint', (value: Value) => {
    const number = Number(numberOf(value));
    return number >= 0 && number < 2 ** 64
      ? new Uint(BigInt(Math.trunc(number)))
      : fail('unsigned integer overflow');
  }),

  overload('double(string): double', (text: string) => double(parseDouble(text))),
  overload('double(int): double', (value: Int) => double(Number(value))),
  overload('double(uint): double', ({value}: Uint) => double(Number(value))),

  overload('string(int): string', (value: Int) => String(BigInt(value))),
  overload('string(uint): string', ({value}: Uint) => String(value)),
  overload('string(double): string', (value: Value) => formatDouble(Number(numberOf(value)))),
  overload('string(bool): string', String),
  overload('string(bytes): string', decodeUtf8, scanning),

  overload('bool(string): bool', parseBool),
  overload('bytes(string): bytes', (text: string) => (spendOnText(text.length), Buffer.from(text)), scanning),
];

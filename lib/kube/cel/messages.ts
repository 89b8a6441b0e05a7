// The literals of protobuf's well-known types, such as `google.protobuf.Int32Value{value: 1}`. The
// server accepts them, and each stands for a plain value.
import {fail} from './failure.js';
import {Duration, Timestamp} from './library/time.js';
import {parseTypes, type Type} from './static-types.js';
import {
  double,
  entriesOf,
  type Fields,
  type Int,
  isMap,
  KeyedMap,
  numberOf,
  toJson,
  typeOf,
  Uint,
  type Value,
} from './values.js';

type Message = {type: Type; fields: Record<string, string>; make: (fields: Fields) => Value};

function message(type: string, fields: Message['fields'], make: Message['make']): Message {
  const checked = (given: Fields): Value => {
    for (const [name, value] of Object.entries(given)) {
      const wanted = parseTypes(fields[name] ?? 'dyn')[0]!.name;
      if (wanted !== 'dyn' && typeOf(value!) !== wanted) fail(`field type conversion error for ${name}`);
    }
    return make(given);
  };
  return {type: parseTypes(type)[0]!, fields, make: checked};
}

function wrapper(type: string, zero: Value, narrow = (value: Value): Value => value): Message {
  const plain = message(type, {value: type}, ({value = zero}) => narrow(value));
  return {...plain, type: {...plain.type, nullable: true}};
}

function within(low: number, high: number): (value: Value) => Value {
  return value =>
    numberOf(value)! >= low && numberOf(value)! < high
      ? value
      : fail('field type conversion error: integer overflow');
}

/** As protobuf's JSON has it: every number is a double, and every key a string. */
function asJsonValue(value: Value): Value {
  if (Array.isArray(value)) return value.map(asJsonValue);
  if (isMap(value)) {
    const map = new KeyedMap();
    for (const [key, item] of entriesOf(value)) {
      map.set(
        typeof key === 'string' ? key : fail('unsupported type conversion of a key'),
        asJsonValue(item),
      );
    }
    return map;
  }
  const number = numberOf(value);
  if (number === undefined) return toJson(value);
  return typeOf(value) === 'double' || Number.isSafeInteger(Number(number))
    ? double(Number(number))
    : String(number);
}

const clock = {seconds: 'int', nanos: 'int'};
const nanosOf = ({seconds = 0, nanos = 0}: Fields): bigint =>
  BigInt(seconds as Int) * 1_000_000_000n + BigInt(nanos as Int);

const kinds = {
  null_value: 'dyn',
  number_value: 'double',
  string_value: 'string',
  bool_value: 'bool',
  struct_value: 'map<string, dyn>',
  list_value: 'list<dyn>',
};

export const messages = new Map(
  Object.entries({
    BoolValue: wrapper('bool', false),
    BytesValue: wrapper('bytes', new Uint8Array()),
    StringValue: wrapper('string', ''),
    DoubleValue: wrapper('double', double(0)),
    FloatValue: wrapper('double', double(0), value => double(Math.fround(Number(numberOf(value))))),
    Int64Value: wrapper('int', 0),
    Int32Value: wrapper('int', 0, within(-(2 ** 31), 2 ** 31)),
    UInt64Value: wrapper('uint', new Uint(0n)),
    UInt32Value: wrapper('uint', new Uint(0n), within(0, 2 ** 32)),
    Duration: message('duration', clock, fields => new Duration(nanosOf(fields))),
    Timestamp: message('timestamp', clock, fields => new Timestamp(nanosOf(fields))),
    ListValue: message('list<dyn>', {values: 'list<dyn>'}, ({values = []}) => asJsonValue(values)),
    Struct: message('map<string, dyn>', {fields: 'map<string, dyn>'}, ({fields = {}}) => asJsonValue(fields)),
    Value: message('dyn', kinds, ({null_value: _, ...rest}) =>
      asJsonValue(Object.values(rest).at(-1) ?? null),
    ),
  }).map(([name, each]) => [`google.protobuf.${name}`, each]),
);

import test from 'ava';
import {readSpecCases} from '../../../test/support/cel-spec.js';
import {asFailure} from './failure.js';
import {resetSteps} from './limits.js';
import {compileProgram} from './program.js';
import {createScope} from './scope.js';
import {showType} from './static-types.js';
import {
  double,
  entriesOf,
  int,
  isMap,
  KeyedMap,
  numberOf,
  toJson,
  typeOf,
  TypeValue,
  Uint,
} from './values.js';

function valueOf(message) {
  const [[kind, [content]]] = Object.entries(message);
  switch (kind) {
    case 'null_value':
      return null;
    case 'bool_value':
      return /^t/i.test(content);
    case 'int64_value':
      return int(BigInt(content));
    case 'uint64_value':
      return new Uint(BigInt(content));
    case 'double_value':
      return double(Number(content.replace(/inf(inity)?/i, 'Infinity')));
    case 'string_value':
      return String(content);
    case 'bytes_value':
      return content;
    case 'type_value':
      return new TypeValue(String(content));
    case 'list_value':
      return (content.values ?? []).map(valueOf);
    case 'map_value': {
      const map = new KeyedMap();
      for (const {key, value} of content.entries ?? []) map.set(valueOf(key[0]), valueOf(value[0]));
      return map;
    }
  }
  throw new Error(`unexpected ${kind}`);
}

/** Tells apart what CEL's own equality does not, such as 1 and 1.0. */
function spell(value) {
  if (Array.isArray(value)) return `[${value.map(spell)}]`;
  if (isMap(value)) return `{${entriesOf(value).map(spell).sort()}}`;
  return `${typeOf(value)} ${numberOf(value) ?? JSON.stringify(toJson(value))}`;
}

/** Runs the code despite type errors, since many cases are about what happens at run time. */
function run({expression, bindings = [], check_only: checkOnly}) {
  const {code, type} = compileProgram(expression);
  if (checkOnly) return showType(type);
  const inputs = Object.fromEntries(bindings.map(({key, value}) => [key[0], valueOf(value[0].value[0])]));
  try {
    resetSteps();
    return code ? spell(code.run({scope: createScope(inputs), slots: [], cost: 0})) : 'syntax error';
  } catch (thrown) {
    return asFailure(thrown).kind;
  }
}

function deduced({list_type: list, abstract_type: abstract, primitive}) {
  if (list) return `list(${deduced(list[0].elem_type[0])})`;
  if (abstract) return `optional(${deduced(abstract[0].parameter_types[0])})`;
  return primitive?.[0].toLowerCase().replace('64', '') ?? 'dyn';
}

function expected({value, typed_result: typed, eval_error: error, check_only: checkOnly}) {
  if (checkOnly) return deduced(typed[0].deduced_type[0]);
  const result = value?.[0] ?? typed?.[0].result[0];
  return error ? 'error' : spell(result ? valueOf(result) : true);
}

/** Where Kubernetes departs from the specification, we follow it. The cluster test puts these to the server. */
const departures = {
  'no quoted field names': /^fields\/quoted_map_fields\//,
  'repeated and double keys in a map literal': /\/(map_key_float|map_value_repeat_key\w*)$/,
  'optional field of a scalar': /\/(map_null_entry_no_such_key|map_present_key_invalid_field)$/,
  'older output of format':
    /^string_ext\/format\/.*(scientific|infinity|NaN support for decimal|(list|map) support|for (lists|maps))/,
  'no null in a list of optionals': /null_assignable_to_abstract_parameter_candidate$/,
  'search from beyond the end': /indexof_out_of_range$/,
};

const cases = readSpecCases();

(cases.length > 0 ? test : test.skip)('passes the conformance cases of cel-spec (needs CEL_SPEC_DIR)', t => {
  const counts = {};
  for (const each of cases) {
    let verdict = each.unreachable && `left out: ${each.unreachable}`;
    if (!verdict) {
      const [ours, wanted] = [run(each), expected(each)];
      const departure = Object.keys(departures).find(name => departures[name].test(each.id));
      if (!departure) t.is(ours, wanted, `${each.id}: ${each.expression}`);
      verdict = ours === wanted ? 'passed' : `as Kubernetes: ${departure}`;
    }
    counts[verdict] = (counts[verdict] ?? 0) + 1;
  }
  t.log(counts);
});

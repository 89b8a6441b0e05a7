import test from 'ava';
import {withSortedKeys} from './json.js';

test('sorts the keys at every depth, keeps the order of lists, and takes __proto__ for a key', t => {
  const value = JSON.parse('{"b":[{"z":null,"__proto__":{"y":1}},0],"a":"x"}');
  t.is(JSON.stringify(withSortedKeys(value)), '{"a":"x","b":[{"__proto__":{"y":1},"z":null},0]}');
});

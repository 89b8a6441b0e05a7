import test from 'ava';
import fc from 'fast-check';
import {joinLists, splitList} from './list-text.js';

test('joined lists hold the items of all, whatever their text', t => {
  const text = fc.string({
    unit: fc.constantFrom('"', '\\', '[', ']', '{', '}', ',', 'items', '"items":[', 'é'),
  });
  const item = fc.record(
    {items: fc.array(text), nested: fc.dictionary(text, fc.array(fc.record({text})))},
    {noNullPrototype: true},
  );
  const lists = fc.array(fc.array(item, {maxLength: 3}), {minLength: 1, maxLength: 4});
  fc.assert(
    fc.property(lists, fc.constantFrom('items', 'rows'), fc.constantFrom(0, 2), (all, key, indent) => {
      const envelope = {kind: 'items', columnDefinitions: [{name: 'rows'}]};
      const split = all.map(items =>
        splitList(JSON.stringify({...envelope, [key]: items, metadata: {}}, null, indent)),
      );
      t.deepEqual(
        split.map(({count}) => count),
        all.map(items => items.length),
      );
      const joined = JSON.parse(joinLists(split[0]!.envelope, {resourceVersion: '7'}, split).join(''));
      t.deepEqual(
        joined,
        JSON.parse(JSON.stringify({...envelope, metadata: {resourceVersion: '7'}, [key]: all.flat()})),
      );
    }),
    {seed: 16},
  );
});

test('a list of null is empty', t => {
  t.like(splitList('{"kind":"Table","rows":null}'), {count: 0, items: ''});
});

for (const text of ['', '<html>', '{"kind":"Status"}', '{"items":[{"a":1}', '{"items":[{"a":"', '[[]]']) {
  test(`${JSON.stringify(text)} is no list, and never an empty one`, t => {
    t.throws(() => splitList(text), {message: /not that of a Kubernetes API server/});
  });
}

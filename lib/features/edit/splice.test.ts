import test from 'ava';
import fc from 'fast-check';
import {parse, stringify} from 'yaml';
import {appendItem, removeField, setField} from './splice.js';

const at = (path: string, document = 0) => ({
  document,
  path: path.split('.').map(step => (/^\d+$/.test(step) ? Number(step) : step)),
});

// Each row is the text before and after `spec.a.b` is set. Removing it again must give the first back.
const reversible = {
  'a block mapping': [
    'spec:\n  x: 1 # why\n\n# next\nz: 2\n',
    'spec:\n  x: 1 # why\n  a:\n    b: true\n\n# next\nz: 2\n',
  ],
  'an indent of four': ['spec:\n    x: 1\n', 'spec:\n    x: 1\n    a:\n        b: true\n'],
  CRLF: ['spec:\r\n  x: 1\r\n', 'spec:\r\n  x: 1\r\n  a:\r\n    b: true\r\n'],
  'no last line end': ['spec:\n  x: 1', 'spec:\n  x: 1\n  a:\n    b: true'],
  'a list at the end': [
    'spec:\n  x:\n  - k: 1\n    l: 2\n',
    'spec:\n  x:\n  - k: 1\n    l: 2\n  a:\n    b: true\n',
  ],
  'a block scalar at the end': [
    'spec:\n  x: |\n    one\n    # two\nz: 1\n',
    'spec:\n  x: |\n    one\n    # two\n  a:\n    b: true\nz: 1\n',
  ],
  'an empty value at the end': [
    'spec:\n  x: # none\nz: 1\n',
    'spec:\n  x: # none\n  a:\n    b: true\nz: 1\n',
  ],
  'flow style': ['spec: { x: 1 } # why\n', 'spec: { x: 1, a: {b: true} } # why\n'],
  'an empty flow mapping': ['spec: {}\n', 'spec: {a: {b: true}}\n'],
  'flow style with a last comma': [
    'spec: {\n  x: 1, # why\n  }\n',
    'spec: {\n  x: 1, # why\n  a: {\n    b: true\n  },\n  }\n',
  ],
  'JSON on one line': ['{"spec":{"x":1}}', '{"spec":{"x":1, "a": {"b": true}}}'],
  'JSON with tabs': [
    '{\n\t"spec": {\n\t\t"x": 1\n\t}\n}\n',
    '{\n\t"spec": {\n\t\t"x": 1,\n\t\t"a": {\n\t\t\t"b": true\n\t\t}\n\t}\n}\n',
  ],
};

for (const [name, [before, after]] of Object.entries(reversible)) {
  test(`sets and removes a field in ${name}`, t => {
    t.is(setField(before, at('spec.a.b'), true), after);
    t.is(removeField(after, at('spec.a.b'), {prune: true}), before);
  });
}

test('fills a key that has no value', t => {
  t.is(setField('a: # none\nz: 1\n', at('a.b'), 'true'), 'a: # none\n  b: "true"\nz: 1\n');
  t.is(setField('a: null\n', at('a.b'), 'x'), 'a:\n  b: x\n');
  t.is(setField('{"a": null}', at('a.b'), 'x'), '{"a": {"b": "x"}}');
});

test('replaces a value in the quotes that it had', t => {
  t.is(setField("a:   'x' # why\n", at('a'), 'x,y'), "a:   'x,y' # why\n");
  t.is(setField('a: no # why\n', at('a'), true), 'a: true # why\n');
  t.is(setField('a: >-\n  x,\n  y\nz: 1\n', at('a'), 'x, y, z'), 'a: "x, y, z"\nz: 1\n');
});

test('quotes what kubectl would read as a boolean or a number', t => {
  t.is(setField('z: 1\n', at('on'), '010'), 'z: 1\n"on": "010"\n');
});

test('edits one item of a list in one document', t => {
  const text = 'a: 1\n---\nitems:\n- a: 1\n- a: 2\n  c: 3\n...\n';
  t.is(setField(text, at('items.0.b', 1), true), text.replace('- a: 1\n', '- a: 1\n  b: true\n'));
  t.is(removeField(text, at('items.1.a', 1)), text.replace('- a: 2', '-'));
});

test('keeps the comments around a removed field', t => {
  t.is(
    removeField('a:\n  # above\n  b: 1 # beside\n  c: 2\n', at('a.b')),
    'a:\n  # above\n  # beside\n  c: 2\n',
  );
  t.is(removeField('a: {b: 1, c: 2}\n', at('a.b')), 'a: {c: 2}\n');
});

test('appends to block and flow lists', t => {
  t.is(appendItem('r:\n- a.yaml # one\nz: 1\n', at('r'), 'b.yaml'), 'r:\n- a.yaml # one\n- b.yaml\nz: 1\n');
  t.is(appendItem('r:\n  - a.yaml\n', at('r'), 'b.yaml'), 'r:\n  - a.yaml\n  - b.yaml\n');
  t.is(appendItem('r: [a.yaml]\n', at('r'), 'b.yaml'), 'r: [a.yaml, b.yaml]\n');
});

test('refuses to write through an alias', t => {
  t.throws(() => setField('x: &x {k: 1}\na: *x\n', at('a.b'), true), {message: /^a is not written out/});
});

test('in any layout an edit changes that field alone', t => {
  const key = fc.constantFrom('k', 'l', 'm', 'a b', 'x/y');
  const leaf = fc.oneof(
    fc.string(),
    fc.constantFrom('one\ntwo\n', 'kept\n\n\n', null, 1),
    fc.array(fc.string(), {maxLength: 2}),
  );
  const mapping = fc.dictionary(key, fc.oneof(leaf, fc.dictionary(key, leaf)));
  const printers = fc.constantFrom(
    (value: unknown) => stringify(value),
    (value: unknown) => stringify(value, {indent: 4, indentSeq: false}).replaceAll('\n', '\r\n'),
    (value: unknown) => stringify(value, {collectionStyle: 'flow'}),
    (value: unknown) => JSON.stringify(value),
    (value: unknown) => JSON.stringify(value, null, 2),
  );
  const property = fc.property(mapping, printers, fc.string(), key, (spec, print, value, gone) => {
    const text = print({spec: {first: 1, ...spec}, z: 1});
    const before = parse(text);
    t.deepEqual(
      parse(setField(text, at('spec.a.b'), value)),
      {spec: {...before.spec, a: {b: value}}, z: 1},
      text,
    );
    delete before.spec[gone];
    t.deepEqual(parse(removeField(text, {document: 0, path: ['spec', gone]})), before, text);
  });
  fc.assert(property, {seed: 1, numRuns: 400});
});

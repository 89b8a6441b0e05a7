import test from 'ava';
import fc from 'fast-check';
import {stringify} from 'yaml';
import {parseYaml} from './yaml.js';

// test/cluster/reading.test.ts holds many more values against kubectl itself.
const values: [name: string, text: string, value: unknown][] = [
  ['booleans', '[yes, No, on, OFF, y, yEs]', [true, false, true, false, true, 'yEs']],
  ['numbers', '[010, 1_000, 0x1f, 08, 1e3]', [8, 1000, 31, 8, 1000]],
  ['dates and times', '[2024-01-01, 12:30]', ['2024-01-01', '12:30']],
  ['a quoted value that is indented less than its key', 'a:\n  b: "x\ny"\n  c: 1', {a: {b: 'x y', c: 1}}],
  [
    'merge keys',
    'a: &a {x: 1, z: 1}\nb: {<<: [*a, {x: 3, w: 3}], z: 2}',
    {a: {x: 1, z: 1}, b: {x: 1, z: 2, w: 3}},
  ],
  ['a key that JavaScript treats specially', '__proto__: {a: 1}', JSON.parse('{"__proto__": {"a": 1}}')],
];

for (const [name, text, value] of values) {
  test(`reads ${name}`, t => {
    const {documents, diagnostics} = parseYaml(text, 'a.yaml');
    t.deepEqual([documents.map(document => document.value), diagnostics], [[value], []]);
  });
}

test('reads JSON objects that follow one another', t => {
  const {documents} = parseYaml('{"a": "}{\\""}\n{\n\t"b": {}\n}', 'a.json');
  t.deepEqual(
    documents.map(({value}) => value),
    [{a: '}{"'}, {b: {}}],
  );
  t.deepEqual({...documents[1].locate(['b'])}, {file: 'a.json', line: 3, column: 2});
});

test('stops after a hundred errors', t => {
  t.is(parseYaml('a: [\n---\n'.repeat(1000), 'a.yaml').diagnostics.length, 100);
});

test('an alias is a copy', t => {
  const {a, b} = parseYaml('a: &a [1]\nb: *a', 'a.yaml').documents[0].value as any;
  t.not(a, b);
});

const laughs = Array.from({length: 30}, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}, *a${n}]`).join(
  '\n',
);

const refusals: [name: string, text: string, code: string, words: string, line?: number][] = [
  ['a tab', 'a:\n\tb: 1', 'yaml-syntax', 'tab', 2],
  ['no-break spaces', 'a:\n\u00a0\u00a0b: 1', 'yaml-syntax', 'no-break', 2],
  ['a no-break space after a colon', 'a: 1\nb:\u00a02\nc: 3', 'yaml-syntax', 'no-break', 2],
  ['a Markdown fence', '```yaml\na: 1\n```', 'yaml-syntax', 'Markdown', 1],
  ['a duplicate key', 'x: 1\n---\na: 1\nb: 2\na: 3', 'duplicate-key', '"a"', 5],
  [
    'a merge conflict',
    'a: 1\n<<<<<<< HEAD\nb: 1\n=======\nb: 2\n>>>>>>> main',
    'yaml-syntax',
    'merge conflict',
    2,
  ],
  ['a template', 'a: 1\nname: {{ .Values.name }}', 'template', 'helm template', 2],
  ['a backslash in double quotes', 'a: "x\\.y"', 'yaml-syntax', 'single quotes', 1],
  ['an unquoted wildcard', 'a: *.example.com', 'yaml-syntax', 'quote', 1],
  [
    'a merge that overrides a key above it',
    'a: &a {x: 1}\nb:\n  x: 2\n  <<: *a',
    'ambiguous-merge',
    'first key',
    3,
  ],
  ['a number that would lose digits', 'a: 9007199254740993', 'bad-number', 'quote', 1],
  ['deep nesting', '['.repeat(100_000), 'too-deep', '100', 1],
  ['millions of values', `[${'1,'.repeat(5_000_001)}]`, 'too-large', '5 million', 1],
  ['an alias inside its anchor', 'a: &a [*a]', 'too-deep', 'alias', 1],
  ['aliases that multiply', `a0: &a0 x\n${laughs}`, 'too-many-aliases', 'aliases'],
  [
    'aliases of a long text',
    `a: &a ${'x'.repeat(100_000)}\nb: [${'*a,'.repeat(1000)}]`,
    'too-many-aliases',
    'aliases',
    2,
  ],
];

for (const [name, text, code, words, line] of refusals) {
  test(`refuses ${name}`, t => {
    const {diagnostics} = parseYaml(text, 'a.yaml');
    t.deepEqual(
      diagnostics.map(diagnostic => diagnostic.code),
      [code],
    );
    t.true(`${diagnostics[0].message} ${diagnostics[0].fix}`.includes(words), JSON.stringify(diagnostics));
    if (line) t.is(diagnostics[0].at.line, line);
  });
}

test('locates a field, or its nearest ancestor', t => {
  const text =
    '# one\r\n---\r\na: &a\r\n  # two\r\n  b:\r\n  -\r\n  - {c, d: 1}\r\n  e:\r\n  f: |\r\n    g: 1\r\n"h": *a\r\n';
  const {locate} = parseYaml(text, 'a.yaml').documents[0];
  const at = (...path: (string | number)[]) => `${locate(path).line}:${locate(path).column}`;
  t.deepEqual(
    [
      at(),
      at('a', 'b'),
      at('a', 'b', 1),
      at('a', 'b', 1, 'd'),
      at('a', 'f'),
      at('a', 'f', 'g'),
      at('h'),
      at('h', 'e'),
    ],
    ['3:1', '5:3', '7:5', '7:9', '9:3', '9:3', '11:1', '8:3'],
  );
});

test('any text comes through any style of writing', t => {
  const text = fc.string({
    unit: fc.oneof(
      fc.constantFrom(...' :#-\'"\n\\{[*&!|>%@y1.'),
      fc.string({unit: 'grapheme', minLength: 1, maxLength: 1}),
    ),
  });
  const style = fc.record({
    defaultStringType: fc.constantFrom('QUOTE_DOUBLE', 'QUOTE_SINGLE'),
    collectionStyle: fc.constantFrom('block', 'flow'),
    indent: fc.integer({min: 2, max: 6}),
  });
  const property = fc.property(fc.array(text), style, (items, options) => {
    const value = {items, nested: items.map(item => ({name: item}))};
    const {documents} = parseYaml(stringify(value, options as object), 'a.yaml');
    return JSON.stringify(documents[0]?.value) === JSON.stringify(value);
  });
  t.notThrows(() => fc.assert(property, {seed: 1, numRuns: 300}));
});

test('no text crashes the reader, or the search for a position', t => {
  const pieces = [
    'a',
    ': ',
    '- ',
    '? ',
    '\n',
    '\n  ',
    '&a ',
    '*a',
    '<<: ',
    '!!int ',
    '!x ',
    '---\n',
    '|',
    ...'[]{},"\'#\t\0',
  ];
  const property = fc.property(fc.string({unit: fc.constantFrom(...pieces), maxLength: 16}), text => {
    const {documents, diagnostics} = parseYaml(text, 'a.yaml');
    return [...documents.map(({locate}) => locate(['a', 0])), ...diagnostics.map(({at}) => at)].every(
      ({line, column}) => line >= 1 && column >= 1,
    );
  });
  t.notThrows(() => fc.assert(property, {seed: 1, numRuns: 5000}));
});

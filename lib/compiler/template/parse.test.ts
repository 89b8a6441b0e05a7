import test from 'ava';
import fc from 'fast-check';
import {readFileSync} from 'node:fs';
import {templateData} from '../../../test/support/template-random.js';
import {generateDocuments} from './documents.js';
import {TemplateError} from './errors.js';
import {functions} from './functions.js';
import {parseTemplate} from './parse.js';

const refusals: [template: string, column: number, said: RegExp][] = [
  ['{{ if false }}{{ now }}{{ end }}', 18, /function now can give another result each time/],
  ['{{ genCA "a" 1 }}', 4, /function genCA can give another result/],
  ['{{ env "HOME" }}', 4, /function env can give another result/],
  ['{{ .a | kebabcase }}', 9, /Capsule's function kebabcase is not supported/],
  ['{{ include "a" . }}', 4, /include is Helm's/],
  ['{{ .a | qoute }}', 9, /no function "qoute".*did you mean quote\?/],
  ['{{ constructor }}', 4, /no function "constructor"/],
  ['{{ tenant.name }}', 4, /write \{\{ .tenant.metadata.name/],
  ['{{ define "a" }}{{ end }}', 1, /\{\{ define \}\} is not supported/],
  ['{{ template "a" }}', 1, /\{\{ template \}\} is not supported/],
  ['{{ block "a" . }}{{ end }}', 1, /\{\{ block \}\} is not supported/],
  ['{{ printf "%.2f" .a }}', 4, /printf does not support "%.2f"/],
  ['{{ printf "50%" }}', 4, /printf does not support "%".*%% for a percent sign/],
  ['{{ indent .n "a" }}', 4, /indent needs its count written/],
  ['{{ .a | replace "b" }}', 9, /replace takes 3 arguments, and is given 2/],
  ['{{ eq .a }}', 4, /eq takes at least 2 arguments/],
  ['{{ .a "b" }}', 7, /only a function takes arguments/],
  ['{{ .a | .b }}', 9, /has ".b" where it needs a function/],
  ['{{ (.a }}', 8, /has "}}" where it needs \)/],
  ['{{ }}', 4, /where it needs a value/],
  ['{{ 2.0 }}', 4, /"2.0" is not supported as a number/],
  ['{{ 010 }}', 4, /"010" is not supported as a number/],
  ['{{-.a}}', 3, /trim with a space/],
  ["{{ 'a' }}", 4, /double quotes/],
  ['{{ "a\\.b" }}', 6, /escape "\\." is not supported.*backticks/],
  ['{{ "\\xff" }}', 5, /escape "\\xff"/],
  ['{{ "a }}', 4, /string is not closed/],
  ['{{ .labels.my-key }}', 14, /read such a key with index/],
  ['{{ if .a == 1 }}{{ end }}', 10, /compare with eq/],
  ['a {{ .b', 3, /\{\{ is not closed/],
  ['{{/* a }}', 1, /comment is not closed/],
  ['{{ with .a }}', 1, /this with has no end/],
  ['a{{ else }}', 2, /belongs to no if/],
  ['{{ continue }}', 1, /outside a range/],
  ['{{ if .a }}{{ $x := 1 }}{{ end }}{{ $x }}', 37, /variable \$x is not declared/],
  ['{{ print ($x := 1) }}', 11, /cannot be declared here/],
];

for (const [template, column, said] of refusals) {
  test(`refuses ${template}`, t => {
    const error = t.throws(() => parseTemplate(`first\n${template}`), {instanceOf: TemplateError});
    t.like(error, {code: 'template-unsupported', line: 2, column});
    t.regex(`${error.message}; ${error.fix}`, said);
  });
}

test('refuses deep nesting and a huge template', t => {
  const parentheses = (depth: number) => `{{ ${'('.repeat(depth)}1${')'.repeat(depth)} }}`;
  const blocks = (depth: number) => '{{ if 1 }}'.repeat(depth) + '{{ end }}'.repeat(depth);
  for (const nested of [parentheses, blocks]) {
    t.notThrows(() => parseTemplate(nested(100)));
    for (const depth of [101, 20_000])
      t.throws(() => parseTemplate(nested(depth)), {code: 'template-limit', message: /more than 100 deep/});
  }
  t.throws(() => parseTemplate('x'.repeat(2 ** 21 + 1)), {code: 'template-limit'});
});

test('takes long chains, which are not nesting', t => {
  const chains = [
    `{{ if 0 }}${'{{ else if 0 }}'.repeat(20_000)}{{ else }}1{{ end }}`,
    `{{ 1${' | or 0'.repeat(20_000)} }}`,
    `{{ or${' 0'.repeat(150_000)} 1 }}`,
    `{{ "${'\\\\'.repeat(1_000_000)}" | empty | or 1 }}`,
  ];
  for (const text of chains)
    t.deepEqual(generateDocuments(parseTemplate(text), {}, {missingKey: 'zero'}), [1]);
});

test('random text gives documents or an error with a place in it', t => {
  const parts = [
    ...'{{ {{ {{- }} }} -}} . .name .tags $ $x := = , | ( ) " ` \\ "a" 1 -1 nil /* */ : # - é 😀'.split(' '),
    ...['if', 'else', 'end', 'range', 'with', 'break', ' ', ' ', ' ', '\n', '{{ end }}'],
  ];
  const part = fc.oneof(
    {weight: 6, arbitrary: fc.constantFrom(...parts)},
    fc.constantFrom(...functions.keys()).map(name => `${name} `),
    fc.string({unit: 'binary', maxLength: 2}),
  );
  const outcomes = new Set<string>();
  for (const [index, chosen] of fc.sample(fc.array(part), {seed: 1, numRuns: 5000}).entries()) {
    const text = index % 2 === 0 ? chosen.join('') : `{{ ${chosen.join(' ')} }}`;
    try {
      generateDocuments(parseTemplate(text), templateData, {missingKey: 'zero'});
      outcomes.add('documents');
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      t.true(error.column >= 1 && error.column <= text.split('\n')[error.line - 1].length + 1, text);
      outcomes.add(error.code);
    }
  }
  t.deepEqual([...outcomes].sort(), ['documents', 'template-unsupported', 'template-value']);
});

test('the manual lists exactly the functions that there are', t => {
  const table = readFileSync('docs/templates.md', 'utf8').split('| For | Functions |')[1].split('\n\n')[0];
  t.deepEqual([...table.matchAll(/`(\w+)`/g)].map(([, name]) => name).sort(), [...functions.keys()].sort());
});

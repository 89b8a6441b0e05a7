import test from 'ava';
import fc from 'fast-check';
import {awkwardSamples} from '../../../test/support/awkward-text.js';
import {randomValues} from '../../../test/support/template-random.js';
import {plainValue} from '../source/scalars.js';
import {parseYaml} from '../source/yaml.js';
import {generateDocuments} from './documents.js';
import {TemplateError} from './errors.js';
import {executeTemplate} from './execute.js';
import {parseTemplate, type Template} from './parse.js';

const options = {missingKey: 'zero'} as const;
const generate = (text: string, v?: unknown) => generateDocuments(parseTemplate(text), {v}, options);

/** The documents, or the error. */
function attempt(template: Template, data: object): unknown[] | TemplateError {
  try {
    return generateDocuments(template, data, options);
  } catch (error) {
    if (error instanceof TemplateError) return error;
    throw error;
  }
}

const hostile = [
  ...[
    'x\nkind: ClusterRoleBinding',
    'x\n---\nkind: Secret',
    'x\rkind: y',
    'a: b',
    '[1]',
    '{a: 1}',
    '*a',
    '&a b',
  ],
  ...[
    'x # y',
    'x", b: "y',
    "x', b: 'y",
    'a, b',
    '- a',
    '!!binary eA==',
    '|',
    '<<',
    '"x"',
    'a\\nb',
    'x"\nb: "y',
  ],
];

const accepted: [name: string, template: string, value: unknown, documents: unknown[]][] = [
  ['a word', 'a: {{ .v }}', 'oidc:devs', [{a: 'oidc:devs'}]],
  ['a sentence', 'a: {{ .v }}', "Alice's team, (EU) no. 1", [{a: "Alice's team, (EU) no. 1"}]],
  ['a string that YAML reads as a number', 'a: {{ .v }}\nb: "{{ .v }}"', '3', [{a: 3, b: '3'}]],
  ['a string that YAML reads as a boolean', '{{ .v }}: {{ .v }}', 'yes', [{true: true}]],
  ['two words that make a number', 'a: 1{{ .v }}\nb: "1{{ .v }}"', 'e3', [{a: 1000, b: '1e3'}]],
  ['a signed number', 'a: {{ .v }}', '+1.5', [{a: 1.5}]],
  ['an empty value', 'a: {{ .v }}\nb: "{{ .v }}"\nc: x{{ .v }}\n{{ .v }}\n', '', [{a: null, b: '', c: 'x'}]],
  ['a missing value', 'a: {{ .v }}', undefined, [{a: '<no value>'}]],
  ['structure in a constant', 'a: {{ .v | default "[1]" }}', '', [{a: [1]}]],
  ['structure in a format', '{{ printf "%s: [%q]" "a" .v }}', 'b: c', [{a: ['b: c']}]],
  ['structure in a separator', 'a: [{{ join ", " .v }}]', ['b', 'c d'], [{a: ['b', 'c d']}]],
  [
    'structure kept in a variable',
    '{{ $x := toYaml .v | trim }}a:{{ nindent 2 $x }}',
    {b: '#'},
    [{a: {b: '#'}}],
  ],
  ['JSON inside quotes', "a: '{{ toJson .v }}'", {b: 'c "d"'}, [{a: '{"b":"c \\"d\\""}'}]],
  ['JSON as a string', 'a: {{ toJson .v | quote }}', {b: "'"}, [{a: '{"b":"\'"}'}]],
  [
    'YAML in a block',
    'a: |{{ toYaml .v | nindent 2 }}',
    {b: 'c: d', e: 'f\ng'},
    [{a: "b: 'c: d'\ne: |-\n    f\n    g\n"}],
  ],
  [
    'lines in a block',
    'a: |\n{{ indent 2 .v }}\nb: 1',
    'k: v\n---\n # c\n',
    [{a: 'k: v\n---\n # c\n', b: 1}],
  ],
  ['lines in a folded block', 'a: >-{{ nindent 2 .v }}', 'k: v\nw', [{a: 'k: v w'}]],
  ['any one line in a block', 'a: |\n  x={{ .v }}\n', '"a": [b] # c', [{a: 'x="a": [b] # c\n'}]],
  ['a value in a comment', 'a: 1 # {{ .v }}', 'b: c', [{a: 1}]],
  ['a value that looks like a stand-in', 'a: Zq0q0z\nb: {{ .v }}', 'Zq1q0z!', [{a: 'Zq0q0z', b: 'Zq1q0z!'}]],
  ['anchors', 'a: &x {b: {{ .v }} }\nc: *x', 'd', [{a: {b: 'd'}, c: {b: 'd'}}]],
  ['a tag', 'a: !!binary {{ .v }}', 'eHl6', [{a: 'xyz'}]],
  ['a key over a merged one', '<<: {b: 1}\n{{ .v }}: 2', 'b', [{b: 2}]],
  [
    'documents, without the empty ones',
    '{{ range .v }}\n---\na: {{ . }}\n---\n{{ end }}',
    [1, 2],
    [{a: 1}, {a: 2}],
  ],
  [
    'JSON objects in a row',
    '{{ range .v }}{{ toJson . }}\n{{ end }}',
    [{a: '}{'}, {b: 2}],
    [{a: '}{'}, {b: 2}],
  ],
  ['no output', '{{ if .v }}a: 1{{ end }}', false, []],
];

for (const [name, template, value, documents] of accepted)
  test(`reads ${name}`, t => t.deepEqual(generate(template, value), documents));

const refused: [name: string, template: string, value: unknown][] = [
  ['a field', 'a: {{ .v }}', 'x\nkind: ClusterRoleBinding'],
  ['a list that is printed', 'a: {{ .v }}', ['b']],
  ['an indented map', 'a:{{ .v | nindent 2 }}', 'b: c'],
  ['a line break that indent keeps', 'a: {{ .v | indent 0 }}: c', 'x\nb'],
  ['a way out of a block', 'a:\n  b: |\n    {{ .v }}', 'x\n  c: d'],
  ['a way out of the quotes around JSON', "- ['{{ toJson .v }}']", "', '"],
  ['quotes that do not start the scalar', '- x{{ quote .v }}', 'a: b'],
  ['a format from the data', 'a: {{ printf .v 1 }}', '[%d]'],
  ['what replace makes of a value', 'a: {{ replace "x" "[1]" .v }}', 'x'],
  ['an item of a joined list', 'a: [{{ join "," .v }}]', ['b', 'c,d']],
  ['an empty value that makes a map', '- image:{{ .v }}', ''],
  ['a merge key', '{{ .v }}: {b: c}', '<<'],
  ['an alias', 'a: &x 1\nb: *{{ .v }}', 'x'],
];

for (const [name, template, value] of refused) {
  test(`refuses ${name}`, t => {
    const error = t.throws(() => generate(template, value), {
      instanceOf: TemplateError,
      code: 'template-value',
    });
    t.regex(error.fix, /quote or toJson/);
  });
}

test('names the value that is at fault, and does not show it', t => {
  const template = 'a: {{ index .v 0 }}\nb: {{ index .v 1 }}\nc:  {{ index .v 2 }}\nd: {{ index .v 0 }}';
  const error = t.throws(() => generate(template, ['x!', 'y!', 'secret: z']));
  t.like(error, {line: 3, column: 5});
  t.notRegex(error.message, /secret/);
});

test("leads from YAML that is not valid to the template's line", t => {
  const template = '{{ range 3 }}\n# {{ $.v }}\n{{ end }}\na: 1\n{{ "b" }}: 2\na: 3';
  for (const value of ['word', 'not a word!'])
    t.like(
      t.throws(() => generate(template, value)),
      {line: 6, column: 1, message: `in the template's output, the key "a" appears twice`},
    );
  t.throws(() => generate('a: 1\n{{ .v }}: 2', 'a'), {message: /"a" appears twice/});
  t.throws(() => generate('{{ .v }}: 1\n{{ .v }}: 2', 'a!'), {message: /"a!" appears twice/});
});

test('has the limit on aliases that files have', t => {
  const template =
    'a0: &a0 [x]\n{{ range $i, $n := .v }}a{{ $n }}: &a{{ $n }} [*a{{ $i }}, *a{{ $i }}]\n{{ end }}';
  const levels = Array.from({length: 40}, (_, index) => index + 1);
  t.throws(() => generate(template, levels), {code: 'template-limit', message: /aliases/});
});

test('wherever a string is printed, it is text or an error', t => {
  const places: [template: string, expected: (scalar: any) => unknown][] = [
    ['a: {{ .v }}\nz: 1', a => ({a, z: 1})],
    ['- {{ .v }}\n- z', a => [a, 'z']],
    ['{a: {{ .v }}, z: 1}', a => ({a, z: 1})],
    ['{a: "{{ .v }}", z: 1}', a => ({a, z: 1})],
    ["['{{ .v }}', z]", a => [a, 'z']],
    ['a: |-\n  {{ .v }}\nz: 1', a => ({a, z: 1})],
    ['{{ .v }}: {z: 1}', a => ({[a]: {z: 1}})],
    ['a: {{ printf "%s" .v | trimPrefix "~~" }}', a => ({a})],
  ];
  for (const [text, expected] of places) {
    const template = parseTemplate(text);
    for (const v of [...hostile, ...awkwardSamples(300)]) {
      const result = attempt(template, {v});
      if (result instanceof TemplateError) t.is(result.code, 'template-value');
      else
        t.true(
          [v, plainValue(v)].some(scalar => JSON.stringify([expected(scalar)]) === JSON.stringify(result)),
          JSON.stringify([text, v, result]),
        );
    }
  }
});

test('quote and toJson carry any value', t => {
  for (const v of [...hostile, ...awkwardSamples(300)])
    t.deepEqual(generate('a: {{ quote .v }}', v), [{a: v}]);
  // A key that starts with a no-break space is refused, as it is in a file.
  for (const v of JSON.parse(JSON.stringify(randomValues(300)).replaceAll('"\u00a0', '"_\u00a0')))
    t.deepEqual(generate('a: {{ toJson .v }}', v), [{a: v}]);
});

test('toYaml carries a value that would be structure, as a key too', t => {
  for (const text of hostile.filter(text => text !== '<<')) {
    const v = {list: [text, {b: text}], [text.replace(/[\r\n]/g, ' ')]: 1};
    t.deepEqual(generate('a:\n  {{- toYaml .v | nindent 2 }}\nz: 1', v), [{a: v, z: 1}]);
  }
});

test('runs that share an outline give what reading each output gives', t => {
  const word = fc.constantFrom(...'a b e3 1 0x tr ue no ull x:y /p a_b 1.5 __proto__ 2.'.split(' '), 'a b');
  const texts = [
    '{{ .a }}: {{ .b }}{{ .c }}\n{{ .b }}: ["{{ .a }}{{ .c }}", n{{ .c }}]',
    'a: |\n  {{ .a }}\n  {{ .b }}\n---\n<<: { {{ .a }}: 1}\n{{ .c }}: 1{{ .b }}',
  ];
  for (const template of texts.map(parseTemplate)) {
    for (const data of fc.sample(fc.record({a: word, b: word, c: word}), {seed: 1, numRuns: 500})) {
      const {documents, diagnostics} = parseYaml(executeTemplate(template, data, options), '');
      const result = attempt(template, data);
      if (diagnostics.length > 0) t.true(result instanceof TemplateError);
      else
        t.deepEqual(
          result,
          documents.map(({value}) => value),
        );
    }
  }
});

test('each run gives objects of its own', t => {
  const template = parseTemplate('a: {b: [c]}');
  const [first, second] = [1, 2].map(() => generateDocuments(template, {}, options)[0] as any);
  t.not(first.a.b, second.a.b);
});

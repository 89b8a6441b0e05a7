// Seeded random Go templates, and the data that they read. testdata/templates holds what Go prints for them.
import fc from 'fast-check';
import {awkwardSamples, awkwardText} from './awkward-text.js';

export const templateData = {
  name: 'solar',
  words: ' Wind Farm é😀 ',
  lines: 'one\n  two\n\nthree\n',
  odd: 'a: "b" # <c> & \\ \t\u007f',
  blank: '',
  count: 3,
  zero: 0,
  ratio: 0.25,
  tiny: 0.00001,
  huge: 1500000.5,
  on: true,
  off: false,
  none: null,
  tags: ['web', 'db', 'cache'],
  mixed: [1, 'two', null, true, 2.5],
  nothing: [],
  bare: {},
  labels: {env: 'prod', 'example.com/team': 'wind', a10: 'x', a2: 'y', B: '3'},
  owners: [
    {kind: 'User', name: 'alice', roles: ['admin', 'view']},
    {kind: 'Group', name: 'oidc:devs', roles: []},
  ],
  deep: {a: {b: {c: 'found', d: null}}, list: [[1, 2], [], [{k: 'v\nw', l: [{m: {n: 1}}]}]]},
};

// In a form, §S stands for a string, §I for a whole number, §B for a boolean, §L for a list, §M for a map, §A for
// any value, §T for a template and §R for the body of a range.
const forms: Record<string, {leaves: string[]; nodes: string[]}> = {
  S: {
    leaves: [
      ...['$.name', '$.words', '$.lines', '$.odd', '$.blank', '$.labels.env', '$.deep.a.b.c', '$s'],
      ...['"a"', '"so"', '""', '" "', '"x\\ty\\n"', '`r"\\n`', '"\\u00e9}}"'],
    ],
    nodes: [
      ...['(upper §S)', '(§S | lower)', '(trim §S)', '(replace §S §S §S)', '(trimPrefix §S §S)'],
      ...[
        '(§S | trimSuffix §S)',
        '(quote §A)',
        '(quote §A §A)',
        '(toJson §A)',
        '(toYaml §A)',
        '(§A | toYAML)',
      ],
      ...['(§S | indent 2)', '(nindent 3 §S)', '(b64enc §S)', '(join §S $.tags)', '(join "," $.mixed)'],
      ...['(print §A §A §A)', '(toString §A)', '(default §S §S)', '(or §S §S)', '(and §S §S)'],
      ...['(printf "%s-%d" §S §I)', '(printf "%v|%q|%t%%" §A §S §B)', '(printf "%-7s|%04d|%5v" §S §I §I)'],
      ...['(deterministicUUID §S §S)', '(index $.labels "example.com/team")', '(index $.owners 1).name'],
    ],
  },
  I: {leaves: ['0', '1', '2', '-7', '$.count', '$.zero'], nodes: ['(len §S)', '(len §L)', '(§M | len)']},
  B: {
    leaves: ['true', 'false', '$.on', '$.off'],
    nodes: [
      ...['(not §A)', '(empty §A)', '(eq §S §S §S)', '(eq §I §I)', '(ne §B §B)', '(eq §A nil)', '(lt §S §S)'],
      ...['(le §I §I)', '(gt §I §I)', '(ge §S §S)', '(contains §S §S)', '(hasPrefix §S §S)'],
      ...['(hasSuffix §S §S)', '(hasKey §M "env")', '(§M | hasKey §S)', '(and §B §B)', '(§B | or §B)'],
    ],
  },
  L: {
    leaves: ['$.tags', '$.mixed', '$.nothing', '$.owners', '$.deep.list', 'list'],
    nodes: ['(list §A §A)', '(default §L §L)', '(index $.owners 0 "roles")'],
  },
  M: {
    leaves: ['$.labels', '$.bare', '$.deep', '$.deep.a', 'dict'],
    nodes: ['(dict §S §A "k" §A)', '(dict §S)'],
  },
  A: {
    leaves: ['.', '$v', '$.none', '$.absent', '$.ratio', '$.tiny', '$.huge', '1.5', '$.name', '$.count'],
    nodes: [
      ...['§S', '§S', '§I', '§B', '§L', '§M', '(or §A §A)', '(and §A §A §A)', '(§A | default §A)'],
      ...['(index §M §S)', '(dig "a" "b" §A §M)', '(dig "a.b.d" §A §M)', '(or §M $.deep).a'],
    ],
  },
  T: {
    leaves: ['x', ' y \n', '\n', '{{/* c */}}', ' {{- /* c */ -}} ', '{{ $v }}', '{{.}}', '{ }', '{{ $s }}'],
    nodes: [
      ...[
        '{{ §A }}',
        '{{§S}}',
        '{{ §S }}',
        ' \n{{- §A -}}\t\n',
        '§T§T',
        '§T {{- §S }} §T',
        '{{ §S }}§T{{ §B }}',
      ],
      ...['{{ if §A }}§T{{ end }}', '{{ if §B }}§T{{ else if §A }}§T{{ else }}§T{{ end }}'],
      ...['{{ with §A }}§T{{ else }}§T{{ end }}', '{{ with $v := §A -}} §T {{- else with §A }}§T{{ end }}'],
      ...['{{ range §L }}§R{{ else }}§T{{ end }}', '{{ range $k, $v := §M }}{{ $k }}=§R;{{ end }}'],
      ...['{{ range $i, $v := §L }}{{ $i }}§R{{ end }}', '{{ range $v = §L }}§R{{ end }}{{ $v }}'],
      ...['{{ range §I }}§R{{ end }}', '{{ $v := §A }}§T', '{{ $s = §S }}§T', '{{ $v = §A }}§T'],
    ],
  },
  R: {
    leaves: ['{{ . }},', '{{ $v }} '],
    nodes: [
      ...['§T', '§T§R', '{{ if §B }}{{ break }}{{ end }}§R', '§T{{ if §A }}{{ continue }}{{ end }}§R'],
      '{{ range §L }}§R{{ else }}{{ break }}{{ end }}§R',
    ],
  },
};

/** Now and then one of these stands where it may not fit. */
const strays = ['.name', '.kind', '$.absent.below', '$.none.below', '($.absent).below', 'nil', '$.tags', '7'];

function generate(type: string, depth: number, next: () => number): string {
  const pick = (choices: string[]) => choices[next() % choices.length];
  const isValue = !'TR'.includes(type);
  if (isValue && next() % 60 === 0) return pick(strays);
  if (depth <= 0 || (depth < 4 && next() % 5 === 0)) return pick(forms[type].leaves);
  return pick(forms[type].nodes).replace(/§([A-Z])/g, (_, hole) => generate(hole, depth - 1, next));
}

export function randomTemplates(count: number, seed = 1) {
  const dice = fc.array(fc.noBias(fc.nat()), {minLength: 200, maxLength: 200});
  return fc.sample(dice, {seed, numRuns: count}).map((rolls, index) => {
    let turn = 0;
    const body = generate('T', 4, () => rolls[turn++ % rolls.length]);
    const missingKey = (['zero', 'invalid', 'error'] as const)[index % 3];
    return {template: `{{$s := "s"}}{{$v := 1}}${body}`, missingKey};
  });
}

/** Values whose quoting, escaping or order is easy to get wrong. */
export function randomValues(count: number, seed = 1): unknown[] {
  const key = fc.oneof(awkwardText, fc.stringMatching(/^[aB0019._-]{1,4}$/), fc.constant('k'.repeat(129)));
  const {value} = fc.letrec(tie => ({
    value: fc.oneof(
      {maxDepth: 3},
      fc.oneof(awkwardText, awkwardText, fc.constantFrom(null, true, -3, 0.5, 1e-7, 12345678)),
      fc.array(tie('value'), {maxLength: 3}),
      fc.dictionary(key, tie('value'), {maxKeys: 4}),
    ),
  }));
  return [
    ...awkwardSamples(0).filter(text => text.length < 100),
    ...fc.sample(value, {seed, numRuns: count}),
  ];
}

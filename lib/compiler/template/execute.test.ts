import test from 'ava';
import {readFileSync} from 'node:fs';
import {randomTemplates, randomValues, templateData} from '../../../test/support/template-random.js';
import {TemplateError, Unavailable} from './errors.js';
import {executeTemplate} from './execute.js';
import {functions} from './functions.js';
import {parseTemplate} from './parse.js';

const run = (text: string, data: unknown = templateData, options = {}) =>
  executeTemplate(parseTemplate(text), data, {missingKey: 'zero', ...options});

const recorded = (name: string) =>
  readFileSync(`testdata/templates/${name}.jsonl`, 'utf8')
    .trimEnd()
    .split('\n')
    .map(line => JSON.parse(line));

/** The output, or null and the message of the refusal. */
function attempt(...call: Parameters<typeof run>): [string | null, string] {
  try {
    return [run(...call), ''];
  } catch (error) {
    if (error instanceof TemplateError) return [null, error.message];
    throw error;
  }
}

test('prints what Go prints, and fails where Go fails', t => {
  for (const {template, missingKey, output} of recorded('written'))
    t.is(attempt(template, templateData, {missingKey})[0], output, `${template} with ${missingKey}`);
});

test('every function has a recorded output', t => {
  const words = new Set(recorded('written').flatMap(({template, output}) => output && template.split(/\W/)));
  const inRandom = new Set(
    recorded('random').flatMap(({template, output}) => output && template.split(/\W/)),
  );
  t.deepEqual(
    [...functions.keys()].filter(name => !words.has(name) && !inRandom.has(name)),
    [],
  );
});

test('agrees with Go on random templates, but for arguments that do not fit', t => {
  const cases = recorded('random');
  t.deepEqual(
    cases.map(({template, missingKey}) => ({template, missingKey})),
    randomTemplates(600),
  );
  const counts = {same: 0, bothFail: 0, refused: 0};
  for (const {template, missingKey, output} of cases) {
    const [printed, message] = attempt(template, templateData, {missingKey});
    const refused = printed === null && output !== null;
    if (refused) t.regex(message, /^\w+ needs .*, and is given|^nil can only be/, template);
    else t.is(printed, output, template);
    counts[refused ? 'refused' : output === null ? 'bothFail' : 'same']++;
  }
  t.deepEqual(counts, {same: 521, bothFail: 76, refused: 3});
});

test('writes awkward values as Go does', t => {
  const cases = recorded('values');
  t.is(JSON.stringify(cases.map(({value}) => value)), JSON.stringify(randomValues(300)));
  for (const {value, ...outputs} of cases) {
    for (const [name, output] of Object.entries(outputs)) {
      const [printed, message] = attempt(`{{ ${name} .value }}`, {value});
      if (printed === null) t.regex(message, /^toYaml does not support (the line break|a Unicode line)/);
      else t.is(printed, output as string, `${name} of ${JSON.stringify(value)}`);
    }
  }
});

const doubling = (step: string, last = '') =>
  `{{ $x := "ab" }}{{ range 150 }}{{ $x = ${step} }}{{ end }}${last}`;
const long = '{{ $x := printf "%9999s" "" }}';

const refusals: [template: string, code: string, message: RegExp][] = [
  ['{{ upper .count }}', 'value', /upper needs a string, and is given a whole number/],
  ['{{ hasKey .absent "a" }}', 'value', /hasKey needs a map, and is given a missing value/],
  ['{{ join "," .owners }}', 'value', /join needs strings, numbers or booleans, and is given a map/],
  ['{{ index .name 0 }}', 'value', /index needs a map or a list/],
  ['{{ .absent.below }}', 'value', /".absent.below" looks for the key "below" in a missing value/],
  ['{{ printf "%d" .name }}', 'unsupported', /printf needs a whole number for %d/],
  ['{{ printf "%s %s" .name }}', 'unsupported', /format for 2 values, and is given 1/],
  ['{{ printf "%9v" .tags }}', 'unsupported', /%9v for a list/],
  ['{{ printf (print "%" "x") 1 }}', 'unsupported', /"%x"/],
  ['{{ join "," (list .tiny) }}', 'unsupported', /the number 0.00001/],
  ['{{ lower "İ" }}', 'unsupported', /case of "İ"/],
  ['{{ range 1000 }}{{ range 1000 }}{{ end }}{{ end }}', 'limit', /more than 200,000 steps/],
  ['{{ range 9007199254740991 }}{{ end }}', 'limit', /steps/],
  [`${long}{{ range 9000 }}{{ $y := upper $x }}{{ end }}`, 'limit', /steps/],
  [`{{ range 9000 }}${'x'.repeat(300)}{{ end }}`, 'limit', /output is longer than 2,097,152/],
  [doubling('print $x $x'), 'limit', /steps|longer/],
  [doubling('b64enc $x'), 'limit', /steps/],
  [doubling('quote $x'), 'limit', /longer/],
  [`${long}{{ replace "" $x $x }}`, 'limit', /longer/],
  ['{{ indent 9007199254740991 "a" }}', 'limit', /longer/],
  ...['print', 'toJson', 'toYaml'].flatMap((name): [string, string, RegExp][] => [
    [doubling('list $x', `{{ ${name} $x }}`), 'limit', /nest more than 100 deep/],
    [doubling('list $x $x', `{{ ${name} $x }}`).replace('150', '60'), 'limit', /steps|longer/],
  ]),
];

for (const [template, code, message] of refusals) {
  test(`refuses to run ${template.slice(0, 110)}`, t => {
    t.throws(() => run(template), {instanceOf: TemplateError, code: `template-${code}`, message});
  });
}

test('refuses a number whose digits are lost', t => {
  for (const template of ['{{ . }}', '{{ toJson . }}', '{{ toYaml . }}'])
    t.throws(() => run(template, 1e21), {code: 'template-unsupported', message: /too large/});
});

test('runs a loop over 5,000 namespaces within the limits', t => {
  const names = Array.from({length: 5000}, (_, index) => ({name: `solar-${index}`}));
  t.is(run('{{ range . }}- {{ .name | upper | quote }}\n{{ end }}', names).split('\n').length, 5001);
});

test('says where a run fails', t => {
  t.like(
    t.throws(() =>
      run('a\n{{ if .on }}\n  {{ print 1 .labels.tier }}{{ end }}', templateData, {missingKey: 'error'}),
    ),
    {line: 3, column: 14, message: '".labels.tier" reads nothing: there is no key "tier"'},
  );
});

test('tells of each place that prints <no value>, once', t => {
  const places: number[][] = [];
  const onMissing = (...place: number[]) => places.push(place);
  run('{{ .absent | default 1 }}\n {{ range 3 }}{{ $.absent }}{{ end }}', templateData, {onMissing});
  t.deepEqual(places, [[2, 15]]);
});

test('refuses what only a cluster knows', t => {
  const uid = new Unavailable('no uid', 'leave it out');
  const data = {shown: {a: 1, uid}, hidden: Object.defineProperty({a: 1}, 'uid', {value: uid}), list: [uid]};
  const direct = ['.M.uid', '.M.uid.message', 'index .M "uid"', 'dig "uid" 1 .M', 'hasKey .M "uid"'];
  const whole = ['.M', 'toJson .M', 'toYaml .M', 'quote .M', 'len .M', 'range .M }}{{ end'];
  const on = (map: string, action: string) => () => run(`{{ ${action.replace('M', map)} }}`, data);
  for (const action of [...direct, ...whole])
    t.like(t.throws(on('shown', action)), {code: 'template-value', message: 'no uid', fix: 'leave it out'});
  for (const action of direct) t.throws(on('hidden', action), {message: 'no uid'});
  for (const action of whole) t.notThrows(on('hidden', action));
  for (const action of [...whole.filter(action => action !== 'len .M'), 'index .M 0', 'join "" .M'])
    t.throws(on('list', action), {message: 'no uid'});
  t.is(run('{{ with .shown }}{{ .a }}{{ end }}', data), '1');
});

test('lists the keys of a map only when the template does', t => {
  let listed = 0;
  const labels = new Proxy({env: 'prod'}, {ownKeys: target => (listed++, Reflect.ownKeys(target))});
  const reads = '{{ $l := .labels }}{{ $l.env }}{{ index $l "a" }}{{ dig "env" 1 $l }}{{ hasKey $l "b" }}';
  t.is(run(reads, {labels}), 'prod<no value>prodfalse');
  t.is(listed, 0);
  run('{{ range .labels }}{{ end }}', {labels});
  t.is(listed, 1);
});

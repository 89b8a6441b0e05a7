import test from 'ava';
import {compiled, namespace, tenant} from '../../../../test/support/repository.js';

const data = {host: 'Harbor', hosts: ['a', 'b'], tiny: 0.00001, braces: '{{ now }}', odd: 'x"\naction: deny'};
const nowhere = {namespaceSelector: {matchLabels: {env: 'none'}}};

function solar(exact: string, rule = {}) {
  const enforce = {
    action: 'allow',
    metadata: [{kinds: ['Pod'], annotations: {a: {values: [{exact: [exact]}]}}}],
  };
  return tenant('solar', ['solar-dev', 'solar-prod'], {data, rules: [{...rule, enforce}]});
}

async function outcome(document: object) {
  const result: any = await compiled(document, namespace('solar-dev', {env: 'dev'}));
  const errors = result.diagnostics.filter(({severity}: any) => severity === 'error');
  const rules = result.output?.model.tenants[0]?.namespaces.map(({rules}: any) => rules[0]?.rule);
  return {
    errors,
    rules,
    values: rules?.map((rule: any) => rule?.enforce.metadata[0].annotations.a.values[0].exact[0]),
  };
}

const expansions: [name: string, template: string, dev: string, prod?: string][] = [
  ['a pipeline', '{{ .tenant.spec.data.host | lower }}', 'harbor'],
  ['a default', '{{ index .namespace.metadata.labels "env" | default "other" }}', 'dev', 'other'],
  ['a condition', '{{ if hasSuffix "-prod" .namespace.metadata.name }}a{{ else }}b{{ end }}', 'b', 'a'],
  ['a loop', '{{ range .tenant.spec.data.hosts }}{{ . }};{{ end }}', 'a;b;'],
  [
    'a number as JSON has it',
    '{{ (.tenant.spec.data.tiny) }} {{ .tenant.spec.data.tiny }}',
    '0.00001 0.00001',
  ],
  ['a value into one string', '{{ print .tenant.spec.data.odd }}', data.odd],
  ['a value only once', '{{ print .tenant.spec.data.braces }}', '{{ now }}'],
  ['a plain read of a list by a string', '{{ index .tenant.spec.data.hosts "1" }}', 'b'],
  ['a plain read that trims a no-break space', '{{ .tenant.metadata.name -}}\u00a0x', 'solarx'],
];

for (const [name, template, dev, prod = dev] of expansions) {
  test(`expands ${name}`, async t => {
    const {errors, values} = await outcome(solar(template));
    t.deepEqual(errors, []);
    t.deepEqual(values, [dev, prod]);
  });
}

const refusals: [template: string, code: string, message: RegExp][] = [
  ['{{ .tenant.metadata.uid }}', 'value', /only a cluster knows .tenant.metadata.uid/],
  ['{{ .tenant.status.message }}', 'value', /only a cluster knows .tenant.status/],
  ['{{ dig "status" "size" 0 .tenant }}', 'value', /only a cluster knows .tenant.status/],
  ['{{ .tenant.spec.data.port }}', 'value', /there is no key "port" \(column 4 of the template\)$/],
  [
    '{{ index .namespace.metadata.labels "env" }}',
    'value',
    /prints a missing value .*namespace "solar-prod"/,
  ],
  ['{{ .tenant.spec.data.hosts }}', 'value', /prints a list/],
  ['a\n{{ uuidv4 }}', 'unsupported', /function uuidv4 .*\(line 2, column 4 of the template\)/],
  ['{{ range 999999 }}{{ end }}', 'limit', /steps/],
];

for (const [template, code, message] of refusals) {
  test(`refuses ${JSON.stringify(template)}, once`, async t => {
    const {errors} = await outcome(solar(template));
    t.like(errors, [{code: `template-${code}`}]);
    t.is(errors.length, 1);
    t.regex(errors[0].message, message);
  });
}

test('refuses the uid of a Tenant that was exported from a cluster', async t => {
  const document = solar('{{ .tenant.metadata.uid | upper }}');
  const {errors} = await outcome({...document, metadata: {...document.metadata, uid: 'abc'}});
  t.regex(errors[0].message, /only a cluster knows .tenant.metadata.uid/);
});

test('expands an audience', async t => {
  const audience = [{kind: 'Group', name: '{{ printf "%s-devs" .namespace.metadata.name }}'}];
  const {rules} = await outcome(solar('a', {audience}));
  t.deepEqual(rules[0].audience, [{kind: 'Group', name: 'solar-dev-devs'}]);
});

test('a rule that selects nothing is checked for its functions, and not for its values', async t => {
  t.like((await outcome(solar('{{ now }}', nowhere))).errors, [{code: 'template-unsupported'}]);
  t.deepEqual((await outcome(solar('{{ .tenant.spec.data.port | upper }}', nowhere))).errors, []);
});

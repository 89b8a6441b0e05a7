import test from 'ava';
import fc from 'fast-check';
import {capsule, folderWith} from '../../../../test/support/cli.js';
import {recorded, withTenants} from '../../../../test/support/denials.js';
import {readDenials} from './read.js';

const explain = (stdin: string | Buffer, ...args: string[]) =>
  capsule(['explain-deny', '--local', ...args], {stdin});
const gist = (text: string) =>
  readDenials(text)
    .map(({finding: {stage, value, by}}) => [stage, value ?? by?.name].join(' ').trim())
    .sort();

const image = 'validating-policy harbor/customer/app:1';
const recordings: Record<string, string[]> = {
  'kubectl-run': ['validating-policy nginx'],
  'kubectl-apply': [image, 'validating-policy nginx'],
  'kubectl-patch': ['validating-policy NodePort'],
  'kubectl-service': ['validating-policy NodePort'],
  'kubectl-warning': [image],
  'kubectl-guard': ['validating-policy system:serviceaccount:wind-dev:default'],
  'kubectl-foreign': ['validating-policy pinned'],
  'kubectl-quota': ['quota capsule-solar-0'],
  'kubectl-limit-range': ['limit-range'],
  'kubectl-pod-security': ['pod-security', 'pod-security'],
  'kubectl-rbac': ['rbac'],
  'kubectl-rbac-cluster': ['rbac'],
  'kubectl-escalation': ['escalation'],
  events: [image, 'validating-policy pinned'],
  describe: [image],
  'deployment-yaml': [image],
  helm: ['quota capsule-solar-0', 'validating-policy nginx'],
  argocd: ['quota capsule-solar-0', 'validating-policy nginx'],
  'capsule-denied': ['webhook evil.example/harbor/customer.io/app'],
  'capsule-unmatched': ['webhook nginx'],
  'capsule-service': ['webhook NodePort'],
  'capsule-namespace': ['webhook namespaces.validating.projectcapsule.dev'],
  'webhook-down': ['webhook'],
};

const atColumn = (text: string, width: number) => text.replace(new RegExp(`.{${width}}(?=.)`, 'g'), '$&\n');
const atSpaces = (text: string, width: number) =>
  text.replace(new RegExp(`(?=.{${width + 1}})(.{1,${width}}) `, 'g'), '$1\n');
const damages: Record<string, (text: string) => string> = {
  'wrapped at column 80': text => atColumn(text, 80),
  'wrapped at column 133, without trailing blanks': text => atColumn(text, 133).replace(/ +$/gm, ''),
  'wrapped at spaces': text => atSpaces(text, 100),
  'coloured, with CRLF': text => text.replace(/\S+/g, '\u001b[31;1m$&\u001b[0m').replaceAll('\n', '\r\n'),
};

for (const [name, expected] of Object.entries(recordings)) {
  test(`reads ${name}, however a terminal has left it`, t => {
    const text = recorded(name);
    t.deepEqual(gist(text), expected);
    for (const [how, damage] of Object.entries(damages)) {
      // Lines that YAML has folded are not wrapped a second time.
      if (name !== 'deployment-yaml' || !how.startsWith('wrapped'))
        t.deepEqual(gist(damage(text)), expected, how);
    }
  });
}

test('a wrapped error says what the whole one does, at any width', t => {
  for (const name of ['kubectl-run', 'kubectl-quota', 'kubectl-rbac', 'capsule-denied']) {
    const text = recorded(name);
    for (let width = 40; width <= 200; width++)
      t.deepEqual(readDenials(atColumn(text, width)), readDenials(text), `${name} ${width}`);
  }
});

test('reads an event as JSON', t => {
  t.like(readDenials(recorded('events-json')), [
    {subject: {kind: 'Pod'}, finding: {stage: 'validating-policy'}},
  ]);
});

test('takes UTF-16 and an argument as it takes UTF-8', async t => {
  const text = recorded('kubectl-quota');
  const plain = await explain(text);
  t.like(plain, {code: 1, stderr: ''});
  t.regex(plain.stdout, /it needs requests.cpu=6, but this namespace has 4/);
  const wide = Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  t.deepEqual(await explain(wide), plain);
  t.deepEqual(await explain(Buffer.from(wide).swap16()), plain);
  t.deepEqual(await explain('', text), plain);
});

test('with a repository alone, it shows the rules, their line and a tried fix', async t => {
  const {stdout} = await explain(recorded('kubectl-apply'), ...withTenants);
  t.regex(
    stdout,
    /you can: copy the image to harbor\/nginx,[^]*containers\[1\][^]*matches later, and decides[^]*solar\.yaml:16\n/,
  );
  t.regex(stdout, /this is for solar-test/);
  t.regex(
    (await explain(recorded('kubectl-run'), ...withTenants, '-n', 'wind-dev')).stdout,
    /could not bring about the same refusal in wind-dev/,
  );
});

test("holds Capsule's refusal against the rules as Capsule reads them", async t => {
  const images = (action: string, exp: string) => ({enforce: {action, workloads: {registries: [{exp}]}}});
  const tenant = {
    apiVersion: 'capsule.clastix.io/v1beta2',
    kind: 'Tenant',
    metadata: {name: 'oil', annotations: {'capsule-gitops/namespaces': 'oil-dev'}},
    spec: {rules: [images('allow', 'harbor/.*'), images('deny', String.raw`customer\.io/.*`)]},
  };
  const {stdout} = await explain(
    recorded('capsule-denied'),
    '--tenants',
    folderWith({'oil.json': tenant}),
    '-n',
    'oil-dev',
    '-o',
    'json',
  );
  // Our own policies would not let the first rule match in the middle of the image.
  t.like(JSON.parse(stdout).results[0].reasons[0], {
    rules: [{effect: 'overridden'}, {effect: 'decides'}],
    rule: {field: 'rules[1]'},
  });
});

test('goes on without a cluster, and says so', async t => {
  const env = {KUBECONFIG: `${folderWith({config: '{}'})}/config`, KUBERNETES_SERVICE_HOST: undefined};
  const {code, stdout} = await capsule(['explain-deny'], {stdin: recorded('kubectl-run'), env});
  t.is(code, 1);
  t.regex(stdout, /decided by: rules\[0\] of Tenant solar[^]*Could not read: the cluster/);
});

test("withholds what may quote a Secret's values", async t => {
  const asSecret = (name: string) => recorded(name).replace(/pods "\w+"/, 'secrets "db"');
  const annotation = 'metadata.annotations["kubectl.kubernetes.io/last-applied-configuration"] "hunter22"';
  for (const text of [
    asSecret('kubectl-foreign').replace('pinned by', 'hunter22'),
    asSecret('kubectl-run').replace('spec.containers[0].image "nginx"', annotation),
  ]) {
    const {code, stdout} = await explain(text, '-o', 'json');
    t.is(code, 1);
    t.deepEqual(
      [text, stdout].map(each => each.includes('hunter22')),
      [true, false],
    );
  }
});

test('a webhook that is down has denied nothing', async t => {
  const {code, stdout} = await explain(recorded('webhook-down'));
  t.is(code, 2);
  t.regex(stdout, /this is no denial/);
});

const pieces = Object.keys(recordings).map(recorded);
const spliced = fc
  .array(
    fc.tuple(
      fc.constantFrom(...pieces),
      fc.nat(600),
      fc.nat(600),
      fc.oneof(
        fc.constant(''),
        fc.string({unit: 'binary', maxLength: 5}),
        fc.constantFrom('"', '\\', '[', '\n', '\u001b[2J', '__proto__'),
      ),
    ),
    {minLength: 1, maxLength: 4},
  )
  .map(parts =>
    parts
      .map(
        ([text, from, length, noise]) =>
          text.slice(0, from) + noise + text.slice(from + (length % 3 ? 0 : length)),
      )
      .join(''),
  );

test('no text crashes the reader', t => {
  fc.assert(
    fc.property(fc.oneof(spliced, fc.string({unit: 'binary'})), text => Array.isArray(readDenials(text))),
    {seed: 5, numRuns: 2000},
  );
  t.pass();
});

test('no text crashes the command, or reaches the terminal as a control character', async t => {
  const property = fc.asyncProperty(spliced, fc.nat(5), async (text, turn) => {
    const {stdout, stderr} = await explain(text, ...(turn === 0 ? withTenants : []));
    return !stderr.includes('internal error') && !/[^\P{Cc}\n]/u.test(stdout + stderr);
  });
  await t.notThrowsAsync(fc.assert(property, {seed: 5, numRuns: 150}));
});

const mistakes: [string[], string, RegExp][] = [
  [[], '', /pipe with 2>&1/],
  [[], 'pod/api created', /found no refusal/],
  [[], 'apiVersion: v1\nkind: Pod\n', /add -f -/],
  [[], 'x'.repeat(5 * 2 ** 20), /larger than 4 MiB/],
  [['pod.yaml'], '', /write -f pod.yaml/],
  [['crate', 'pods'], '', /did you mean "create"/],
  [['create'], '', /create what/],
  [['deploy'], '', /which Deployment/],
  [['pod/api'], '', /a Pod makes no Pods/],
  [['-f', '-', 'deploy/api'], '', /two questions/],
  [['deploy/api'], '', /--local applies only to an error/],
];
for (const [args, stdin, words] of mistakes) {
  test(`cannot tell, and says ${words.source}`, async t => {
    const result = await explain(stdin, ...args);
    t.like(result, {code: 2, stdout: ''});
    t.regex(result.stderr, words);
  });
}

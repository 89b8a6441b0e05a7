// Follows each fix as a user would: in the manifest, by the path that it names.
import test from 'ava';
import fc from 'fast-check';
import {capsule, folderWith} from '../../../../test/support/cli.js';
import {listOf} from '../../../../test/support/differential.js';
import {tenant} from '../../../../test/support/repository.js';
import {withChanges} from './verify-fix.js';

const tenants = folderWith({
  'lab.json': tenant('lab', ['lab'], {
    namespaceOptions: {additionalMetadata: {labels: {'pod-security.kubernetes.io/enforce': 'restricted'}}},
    containerRegistries: {allowed: ['registry.example.com']},
    imagePullPolicies: ['IfNotPresent'],
    storageClasses: {allowed: ['fast']},
    limitRanges: {items: [{limits: [{type: 'Container', default: {memory: '512Mi'}, max: {memory: '2Gi'}}]}]},
    resourceQuotas: {items: [{hard: {'requests.cpu': '4', 'requests.storage': '10Gi'}}]},
    rules: [
      {enforce: {action: 'allow', metadata: [{kinds: ['Pod'], labels: {app: {values: [{exact: ['web']}]}}}]}},
    ],
  }),
});

const maybe = <T>(...values: T[]) => fc.constantFrom<T | undefined>(undefined, ...values);
const container = (name: string) =>
  fc.record({
    name: fc.constant(name),
    image: fc.constantFrom('registry.example.com/web:1', 'quay.io/acme/web:1', 'redis:7'),
    imagePullPolicy: maybe('Always'),
    resources: fc.record({
      requests: fc.record({cpu: maybe('500m', '3', '6'), memory: maybe('1Gi')}),
      limits: maybe({memory: '4Gi'}),
    }),
    securityContext: maybe<object>({privileged: true}, {runAsUser: 0}, {capabilities: {add: ['NET_ADMIN']}}),
  });
const template = fc.record({
  metadata: fc.record({labels: fc.record({app: fc.constantFrom('web', 'shop')})}),
  spec: fc.record({
    hostPID: maybe(true),
    containers: fc.tuple(container('a'), fc.option(container('b'))).map(each => each.filter(Boolean)),
    initContainers: fc.option(fc.tuple(container('init')), {nil: undefined, freq: 2}),
  }),
});
const claim = fc.record({
  storageClassName: fc.constantFrom('fast', 'slow'),
  resources: fc.constantFrom('1Gi', '20Gi').map(storage => ({requests: {storage}})),
});

const manifest = fc
  .tuple(template, claim, fc.integer({min: 1, max: 3}), fc.nat(6))
  .map(([template, claim, replicas, turn]) => {
    const selector = {matchLabels: template.metadata.labels};
    const volumeClaimTemplates = [{metadata: {name: 'data'}, spec: claim}];
    const [apiVersion, kind, spec] = [
      ['v1', 'Pod', template.spec],
      ['apps/v1', 'Deployment', {replicas, selector, template}],
      ['apps/v1', 'StatefulSet', {replicas, selector, template, volumeClaimTemplates}],
      ['apps/v1', 'DaemonSet', {selector, template}],
      ['batch/v1', 'Job', {template}],
      ['batch/v1', 'CronJob', {jobTemplate: {spec: {template}}}],
      ['example.com/v1', 'Rollout', {replicas, template}],
    ][turn];
    return JSON.parse(JSON.stringify({apiVersion, kind, metadata: {name: 'web'}, spec}));
  });

/** For each manifest, its own reasons and those of what its controllers make. */
async function reasonsOf(objects: object[]): Promise<any[][]> {
  const args = ['check', '-f', '-', '-n', 'lab', '--tenants', tenants, '--separately', '-o', 'json'];
  const {results} = JSON.parse((await capsule(args, {stdin: listOf(objects)})).stdout);
  return results.map((result: any) =>
    [result, ...result.dependents].flatMap(({kind, reasons}) =>
      reasons.map((reason: any) => ({...reason, kind})),
    ),
  );
}
const keyOf = ({kind, stage, path, quota, problem}: any) =>
  `${kind} ${stage} ${path ?? quota?.resource ?? problem}`;

test('each fix, made in the manifest, ends its reason and leaves the manifest valid', async t => {
  const manifests = fc.sample(manifest, {seed: 17, numRuns: 30});
  const trials = (await reasonsOf(manifests)).flatMap((reasons, index) =>
    reasons.flatMap(reason =>
      (reason.fixes ?? [])
        .filter(({changes}: any) => changes.length > 0)
        .map((fix: any) => ({
          reason,
          fix,
          known: reasons.map(keyOf),
          object: withChanges(manifests[index], fix.changes),
        })),
    ),
  );
  t.deepEqual([...new Set(trials.map(({reason}) => reason.stage))].sort(), [
    'invalid',
    'limit-range',
    'pod-security',
    'quota',
    'validating-policy',
  ]);

  const after = await reasonsOf(trials.map(({object}) => object));
  for (const [index, {reason, fix, known}] of trials.entries()) {
    const left = after[index].filter(
      each => each.problem === reason.problem && keyOf(each) === keyOf(reason),
    );
    const broken = after[index].filter(each => each.stage === 'invalid' && !known.includes(keyOf(each)));
    t.deepEqual([...left, ...broken], [], fix.text);
    t.true(fix.text.includes(fix.changes[0].path), fix.text);
  }
});

test('an annotation for GitHub has every fix that the text has', async t => {
  const stdin = listOf(fc.sample(manifest, {seed: 3, numRuns: 2}));
  const run = async (...more: string[]) =>
    (await capsule(['check', '-f', '-', '-n', 'lab', '--tenants', tenants, ...more], {stdin})).stdout;
  const fixes = [...(await run()).matchAll(/^ +(?:you can|or|an administrator can): (.*)/gm)].map(
    ([, text]) => text,
  );
  const annotations = decodeURIComponent(await run('-o', 'github'));
  t.true(fixes.length > 5);
  t.deepEqual(
    fixes.filter(text => !annotations.includes(text)),
    [],
  );
});

// `explain-deny` on what is on the cluster already: rollouts, claims, a namespace that is stuck, and a shared budget.
import {readdirSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import anyTest from 'ava';
import {make} from '../support/admission-scenario.js';
import {folderWith} from '../support/cli.js';
import {assertOutcome, commandCases} from '../support/command-cases.js';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {cpu, deploymentOf, podWith} from '../support/denials.js';
import {checkAll, listOf} from '../support/differential.js';
import {tenant} from '../support/repository.js';
import {ingress, pod, useWebhook} from '../support/webhook.js';

const test = anyTest.serial;
const cluster = await useControlPlane();

// Every case has the tenant tide. Here each gets a name of its own, so that one sync serves them all.
const cases = commandCases
  .filter(({needsCluster}) => needsCluster)
  .map((each, index) => {
    const renamed = (text: string) => text.replaceAll('tide', `tide${index}`);
    const read = (file: string) => renamed(readFileSync(join(each.folder, file), 'utf8'));
    const files = readdirSync(each.folder).filter(name => name.endsWith('.yaml'));
    const folder = folderWith(Object.fromEntries(files.map(name => [name, read(name)])));
    return {
      ...each,
      folder,
      tenants: read('tenants/tide.yaml'),
      stdin: renamed(each.stdin),
      args: each.args.map(word =>
        word.startsWith(each.folder) ? word.replace(each.folder, folder) : renamed(word),
      ),
      steps: each.needsCluster!.filter(step => !step.includes('capsule apply')).map(renamed),
    };
  });
const quota = {scope: 'Namespace', items: [{hard: {'requests.cpu': '4'}}]};
const lab = tenant('lab', ['lab-a', 'lab-b', 'lab-c'], {resourceQuotas: quota});
const repository = folderWith({
  ...Object.fromEntries(cases.map(({name, tenants}) => [`${name}.yaml`, tenants])),
  'lab.json': lab,
});
await cluster.applyRepository(repository);

const items = async (namespace: string, resource: string): Promise<any[]> =>
  succeeded(await cluster.request('GET', `/api/v1/namespaces/${namespace}/${resource}`)).items;
const hasPods = (namespace: string, count = 1) =>
  eventually(async () => (await items(namespace, 'pods')).length === count);
const isRefusing = (namespace: string) =>
  eventually(async () =>
    (await items(namespace, 'events')).some(({message}) => /is forbidden/.test(message)),
  );

for (const each of cases) {
  test(each.name, async t => {
    const namespace = each.args[each.args.indexOf('-n') + 1];
    for (const step of each.steps) {
      const isRollout = step.includes('set image');
      if (isRollout) await hasPods(namespace);
      // A machine that is slow needs longer than the case allows, and a new namespace its default account.
      const args = step
        .replace(/--timeout=\w+/, '--timeout=5m')
        .split(' ')
        .slice(1);
      await eventually(async () => (await cluster.kubectl(args, {cwd: each.folder})).code === 0);
      if (isRollout || each.args.includes('sts/db')) await isRefusing(namespace);
    }
    const result = await cluster.capsule(each.args, {stdin: each.stdin});
    assertOutcome(t, each, result);
    if (each.name.includes('terminating')) t.regex(result.stdout, /is Terminating/);
    if (each.name.includes('resize')) t.regex(result.stdout, /lower requests\.cpu by 1 or more/);
  });
}

const explain = (objects: object[], namespace: string) =>
  cluster.capsule(['explain-deny', '-f', '-', '-n', namespace], {as: 'alice', stdin: listOf(objects)});
const web = (image: string, amount: string, spec: object = {}, name = 'web') => {
  const deployment = deploymentOf(name, podWith(image, cpu(amount)));
  return {...deployment, spec: {...deployment.spec, ...spec}};
};
const install = async (object: object, namespace: string) => {
  const {code, stderr} = await cluster.kubectl(['apply', '-f', '-', '-n', namespace], {
    as: 'alice',
    stdin: JSON.stringify(object),
  });
  if (code !== 0) throw new Error(stderr);
};

test('an update is refused for its surge only where the rollout sticks, and the fix frees it', async t => {
  await install(web('web:1', '3'), 'lab-a');
  await hasPods('lab-a');
  t.is((await explain([web('web:1', '3')], 'lab-a')).code, 0);
  t.regex(
    (await explain([web('web:2', '3')], 'lab-a')).stdout,
    /you can: set spec\.strategy\.rollingUpdate\.maxSurge to 0/,
  );
  t.notRegex((await explain([web('web:2', '5')], 'lab-a')).stdout, /maxSurge/);

  const fixed = web('web:2', '3', {strategy: {rollingUpdate: {maxSurge: 0, maxUnavailable: 1}}});
  t.is((await explain([fixed], 'lab-a')).code, 0);
  await install(fixed, 'lab-a');
  await eventually(async () =>
    (await items('lab-a', 'pods')).some(({spec}) => spec.containers[0].image === 'web:2'),
  );
});

test('manifests that fit only one by one are refused, and a test hook takes nothing', async t => {
  const [one, two] = [web('web:1', '3', {}, 'one'), web('web:1', '3', {}, 'two')];
  const both = await explain([one, two], 'lab-b');
  t.is(both.code, 1);
  t.regex(both.stdout, /lab-b\/two is refused[^]*also counted: Deployment one/);

  const hook = podWith('probe', cpu('3'), {annotations: {'helm.sh/hook': 'test'}});
  t.like(await explain([one, hook], 'lab-b'), {code: 0, stderr: ''});
  t.regex(
    (await explain([podWith('a', cpu('3'), {name: 'a'}), podWith('b', cpu('3'))], 'lab-b')).stdout,
    /lab-b\/api is refused/,
  );
});

test('it cannot tell for a kind that the same file defines', async t => {
  const spec = {
    group: 'example.com',
    scope: 'Namespaced',
    names: {kind: 'Widget', plural: 'widgets'},
    versions: [{name: 'v1', served: true, storage: true, schema: {openAPIV3Schema: {type: 'object'}}}],
  };
  const stdin = listOf([
    make('apiextensions.k8s.io/v1', 'CustomResourceDefinition', 'widgets.example.com', {spec}),
    make('example.com/v1', 'Widget', 'w'),
  ]);
  const {code, stdout} = await cluster.capsule(['explain-deny', '-f', '-', '-n', 'lab-c'], {stdin});
  t.is(code, 2);
  t.regex(stdout, /needs the CustomResourceDefinition widgets\.example\.com/);
});

test('the server refuses each value that check calls invalid', async t => {
  const valid = podWith('a', cpu('1'));
  const container = (more: object) => podWith('a', {...cpu('1'), ...more});
  const service = (ports: object[], name = 's') => make('v1', 'Service', name, {spec: {ports}});
  const job = {template: {spec: {...valid.spec, restartPolicy: 'Never'}}};
  const objects: any[] = [
    container({name: 'Main'}),
    container({ports: [{name: 'metrics-exporter', containerPort: 80}]}),
    container({volumeMounts: [{name: 'data', mountPath: '/data'}]}),
    container({resource: {}}),
    {...valid, spec: {containers: [...valid.spec.containers, ...valid.spec.containers]}},
    podWith('a', cpu('1'), {labels: {chart: 'web-1.0+build'}}),
    podWith('a', cpu('1'), {labels: {'a b': 'c'}}),
    podWith('a', cpu('1'), {name: 'RELEASE-web'}),
    service([{port: 80}, {port: 81}]),
    service([{port: 80}], 'web.v1'),
    service([{port: 80_800}]),
    deploymentOf('once', {...valid, spec: job.template.spec}),
    web('web:1', '1', {selector: {matchLabels: {app: 'other'}}}),
    make('batch/v1', 'Job', 'j'.repeat(64), {spec: job}),
    make('batch/v1', 'CronJob', 'j'.repeat(53), {spec: {schedule: '@daily', jobTemplate: {spec: job}}}),
  ].map(object => ({...object, metadata: {...object.metadata, namespace: 'lab-c'}}));
  const results = await checkAll(objects, ['--tenants', repository], {user: 'alice'});
  for (const [index, body] of objects.entries()) {
    const path = `${await cluster.collectionOf(body)}?dryRun=All&fieldValidation=Strict`;
    const {status} = await cluster.request('POST', path, {body});
    t.deepEqual(
      [results[index].reasons[0]?.stage, [400, 422].includes(status)],
      ['invalid', true],
      JSON.stringify(body),
    );
  }
});

test("the webhook's refusals name the Tenant's field, and a budget counts as a whole", async t => {
  const webhook = await useWebhook(cluster);
  await webhook.apply([
    tenant('sun', ['sun-a', 'sun-b'], {
      namespaceOptions: {quota: 2},
      ingressOptions: {hostnameCollisionScope: 'Tenant'},
      resourceQuotas: {items: [{hard: {'requests.cpu': '8'}}]},
    }),
  ]);
  await webhook.start();
  const asAlice = {as: 'alice'};
  await eventually(async () => succeeded(await cluster.create(pod('sun-a', 'first', cpu('1')), asAlice)));
  await eventually(async () =>
    succeeded(await cluster.create(ingress('sun-a', 'a', 'sun.example'), asAlice)),
  );
  const explainError = async (object: object, ...flags: string[]) => {
    const {stderr} = await cluster.kubectl(['create', '-f', '-'], {
      ...asAlice,
      stdin: JSON.stringify(object),
    });
    return (await cluster.capsule(['explain-deny', ...flags], {...asAlice, stdin: stderr})).stdout;
  };
  /** The webhook learns of each object a moment after the server has it. */
  const says = async (ask: () => Promise<string>, words: RegExp) => {
    await eventually(async () => {
      const said = await ask();
      if (!words.test(said)) throw new Error(said);
      return true;
    });
    t.pass();
  };

  await says(
    async () => (await explain([pod('sun-b', 'p', cpu('7'))], 'sun-b')).stdout,
    /^Pod sun-b\/p is allowed/,
  );
  const spent =
    /7 is left of the tenant's 8 for all its namespaces[^]*resourceQuotas\.items\[0\] of Tenant sun[^]*you can: [^]*raise the budget of requests\.cpu to 9/;
  const large = pod('sun-b', 'p', cpu('8'));
  await says(async () => (await explain([large], 'sun-b')).stdout, spent);
  await says(() => explainError(large), spent);
  await says(() => explainError(large, '--local'), spent);
  await says(
    () => explainError(ingress('sun-b', 'b', 'sun.example')),
    /already used by Ingress sun-a\/a\n +decided by: ingressOptions\.hostnameCollisionScope of Tenant sun.*\n +you can: choose another/,
  );
  await says(
    () => explainError(make('v1', 'Namespace', 'sun-c')),
    /decided by: namespaceOptions\.quota of Tenant sun.*\n +you can: delete one\n +an administrator can: change namespaceOptions\.quota/,
  );
});

// Rules leave a Namespace only on purpose, a Tenant that was edited is not believed, and a cordon holds.
import test from 'ava';
import {accessTools} from '../support/access.js';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {bindingOf, namespace, rendered, serviceAccount, settings, user} from '../support/repository.js';
import {folderOf, podOf, tenantOf} from '../support/tenants.js';
import {refusal} from '../support/webhook.js';

const cluster = await useControlPlane();
const {run, check, becomes, readsSecrets} = accessTools(cluster);

const viewer = {additionalRoleBindings: [{clusterRoleName: 'view', subjects: [user('vera')]}]};
const oak = (namespaces = 'oak-a,oak-b', spec = {}) =>
  tenantOf('oak', 'ann', namespaces, {containerRegistries: {allowed: ['quay.io']}, ...viewer, ...spec});
const elm = tenantOf('elm', 'bob', 'elm-a');
const base = folderOf(oak(), elm);
await cluster.applyRepository(base);

const released = 'capsule-gitops/released';
const annotationsOf = async (name: string) =>
  succeeded(await cluster.get(namespace(name))).metadata.annotations;
const write = (as: string, where: string) =>
  cluster.create(
    {apiVersion: 'v1', kind: 'ConfigMap', metadata: {name: 'note', namespace: where}},
    {as, dryRun: true},
  );
const applyAs = async (manager: string, body: any, dryRun = false) =>
  cluster.request(
    'PATCH',
    `${await cluster.pathOf(body)}?fieldManager=${manager}&force=true${dryRun ? '&dryRun=All' : ''}`,
    {
      body,
      contentType: 'application/apply-patch+yaml',
    },
  );

test.serial(
  'a bare Namespace under the field manager that synced it is refused, with the way out',
  async t => {
    const message = refusal(await applyAs('capsule-gitops', namespace('oak-a')));
    t.regex(message, /tenant oak: namespace "oak-a" would lose the rules of its tenant/);
    t.regex(message, /kubectl annotate namespace oak-a capsule-gitops\/released=true/);
    t.is((await cluster.create(podOf('oak-a', 'nginx'), {as: 'ann', dryRun: true})).status, 403);
  },
);

const lifting: [string, object, string?][] = [
  ['the label', {labels: {'capsule-gitops/tenant': null}}],
  ['the label through /status', {labels: {'capsule-gitops/tenant': null}}, '/status'],
  ['the format', {annotations: {'capsule-gitops/format': null}}],
  ['a known format', {annotations: {'capsule-gitops/format': '99'}}],
  ['every annotation', {annotations: null}],
  [
    'the label beside a mark that says no',
    {labels: {'capsule-gitops/tenant': null}, annotations: {[released]: 'false'}},
  ],
];
for (const [what, metadata, subresource = ''] of lifting) {
  test.serial(`an administrator cannot take away ${what}`, async t => {
    const reply = await cluster.request('PATCH', `/api/v1/namespaces/oak-a${subresource}`, {
      body: {metadata},
    });
    t.regex(refusal(reply), /would lose the rules of its tenant/);
  });
}

test.serial(
  'only an administrator sets the mark, which doctor reports and apply removes unasked',
  async t => {
    const marking = {metadata: {annotations: {[released]: 'true'}}};
    t.regex(refusal(await cluster.patch(namespace('oak-a'), marking, {as: 'ann'})), /is reserved/);
    succeeded(await cluster.patch(namespace('oak-a'), marking));
    t.is((await applyAs('capsule-gitops', namespace('oak-a'), true)).status, 200);
    t.regex(
      (await check('namespaces')).findings[0].message,
      /"oak-a" is in tenant "oak" and has the annotation/,
    );

    t.is((await run(`apply ${base}`)).code, 0);
    t.false(released in (await annotationsOf('oak-a')));
  },
);

test.serial('releasing a namespace in Git, and giving it to another tenant, is one commit each', async t => {
  await cluster.applyRepository(folderOf(oak('oak-a'), elm, namespace('oak-b')));
  t.false('capsule-gitops/format' in (await annotationsOf('oak-b')));
  await becomes(false, 'ann', 'oak-b');

  t.is(
    (
      await run(
        `apply ${folderOf(oak('oak-a'), tenantOf('elm', 'bob', 'elm-a,oak-b'), namespace('oak-b'))} --yes`,
      )
    ).code,
    0,
  );
  t.false(released in (await annotationsOf('oak-b')));
  await becomes(true, 'bob', 'oak-b');
  await cluster.applyRepository(base);
});

for (const flags of [['--server-side', '--force-conflicts'], []]) {
  test.serial(
    `kubectl apply ${flags[0] ?? 'client-side'} of what is rendered releases too, and of a bare manifest does not`,
    async t => {
      const name = `pine-${flags.length}`;
      const sync = (object: object) =>
        cluster.kubectl(['apply', '-f', '-', ...flags], {stdin: JSON.stringify(object)});
      const inTenant = (await rendered(tenantOf('pine', 'pia', name))).one('Namespace', name);
      t.is((await sync(inTenant)).code, 0);
      t.regex((await sync(namespace(name))).stderr, /would lose the rules/);
      t.is((await sync((await rendered(elm, namespace(name))).one('Namespace', name))).code, 0);
      t.false('capsule-gitops/format' in (await annotationsOf(name)));
      t.is((await sync(inTenant)).code, 0);
      t.false(released in (await annotationsOf(name)));
      t.is((await sync((await rendered(elm, namespace(name))).one('Namespace', name))).code, 0);
    },
  );
}

test.serial(
  'a Tenant that is cordoned by hand is warned of, not believed, and an error in doctor',
  async t => {
    const patched = await cluster.kubectl([
      'patch',
      'tenant',
      'oak',
      '--type=merge',
      '-p',
      '{"spec":{"cordoned":true}}',
    ]);
    t.regex(
      patched.stderr,
      /Warning: .*changes nothing in the namespaces that come from Git.*kubectl capsule cordon oak/,
    );
    t.is((await write('ann', 'oak-a')).status, 201);

    for (const as of [undefined, 'ann']) {
      const {stdout, stderr} = await run('describe tenant oak', {as});
      t.regex(stdout, /^Status: +Active$/m);
      t.regex(stderr, /warning: Tenant "oak" was edited on the cluster/);
      t.regex((await run('list tenants', {as})).stdout, /^oak .* Active /m);
    }
    t.is((await run('doctor')).code, 1);
    t.regex((await check('tenants')).findings[0].message, /Tenant "oak" was edited on the cluster/);

    t.notRegex((await cluster.applyRepository(base)).stderr, /changes nothing/);
    t.is((await check('tenants')).status, 'ok');
  },
);

test.serial(
  'a rule that is removed by hand is still shown, and a Tenant that is written by hand is an error',
  async t => {
    const {warnings} = await cluster.patch(oak(), {spec: {containerRegistries: null}});
    t.regex(warnings.join(), /is rendered from Git/);
    t.regex((await run('describe tenant oak', {as: 'ann'})).stdout, /Registries: +quay\.io/);
    t.deepEqual((await cluster.patch(oak(), {metadata: {labels: {note: 'x'}}})).warnings, []);

    const byHand = tenantOf('ash', 'amy', '', {cordoned: true});
    succeeded(await cluster.create(byHand));
    t.deepEqual((await check('tenants')).findings.map(({message}) => message.split(' on the')[0]).sort(), [
      'Tenant "ash" was written',
      'Tenant "oak" was edited',
    ]);
    succeeded(await cluster.delete(byHand));
    t.notRegex(
      (await cluster.applyRepository(folderOf(oak('oak-a,oak-b', {imagePullPolicies: ['Always']}), elm)))
        .stderr,
      /changes nothing/,
    );
    await cluster.applyRepository(base);
  },
);

test.serial('cordon is for administrators, and for tenants that exist', async t => {
  t.like(await run('cordon oak', {as: 'ann'}), {code: 1, stdout: ''});
  t.regex((await run('cordon oka')).stderr, /there is no tenant "oka"/);
  t.like(await run('cordon oak --dry-run'), {code: 0, stdout: 'tenant/oak cordoned (dry run)\n'});
  t.is(await check('cordons'), undefined);
  t.like(await run('uncordon oak'), {code: 0, stdout: 'tenant/oak is not cordoned\n'});
});

test.serial(
  'a cordon is in force when the command returns, outlasts apply, and covers a later namespace',
  async t => {
    t.like(await run('cordon oak'), {code: 0, stdout: 'tenant/oak cordoned\n'});
    t.regex(refusal(await write('ann', 'oak-a')), /takes no writes while its tenant is cordoned/);
    t.is((await write('bob', 'elm-a')).status, 201);

    await cluster.applyRepository(folderOf(oak('oak-a,oak-b,oak-c'), elm));
    await becomes(true, 'ann', 'oak-c');
    for (const where of ['oak-a', 'oak-c']) t.regex(refusal(await write('ann', where)), /is cordoned/);
  },
);

test.serial('it is shown with who and when, to administrators, owners and viewers', async t => {
  const whoAndWhen = String.raw`by \S+ at \d{4}-\d\d-\d\dT[\d:]+Z`;
  for (const as of [undefined, 'ann', 'vera']) {
    for (const what of ['tenant oak', 'namespace oak-a'])
      t.regex(
        (await run(`describe ${what}`, {as})).stdout,
        new RegExp(`^Status: +Cordoned.*\nCordon: +${whoAndWhen}$`, 'm'),
      );
    t.regex((await run('list tenants', {as})).stdout, new RegExp(`^oak .* Cordoned .* ${whoAndWhen}$`, 'm'));
    t.regex((await run('list namespaces', {as})).stdout, /^oak-a .* Cordoned /m);
  }
  const {items} = JSON.parse((await run('list tenants -o json')).stdout);
  t.deepEqual(
    items.map(({status}) => [status.state, Object.keys(status.cordon ?? {})]),
    [
      ['Active', []],
      ['Cordoned', ['by', 'at']],
    ],
  );
  t.regex(
    (await check('cordons')).findings[0].message,
    new RegExp(`"oak" was cordoned on the cluster ${whoAndWhen}`),
  );
  t.regex((await run('cordon oak')).stdout, new RegExp(`is already cordoned, ${whoAndWhen}`));

  const explained = await run('explain-deny -f -', {
    as: 'ann',
    stdin: JSON.stringify(podOf('oak-a', 'quay.io/app:1')),
  });
  t.regex(explained.stdout, /kubectl capsule uncordon/);
});

test.serial('a commit that would take a namespace out of the cordon is warned of', async t => {
  const renamed = folderOf({...oak('oak-a,oak-b,oak-c'), metadata: {...oak().metadata, name: 'oak2'}}, elm);
  for (const line of [`apply ${renamed} --dry-run`, `plan ${renamed} --live`])
    t.regex(
      (await run(line)).stderr,
      /namespace "oak-a" leaves tenant "oak", which was cordoned by .* and will take writes again/,
    );
  t.notRegex((await run(`apply ${base} --dry-run`)).stderr, /will take writes again/);
});

test.serial('a cordon that was edited is not believed, and cordon mends it', async t => {
  const binding = {
    apiVersion: 'admissionregistration.k8s.io/v1',
    kind: 'ValidatingAdmissionPolicyBinding',
    metadata: {name: 'capsule-gitops-cordon-tenant-oak'},
  };
  succeeded(
    await cluster.patch(binding, {spec: {matchResources: {objectSelector: {matchLabels: {no: 'such'}}}}}),
  );
  t.regex((await run('list tenants')).stdout, /^oak .* Active /m);
  t.is((await check('cordons')).status, 'error');
  t.like(await run('cordon oak'), {code: 0, stdout: 'tenant/oak cordoned\n'});
  t.is((await write('ann', 'oak-a')).status, 403);
});

test.serial('uncordon lets the tenant write when it returns, and says so if Git still cordons', async t => {
  t.like(await run('uncordon oak'), {code: 0, stdout: 'tenant/oak uncordoned\n'});
  t.is((await write('ann', 'oak-a')).status, 201);

  // oak-c leaves Git in the same commit, so this cordon does not reach it.
  await cluster.applyRepository(folderOf(oak('oak-a,oak-b', {cordoned: true}), elm));
  const {code, stderr} = await run('uncordon oak');
  t.is(code, 1);
  t.regex(stderr, /stays cordoned: Tenant-oak\.json says so\n.*--git DIR/);
  const described = await run('describe tenant oak');
  t.regex(described.stdout, /^Status: +Active$/m);
  t.regex(described.stderr, /frozen only in part, and still writes in oak-c/);
});

test.serial('ownersMayBind keeps owners to some kinds of subject, in every spelling', async t => {
  const subjects = {
    user: user('ann'),
    group: {kind: 'Group', name: 'friends'},
    account: serviceAccount('oak-a', 'robot'),
    'account as user': user('system:serviceaccount:oak-a:robot'),
    'group of accounts': {kind: 'Group', name: 'system:serviceaccounts:oak-a'},
  };
  const admitted = async (as?: string) => {
    const names: string[] = [];
    for (const [name, subject] of Object.entries(subjects))
      if (
        (await cluster.create(bindingOf('oak-a', 'try', 'view', [subject]), {as, dryRun: true})).status ===
        201
      )
        names.push(name);
    return names.join();
  };
  const allow = async (ownersMayBind: string[] | undefined, expected: string) => {
    await cluster.applyRepository(folderOf(oak(), elm, settings({ownersMayBind})));
    await eventually(async () => (await admitted('ann')) === expected, {timeout: 20_000}).catch(
      () => undefined,
    );
    t.is(await admitted('ann'), expected);
  };

  await allow(undefined, Object.keys(subjects).join());
  t.is((await annotationsOf('oak-a'))['capsule-gitops/format'], '1');
  const earlier = bindingOf('oak-a', 'earlier', 'admin', [user('guest'), user('other')]);
  succeeded(await cluster.create(earlier, {as: 'ann'}));

  await allow(['ServiceAccount'], 'account,account as user,group of accounts');
  t.is((await annotationsOf('oak-a'))['capsule-gitops/format'], '2');
  t.is(await admitted(), Object.keys(subjects).join());
  t.regex(
    refusal(await cluster.patch(earlier, {subjects: [user('ann')]}, {as: 'ann'})),
    /subjects\[0] "ann" is a User, which ownersMayBind in Settings leaves out/,
  );
  succeeded(await cluster.patch(earlier, {subjects: [user('guest')]}, {as: 'ann'}));
  t.true(await readsSecrets('guest', 'oak-a'));

  await allow(['Group'], 'group');
  await allow([], '');
});

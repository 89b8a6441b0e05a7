// `apply` revokes whatever else fails, runs one at a time, and warns of a share that falls below its use.
import test from 'ava';
import {withApplyLease} from '../../lib/features/apply/lease.js';
import {connect} from '../../lib/kube/client/connect.js';
import {accessTools, applyLease} from '../support/access.js';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {killedAfter} from '../support/interrupt.js';
import {account, bindingOf, configuration, namespace, user} from '../support/repository.js';
import {folderOf, tenantOf} from '../support/tenants.js';
import {pod} from '../support/webhook.js';

const cluster = await useControlPlane();
const {run, becomes, check, readsSecrets, refuseUpdates} = accessTools(cluster);

const promotion = configuration({allowServiceAccountPromotion: true});
const promoting = {permissions: {promotions: [{clusterRoles: ['edit']}]}};
const oak = (...rules: object[]) => tenantOf('oak', 'ann', 'oak-a', {rules: [promoting, ...rules]});
const elm = (owner: string) => tenantOf('elm', owner, 'elm-a');
const bot = account('oak-a', 'bot', {'projectcapsule.dev/promote': 'true'});

test.serial(
  'an account that breaks a later metadata rule leaves Git, and so does the owner of another tenant',
  async t => {
    await cluster.applyRepository(folderOf(promotion, oak(), elm('bob'), bot));
    succeeded(await cluster.patch(bot, {metadata: {annotations: {vault: 'prod'}}}));
    const metadata = [{kinds: ['ServiceAccount'], annotations: {vault: {values: [{exact: ['prod']}]}}}];
    const strict = oak({enforce: {action: 'deny', metadata}});
    await cluster.applyRepository(folderOf(promotion, strict, elm('bob'), bot));
    await becomes(true, 'oak-a/bot', 'oak-a');

    await cluster.applyRepository(folderOf(promotion, strict, elm('bea')));
    t.true(await becomes(false, 'oak-a/bot', 'oak-a'));
    t.true(await becomes(false, 'bob', 'elm-a'));
  },
);

test.serial('both lose access even if the unlabelling is refused, and the successor is let in', async t => {
  await cluster.applyRepository(folderOf(promotion, oak(), elm('bob'), bot));
  const lift = await refuseUpdates(bot, 'serviceaccounts', 'true');
  const {code, stderr} = await run(`apply ${folderOf(promotion, oak(), elm('bea'))} --yes`);
  await lift();
  t.is(code, 1);
  t.regex(stderr, /error: ServiceAccount oak-a\/bot: .*not today/);
  await becomes(false, 'oak-a/bot', 'oak-a');
  await becomes(false, 'bob', 'elm-a');
  await becomes(true, 'bea', 'elm-a');
});

test.serial('a definition that the server refuses holds back new access, and no revocation', async t => {
  const broken = {
    apiVersion: 'apiextensions.k8s.io/v1',
    kind: 'CustomResourceDefinition',
    metadata: {name: 'broken'},
    spec: {},
  };
  t.is((await run(`apply ${folderOf(promotion, elm('bob'), broken)} --yes`)).code, 1);
  await becomes(false, 'bea', 'elm-a');
  await becomes(false, 'ann', 'oak-a');
  t.false(await readsSecrets('bob', 'elm-a'));
  t.is((await cluster.get(oak())).status, 404);
});

test.serial('an object that cannot even be read holds back no revocation', async t => {
  await cluster.applyRepository(folderOf(oak(), elm('bob')));
  const unreadable = {apiVersion: 'v1', kind: 'ConfigMap', metadata: {name: 'a%b', namespace: 'oak-a'}};
  const folder = folderOf(oak(), elm('bea'), unreadable);
  t.like(await run(`apply ${folder} --dry-run`), {code: 1, stdout: ''});
  const {code, stderr} = await run(`apply ${folder} --yes`);
  t.is(code, 1);
  t.regex(stderr, /error: ConfigMap oak-a\/a%b/);
  await Promise.all([becomes(false, 'bob', 'elm-a'), becomes(true, 'bea', 'elm-a')]);
});

test.serial('a policy that refuses the Lease does not stop an apply', async t => {
  succeeded(await cluster.create({...applyLease, spec: {}} as any));
  const lift = await refuseUpdates(applyLease, 'leases', "request.namespace == 'default'");
  const {stderr} = await cluster.applyRepository(folderOf(oak(), elm('bob')));
  await lift();
  t.regex(stderr, /warning: you may not write the Lease/);
});

test.serial(
  'an apply that is killed after its first writes has revoked, and holds up the next only until its Lease expires',
  async t => {
    await cluster.applyRepository(folderOf(oak(), elm('bob')));
    const next = folderOf(oak(), elm('bea'));
    // The Lease, and bob's four bindings.
    t.true(await killedAfter(cluster, 6, `apply ${next} --yes`));
    await becomes(false, 'bob', 'elm-a');
    t.true(succeeded(await cluster.get(applyLease)).spec.leaseDurationSeconds <= 25);

    t.regex(
      (await cluster.applyRepository(next)).stderr,
      /Waiting for another apply, which \S+ \(\w+\) started at/,
    );
    await becomes(true, 'bea', 'elm-a');
    t.is((await cluster.get(applyLease)).status, 404);
  },
);

test.serial('of two applies at once, only one commit ends up in force', async t => {
  const owners = ['cal', 'dan'];
  await Promise.all(owners.map(owner => cluster.applyRepository(folderOf(oak(), elm(owner)))));
  const [last, ...more] = succeeded(await cluster.get(elm(''))).spec.owners.map(({name}) => name);
  t.deepEqual(more, []);
  await Promise.all(owners.map(owner => becomes(owner === last, owner, 'elm-a')));
});

test.serial('a second run starts only when the first has ended', async t => {
  const client = await connect({}, cluster.envFor());
  const events: string[] = [];
  let second: Promise<unknown> | undefined;
  await withApplyLease(
    client,
    () => {},
    async () => {
      second = withApplyLease(
        client,
        () => void events.push('waits'),
        async () => events.push('second'),
      );
      await eventually(() => events.length > 0);
      events.push('first ends');
    },
  );
  await second;
  t.deepEqual(events, ['waits', 'first ends', 'second']);
});

test.serial('a run that has lost the Lease writes no more, and leaves it to its new holder', async t => {
  const running = withApplyLease(
    await connect({}, cluster.envFor()),
    () => {},
    async client => {
      succeeded(await cluster.patch(applyLease, {spec: {holderIdentity: 'another'}}));
      await eventually(() =>
        client.patch(namespace('default'), 'merge', {}).then(
          () => false,
          () => true,
        ),
      );
      await client.patch(namespace('default'), 'merge', {});
    },
  );
  await t.throwsAsync(running, {message: /has lost the Lease/});
  t.is(succeeded(await cluster.get(applyLease)).spec.holderIdentity, 'another');
  succeeded(await cluster.delete(applyLease));
});

test.serial('an administrator who may not write the Lease is warned, and goes on', async t => {
  const folder = folderOf(oak(), elm('bob'));
  await cluster.applyRepository(folder);
  const rules = [
    {apiGroups: ['*'], resources: ['*'], verbs: ['get', 'list']},
    {apiGroups: ['capsule.clastix.io'], resources: ['tenants'], verbs: ['update']},
  ];
  const role = {
    apiVersion: 'rbac.authorization.k8s.io/v1',
    kind: 'ClusterRole',
    metadata: {name: 'narrow'},
    rules,
  };
  await cluster.applyObjects([role, bindingOf(undefined, 'narrow', 'narrow', [user('nadia')])]);
  await becomes(true, 'nadia', 'default');
  const {code, stderr} = await run(`apply ${folder}`, {as: 'nadia'});
  t.is(code, 0, stderr);
  t.regex(stderr, /warning: you may not write the Lease default\/capsule-gitops-apply/);
});

test.serial(
  'a share that falls below its use is marked by plan, asked about on a terminal, and found by doctor',
  async t => {
    const budgeted = (namespaces: string) =>
      folderOf(
        tenantOf('oak', 'ann', namespaces, {resourceQuotas: {items: [{hard: {'requests.cpu': '4'}}]}}),
        elm('bob'),
      );
    await cluster.applyRepository(budgeted('oak-a'));
    succeeded(await cluster.create(pod('oak-a', 'busy', {resources: {requests: {cpu: '3'}}})));
    const wider = budgeted('oak-a,oak-b');
    const warning =
      /warning: namespace "oak-a" uses 3 of requests\.cpu, and resourceQuotas\.items\[0] will allow it 2/;

    t.regex(
      (await run(`plan ${wider} --live`)).stdout,
      /! resourceQuotas\.items\[0] requests\.cpu, share of oak-a: 4 → 2 \(lowered\)/,
    );
    const declined = await run(`apply ${wider}`, {stdin: 'n\n', terminal: true});
    t.is(declined.code, 1);
    t.regex(declined.stderr, warning);
    t.is((await cluster.get(namespace('oak-b'))).status, 404);

    const scripted = await run(`apply ${wider}`);
    t.is(scripted.code, 0, scripted.stderr);
    t.regex(scripted.stderr, warning);
    t.regex(
      (await check('quotas')).findings[0].message,
      /"oak-a" uses 3 of requests\.cpu, and its share of resourceQuotas\.items\[0] is 2/,
    );
    t.notRegex((await run(`apply ${wider}`)).stderr, /uses 3/);
  },
);

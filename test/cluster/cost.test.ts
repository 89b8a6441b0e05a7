import test from 'ava';
import {capsule, folderWith} from '../support/cli.js';
import {useControlPlane} from '../support/control-plane.js';

const cluster = await useControlPlane();

/** The dearest kind of rule: a pattern that needs RE2, and that also sees the full name of a short image name. */
function repositoryWith(count: number): string {
  const rules = Array.from({length: count}, (_, index) => ({
    enforce: {
      action: index === 0 ? 'audit' : 'deny',
      workloads: {
        targets: ['pod/containers', 'pod/initcontainers'],
        registries: [{exp: `registry-${index}.example.com/(team|shared)/[a-z0-9-]+:v[0-9]+`}],
      },
    },
  }));
  const metadata = {name: 'solar', annotations: {'capsule-gitops/namespaces': 'solar-dev'}};
  const spec = {
    owners: [{kind: 'User', name: 'alice'}],
    containerRegistries: {allowed: ['docker.io']},
    rules,
  };
  return folderWith({
    'solar.json': {apiVersion: 'capsule.clastix.io/v1beta2', kind: 'Tenant', metadata, spec},
  });
}

async function mostRules(): Promise<number> {
  let [fits, tooMany] = [1, 1000];
  while (tooMany - fits > 1) {
    const middle = (fits + tooMany) >> 1;
    if ((await capsule(['render', repositoryWith(middle)])).code === 0) fits = middle;
    else tooMany = middle;
  }
  return fits;
}

function create(count: number, image = 'team/app') {
  const containers = Array.from({length: count}, (_, index) => ({
    name: `c${index}`,
    image: image.padEnd(256, 'x'),
  }));
  const pod = {
    apiVersion: 'v1',
    kind: 'Pod',
    metadata: {name: 'p', namespace: 'solar-dev'},
    spec: {containers},
  };
  return cluster.create(pod, {as: 'alice', dryRun: true});
}

const most = await mostRules();
await cluster.applyRepository(repositoryWith(most));

test('takes at least 100 rules, and refuses to render more than fit', async t => {
  t.true(most >= 100, `${most}`);
  const {code, stdout, stderr} = await capsule(['render', repositoryWith(most + 1)]);
  t.deepEqual([code, stdout], [1, '']);
  t.regex(stderr, /rules-too-costly/);
});

test('admits a Pod with 20 containers and 256-character image names under the most rules that render', async t => {
  const {status, body, warnings} = await create(20);
  t.deepEqual([status, warnings], [201, []], body.message);
});

test('refuses such a Pod in its own words when every image is denied', async t => {
  const {status, body} = await create(20, 'mirror/registry-1.example.com/team/app:v1');
  t.is(status, 403);
  t.regex(body.message, /tenant solar: .* is denied \(rules\[1\]\).*and 17 more/);
});

test('fails closed on a Pod too large to judge', async t => {
  const {status, body} = await create(100);
  t.is(status, 422);
  t.regex(body.message, /cost/);
});

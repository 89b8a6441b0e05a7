// What render prints, as the real kubectl and API server take it.
import {join} from 'node:path';
import test from 'ava';
import {toYaml} from '../../lib/util/yaml-writer.js';
import {awkwardSamples} from '../support/awkward-text.js';
import {capsule, folderWith, projectRoot} from '../support/cli.js';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {namespace, rendered, tenant} from '../support/repository.js';

const cluster = await useControlPlane();
const examples = join(projectRoot, 'examples');

test.serial('kubectl reads any text back as it was written', async t => {
  const items = awkwardSamples(3000).map(text => ({list: [text], map: {[text]: text}, text}));
  const object = {
    apiVersion: 'example.com/v1',
    kind: 'Thing',
    metadata: {name: 'a'},
    spec: {items, numbers: [1e-7, 0.5, -3]},
  };
  const {stdout, stderr} = await cluster.kubectl(['label', '--local', '-f', '-', 'a=b', '-o', 'json'], {
    stdin: toYaml([object]),
  });
  t.is(stderr, '');
  t.deepEqual(JSON.parse(stdout).spec, object.spec);
});

test.serial('plain kubectl apply takes the output in two passes, and a third changes nothing', async t => {
  const {stdout: stdin} = await capsule(['render', examples]);
  const apply = () => cluster.kubectl(['apply', '-f', '-'], {stdin});
  const first = await apply();
  t.deepEqual(
    first.stderr
      .split('\n')
      .filter(line => line && !/no matches for kind|ensure CRDs are installed/.test(line)),
    [],
  );
  await cluster.kubectl(['wait', 'crd', '--all', '--for=condition=Established']);
  t.like(await apply(), {code: 0, stderr: ''});
  t.like(await cluster.kubectl(['diff', '-f', '-'], {stdin}), {code: 0, stdout: ''});
});

test.serial('kubectl apply -R takes the folder of --output-dir', async t => {
  const [source, out] = [folderWith({'tide.json': tenant('tide', ['a-tide', 'z-tide'])}), folderWith()];
  await capsule(['render', source, '--output-dir', out]);
  t.like(await cluster.kubectl(['apply', '-R', '-f', out]), {code: 0, stderr: ''});
});

test.serial('the server stores each rendered object as it is', async t => {
  const {tenants} = await rendered(
    tenant('odd', ['odd-a', 'odd-b', 'odd-c'], {
      additionalRoleBindings: [
        {
          clusterRoleName: 'view',
          subjects: [
            {kind: 'Group', name: 'g'},
            {kind: 'ServiceAccount', name: 's', apiGroup: ''},
          ],
        },
      ],
      resourceQuotas: {
        items: [
          {
            hard: {cpu: 0.5, memory: '1Mi', 'requests.storage': '1.5Gi', 'limits.memory': '1e9', pods: 3000},
            scopes: [],
          },
        ],
      },
      limitRanges: {
        items: [
          {
            limits: [
              {type: 'Container', max: {cpu: '2.0001'}, min: {memory: '1024Ki'}, default: {}},
              {type: 'Pod', max: {cpu: 4}},
            ],
          },
        ],
      },
      networkPolicies: {
        items: [
          {},
          {
            podSelector: {matchLabels: {}},
            ingress: [{}, {from: [{podSelector: {matchExpressions: []}}]}],
            egress: [{ports: [{port: 53}], to: []}],
          },
        ],
      },
    }),
    namespace('odd-a', {}, {'capsule-gitops/quota-share': 'memory=48576'}),
  );
  const objects = tenants.get('odd')!;
  await cluster.applyObjects(objects);
  for (const object of objects.filter(({kind}) => kind !== 'Namespace')) {
    const {metadata, ...stored} = succeeded(await cluster.get(object));
    if (object.kind !== 'Tenant') delete stored.status;
    t.like(metadata, object.metadata);
    t.deepEqual({...stored, metadata: object.metadata}, object);
  }
});

test.serial('an owner reads their Tenant, the configuration and our policies, and no more', async t => {
  const {shared} = await rendered(tenant('solar', ['a']));
  const status = async (path: string, as = 'alice') =>
    (await cluster.request('GET', `/apis/${path}`, {as})).status;
  const tenants = 'capsule.clastix.io/v1beta2/tenants';
  await eventually(async () => (await status(`${tenants}/solar`)) === 200);
  t.is(await status('capsule.clastix.io/v1beta2/capsuleconfigurations/default'), 200);
  for (const policy of shared.filter(({kind}) => kind.includes('AdmissionPolicy')))
    t.is((await cluster.get(policy, {as: 'alice'})).status, 200, policy.metadata.name);

  const policies = 'admissionregistration.k8s.io/v1/validatingadmissionpolicies';
  t.is(await status(`${policies}?fieldSelector=metadata.name=${shared[0].metadata.name}`), 200);
  for (const path of [tenants, `${tenants}/wind`, policies]) t.is(await status(path), 403, path);
  const auditor = {user: 'erin', groups: ['auditors']};
  t.is((await cluster.request('GET', `/apis/${tenants}/solar`, {as: auditor})).status, 403);
});

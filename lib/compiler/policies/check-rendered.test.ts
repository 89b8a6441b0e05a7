import test from 'ava';
import {capsule, folderWith} from '../../../test/support/cli.js';

function lint(spec: object, ...others: object[]) {
  const metadata = {name: 'solar', annotations: {'capsule-gitops/namespaces': 'solar-dev'}};
  const owners = [{kind: 'User', name: 'alice'}];
  const tenant = {
    apiVersion: 'capsule.clastix.io/v1beta2',
    kind: 'Tenant',
    metadata,
    spec: {owners, ...spec},
  };
  return capsule([
    'render',
    folderWith({'all.json': {apiVersion: 'v1', kind: 'List', items: [tenant, ...others]}}),
  ]);
}

const namespace = (labels: object) => ({
  apiVersion: 'v1',
  kind: 'Namespace',
  metadata: {name: 'solar-dev', labels: {'capsule.clastix.io/tenant': 'solar', ...labels}},
});
const service = (type: string) => ({
  apiVersion: 'v1',
  kind: 'Service',
  metadata: {name: 'web', namespace: 'solar-dev'},
  spec: {type, ports: [{port: 80}]},
});
const required = {namespaceOptions: {requiredMetadata: {labels: {'example.com/centre': '[0-9]{4}'}}}};
const noNodePorts = {serviceOptions: {allowedServices: {nodePort: false}}};
const ofOwners = {
  rules: [
    {
      audience: [{kind: 'Custom', name: 'TenantOwner'}],
      enforce: {action: 'allow', metadata: [{kinds: ['Namespace'], labels: {centre: {required: true}}}]},
    },
  ],
};
const configuration = {
  apiVersion: 'capsule.clastix.io/v1beta2',
  kind: 'CapsuleConfiguration',
  metadata: {name: 'default'},
  spec: {administrators: [{kind: 'Group', name: 'platform'}]},
};
const long = Array.from({length: 4000}, (_, index) => `host-${index}.solar.example.com`);

const refused = [
  {
    name: 'what a listed administrator, as an owner, could not sync',
    input: [ofOwners, configuration],
    says: /centre.* must be set/,
  },
  {
    name: 'a Namespace without a required label',
    input: [required],
    says: /labels\["example.com\/centre"\] must be set/,
  },
  {
    name: 'a required label that only contains a match',
    input: [required, namespace({'example.com/centre': '12345'})],
    says: /"12345" is not allowed/,
  },
  {
    name: 'an object that the sync would be refused',
    input: [noNodePorts, service('NodePort')],
    says: /Service "web" breaks a rule.*"NodePort"/,
  },
  {
    name: 'rules that do not fit on a Namespace',
    input: [{ingressOptions: {allowedHostnames: {allowed: long}}}],
    says: /rules-too-large/,
  },
];

for (const {name, input, says} of refused) {
  test(`refuses to render ${name}`, async t => {
    const {code, stdout, stderr} = await lint(...(input as [object]));
    t.deepEqual([code, stdout], [1, '']);
    t.regex(stderr, says);
  });
}

test('renders their allowed neighbours', async t => {
  const {code, stderr} = await lint(
    {...required, ...noNodePorts},
    namespace({'example.com/centre': '1234'}),
    service('ClusterIP'),
  );
  t.is(code, 0, stderr);
});

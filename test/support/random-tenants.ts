// Seeded Tenants and objects. Both draw on one small vocabulary, so that rules and values often meet.
import fc, {type Arbitrary} from 'fast-check';
import type {KubeObject} from '../../lib/kube/core/object.js';
import {make} from './admission-scenario.js';

const oneOf = <T>(...values: T[]) => fc.constantFrom(...values);
const some = <T>(...values: T[]) => fc.subarray(values, {minLength: 1});
const upTo = <T>(maxLength: number, item: Arbitrary<T>) => fc.array(item, {minLength: 1, maxLength});
/** Present about once in `times`. */
const rarely = <T>(times: number, value: Arbitrary<T>) =>
  fc.oneof({weight: times - 1, arbitrary: fc.constant(undefined)}, {weight: 1, arbitrary: value});
const maybe = <T>(value: Arbitrary<T>) => rarely(2, value);
const {record, constant} = fc;

const defaultMark = (kind: string) => ({
  metadata: {annotations: {[`${kind}.kubernetes.io/is-default-class`]: 'true'}},
});
const fast = {metadata: {labels: {tier: 'fast'}}};

export const classes = [
  make('storage.k8s.io/v1', 'StorageClass', 'standard', {
    provisioner: 'example.com/disk',
    ...defaultMark('storageclass'),
  }),
  make('storage.k8s.io/v1', 'StorageClass', 'nvme', {provisioner: 'example.com/disk', ...fast}),
  make('storage.k8s.io/v1', 'StorageClass', 'tape', {provisioner: 'example.com/disk'}),
  make('networking.k8s.io/v1', 'IngressClass', 'public', {spec: {controller: 'example.com/front'}, ...fast}),
  make('networking.k8s.io/v1', 'IngressClass', 'edge-1', {spec: {controller: 'example.com/front'}}),
  make('scheduling.k8s.io/v1', 'PriorityClass', 'bronze', {value: 10, ...fast}),
  make('scheduling.k8s.io/v1', 'PriorityClass', 'gold', {value: 1000, preemptionPolicy: 'Never'}),
  make('node.k8s.io/v1', 'RuntimeClass', 'boxed', {handler: 'boxed', overhead: {podFixed: {cpu: '250m'}}}),
  make('node.k8s.io/v1', 'RuntimeClass', 'bare', {handler: 'bare', ...fast}),
];
const namesOf = (kind: string) =>
  classes.filter(each => each.kind === kind).map(({metadata}) => metadata.name);

const pullPolicies = ['Always', 'IfNotPresent'];
const serviceTypes = ['ClusterIP', 'NodePort', 'LoadBalancer', 'ExternalName'];
const patterns = (...expressions: string[]) => some(...expressions).map(list => list.map(exp => ({exp})));
const hostPatterns = patterns('[a-z]+\\.web\\.example', '^shop\\.', '.*\\.corp\\.example');

const allowedClasses = (kind: string) =>
  record({
    allowed: some(...namesOf(kind)),
    allowedRegex: rarely(3, oneOf('^[a-g].*', 'edge-\\d')),
    matchLabels: rarely(3, constant(fast.metadata.labels)),
    default: rarely(3, oneOf(...namesOf(kind))),
  });

const ruleBody = fc.oneof(
  record({
    workloads: record({
      targets: rarely(3, some('pod/containers', 'pod/initcontainers', 'pod/volumes')),
      registries: patterns('harbor/.*', 'harbor/customer/.*', 'docker\\.io/.*', '^quay\\.io/', '.*:latest'),
    }),
  }),
  record({workloads: record({qosClasses: some('BestEffort', 'Burstable', 'Guaranteed')})}),
  record({workloads: record({schedulers: patterns('default-scheduler', 'batch-\\d+')})}),
  record({services: record({types: some(...serviceTypes)})}),
  record({
    services: record({
      loadBalancers: record({cidrs: some('192.0.2.0/25', '198.51.100.0/24')}),
      externalNames: maybe(record({hostnames: hostPatterns})),
      nodePorts: maybe(constant({ports: [{from: 30000, to: 30005}]})),
    }),
  }),
  record({ingress: record({types: constant(['Ingress']), hostnames: hostPatterns})}),
  record({
    metadata: upTo(
      1,
      record({
        kinds: some('Pod', 'Service', 'PersistentVolumeClaim'),
        labels: record({env: record({values: patterns('dev', 'prod.*')})}),
      }),
    ),
  }),
);

const mutatingBody = oneOf<object>(
  {action: 'allow', metadata: [{kinds: ['Pod', 'Service'], labels: {env: {required: true, default: 'dev'}}}]},
  {
    action: 'allow',
    metadata: [{kinds: ['PersistentVolumeClaim'], labels: {env: {required: true}, team: {managed: 'a'}}}],
  },
  {action: 'allow', workloads: {registries: [{exp: 'harbor/.*', policy: ['Always']}]}},
  {
    action: 'deny',
    workloads: {
      resources: {
        requests: {cpu: {policy: 'Default', value: '100m'}},
        limits: {memory: {policy: 'MatchRequest'}},
      },
    },
  },
  {action: 'deny', workloads: {resources: {limits: {cpu: {policy: 'Ratio', value: 2}}}}},
);

const rule = record({
  namespaceSelector: rarely(4, constant({matchLabels: {env: 'prod'}})),
  audience: rarely(6, constant([{kind: 'User', name: 'alice'}])),
  enforce: fc.tuple(oneOf('allow', 'deny', 'audit'), ruleBody).map(([action, body]) => ({action, ...body})),
});

const tenantSpec = record({
  owners: constant([
    {kind: 'User', name: 'alice'},
    {kind: 'Group', name: 'devs'},
  ]),
  rules: fc
    .tuple(fc.array(rule, {maxLength: 5}), rarely(3, mutatingBody))
    .map(([rules, enforce]) => (enforce ? [...rules, {enforce}] : rules)),
  containerRegistries: rarely(
    6,
    record({allowed: some('docker.io', 'quay.io'), allowedRegex: maybe(constant('.*\\.example'))}),
  ),
  imagePullPolicies: rarely(8, some(...pullPolicies)),
  nodeSelector: rarely(5, constant({pool: 'blue'})),
  priorityClasses: rarely(3, allowedClasses('PriorityClass')),
  runtimeClasses: rarely(3, allowedClasses('RuntimeClass')),
  storageClasses: maybe(allowedClasses('StorageClass')),
  ingressOptions: maybe(
    record({
      allowedClasses: maybe(allowedClasses('IngressClass')),
      allowedHostnames: maybe(
        record({
          allowed: some('shop.example', 'a.web.example'),
          allowedRegex: maybe(constant('.*\\.corp\\.example')),
        }),
      ),
      allowWildcardHostnames: fc.boolean(),
    }),
  ),
  serviceOptions: maybe(
    record({
      allowedServices: maybe(
        record({nodePort: fc.boolean(), externalName: fc.boolean(), loadBalancer: fc.boolean()}),
      ),
      externalIPs: maybe(record({allowed: some('192.0.2.0/25', '198.51.100.7')})),
      forbiddenLabels: rarely(3, constant({denied: ['public']})),
      additionalMetadata: rarely(3, constant({labels: {env: 'prod'}})),
    }),
  ),
  namespaceOptions: rarely(
    6,
    constant({additionalMetadata: {labels: {'pod-security.kubernetes.io/enforce': 'baseline'}}}),
  ),
  limitRanges: rarely(
    3,
    record({
      items: upTo(
        1,
        record({
          limits: some<object>(
            {
              type: 'Container',
              default: {cpu: '500m', memory: '256Mi'},
              defaultRequest: {cpu: '100m'},
              max: {cpu: '1'},
            },
            {type: 'PersistentVolumeClaim', min: {storage: '1Gi'}, max: {storage: '10Gi'}},
          ),
        }),
      ),
    }),
  ),
  resourceQuotas: rarely(
    3,
    record({
      scope: oneOf('Tenant', 'Namespace'),
      items: upTo(
        1,
        record({
          hard: record({
            'requests.cpu': maybe(oneOf('1', '3')),
            'requests.storage': constant('12Gi'),
            'services.nodeports': oneOf('1', '4'),
          }),
        }),
      ),
    }),
  ),
});

const image = oneOf(
  'nginx',
  'nginx:1',
  'docker.io/library/redis:7',
  'quay.io/a/b:latest',
  'harbor/app:1',
  'harbor/app',
  'harbor/customer/app:1',
  'evil.example/harbor/app:1',
);
const resources = oneOf<object>(
  {},
  {requests: {cpu: '100m'}},
  {requests: {cpu: 0.25, memory: '64Mi'}, limits: {cpu: 0.5}},
  {limits: {cpu: '500m', memory: '128Mi'}},
  {limits: {cpu: 2, memory: '1Gi'}},
  {requests: {cpu: '750m', memory: '0'}},
);
const containers = (prefix: string) =>
  upTo(
    2,
    record({
      image,
      resources,
      imagePullPolicy: maybe(oneOf(...pullPolicies)),
      securityContext: rarely(10, record({privileged: fc.boolean()})),
    }),
  ).map(list => list.map((each, index) => ({name: `${prefix}${index}`, ...each})));
const labels = maybe(
  record({env: oneOf('dev', 'prod', 'production', 'test'), public: rarely(4, constant('yes'))}),
);
const host = oneOf('a.web.example', 'a.b.web.example', 'shop.example', 'db.corp.example');
const address = oneOf('192.0.2.7', '192.0.2.200', '198.51.100.7');

const podSpec = record({
  containers: containers('c'),
  initContainers: rarely(4, containers('i')),
  volumes: rarely(
    8,
    image.map(reference => [{name: 'v', image: {reference}}]),
  ),
  schedulerName: rarely(5, oneOf('batch-1', 'other')),
  nodeSelector: rarely(5, record({pool: oneOf('blue', 'red')})),
  priorityClassName: rarely(3, oneOf(...namesOf('PriorityClass'))),
  runtimeClassName: rarely(4, oneOf(...namesOf('RuntimeClass'))),
});

/** A node port is always named: the server would pick one at random. */
const serviceSpec = oneOf(...serviceTypes).chain(type =>
  record({
    type: constant(type),
    ports: some(30001, 30005, 30006).map(list =>
      list
        .slice(0, 2)
        .map((nodePort, at) => ({name: `p${at}`, port: 80 + at, ...(/Node|Load/.test(type) && {nodePort})})),
    ),
    ...(type === 'ExternalName' ? {externalName: host} : {externalIPs: rarely(4, upTo(1, address))}),
    ...(type === 'LoadBalancer' && {
      loadBalancerIP: maybe(address),
      loadBalancerSourceRanges: maybe(some('192.0.2.0/26', '192.0.2.0/24')),
    }),
  }),
);

const ingressSpec = record({
  ingressClassName: maybe(oneOf(...namesOf('IngressClass'), 'edge-22')),
  rules: upTo(2, record({host: fc.oneof({weight: 5, arbitrary: host}, constant('*.web.example'))})),
  tls: rarely(4, upTo(1, record({hosts: upTo(1, host)}))),
});

const claimSpec = record({
  accessModes: constant(['ReadWriteOnce']),
  storageClassName: maybe(oneOf(...namesOf('StorageClass'), '')),
  resources: record({requests: record({storage: oneOf('500Mi', '1Gi', '6Gi', '10Gi', '13Gi')})}),
});

const deploymentSpec = fc.tuple(podSpec, labels).map(([spec, more]) => ({
  selector: {matchLabels: {app: 'a'}},
  template: {metadata: {labels: {app: 'a', ...more}}, spec},
}));

const specs: Record<string, [string, Arbitrary<object>]> = {
  Pod: ['v1', podSpec],
  Service: ['v1', serviceSpec],
  Ingress: ['networking.k8s.io/v1', ingressSpec],
  PersistentVolumeClaim: ['v1', claimSpec],
  Deployment: ['apps/v1', deploymentSpec],
};

/** Through JSON, which drops what is undefined. */
const sample = <T>(arbitrary: Arbitrary<T>, numRuns: number, seed: number): T[] =>
  JSON.parse(JSON.stringify(fc.sample(fc.noBias(arbitrary), {numRuns, seed})));

/** Each Tenant with its two Namespaces. */
export function randomTenants(count: number, seed: number): KubeObject[] {
  return sample(tenantSpec, count, seed).flatMap((spec, index) => [
    make('capsule.clastix.io/v1beta2', 'Tenant', `t${index}`, {spec}),
    ...['dev', 'prod'].map(env =>
      make('v1', 'Namespace', `t${index}-${env}`, {
        metadata: {labels: {'capsule.clastix.io/tenant': `t${index}`, env}},
      }),
    ),
  ]);
}

export function randomObjects(kind: string, count: number, namespaces: string[], seed: number): KubeObject[] {
  const [apiVersion, spec] = specs[kind];
  return sample(record({spec, labels, namespace: oneOf(...namespaces)}), count, seed).map(
    ({spec, labels, namespace}, index) =>
      make(apiVersion, kind, `${namespace}/x${index}`, {spec, metadata: labels ? {labels} : {}}),
  );
}

import {dirname, join} from 'node:path';
import test from 'ava';
import type {Identity} from '../control-plane/request.js';
import {argocdBinary, gitRepository, useArgoCd} from '../support/argocd.js';
import {capsuleGroup, hasCapsule, startCapsule} from '../support/capsule.js';
import {folderWith} from '../support/cli.js';
import {eventually, runProgram, succeeded, useControlPlane} from '../support/control-plane.js';
import {
  cpu,
  deploymentOf,
  foreignPolicy,
  pinnedImages,
  podWith,
  record,
  repository,
  withTenants,
} from '../support/denials.js';

const cluster = await useControlPlane();
const leaky = foreignPolicy('leaky', 'secrets', {
  expression: 'false',
  messageExpression: "'weak: ' + string(object.data.password).substring(0, 6)",
});
await cluster.applyObjects([...pinnedImages, ...leaky]);
await cluster.applyRepository(repository);

const auditor = {user: 'vera', groups: ['auditors']};
const inTest = ['-n', 'solar-test'];
const good = 'harbor/app:1';
const pinned = {labels: {judged: 'pinned'}};

type Who = string | Identity | undefined;
const explain = (args: string[], stdin: object | string = '', as: Who = 'alice') =>
  cluster.capsule(['explain-deny', ...args], {
    as: as === 'admin' ? undefined : as,
    stdin: typeof stdin === 'string' ? stdin : JSON.stringify(stdin),
  });
async function report(args: string[], stdin?: object | string, as?: Who) {
  const {code, stdout, stderr} = await explain([...args, '-o', 'json'], stdin, as);
  if (!stdout) throw new Error(stderr);
  return {code, ...JSON.parse(stdout)};
}
async function kubectl(args: string[], object?: object, as: Who = 'alice') {
  const {stdout, stderr} = await cluster.kubectl(args, {as, cwd: folderWith(object && {'app.json': object})});
  return stderr + stdout;
}
const apply = ['apply', '-f', 'app.json'];

test.serial('-f lists every reason, where the server gives one, and changes nothing', async t => {
  const {code, stdout} = await explain(
    ['-f', '-', ...inTest],
    podWith('harbor/customer/test/app:1', cpu('6')),
  );
  t.is(code, 1);
  t.is(
    stdout,
    `Pod solar-test/api is refused for 2 reasons. (as alice)
  1. spec.containers[0].image "harbor/customer/test/app:1" is denied  <stdin>:1
       rules[0]  allow  harbor/.*                      matches
       rules[1]  deny   harbor/customer/.*             matches later, and decides
       rules[3]  allow  harbor/customer/prod-image/.*  applies only where env=prod
     decided by: rules[1] of Tenant solar, tenants/solar.yaml
     you can: set spec.containers[0].image to an allowed image whose publisher you trust
     an administrator can: add an allow rule after rules[1], or narrow that rule
  2. it needs requests.cpu=6, but this namespace has 4 (tenant budget 8, split over 2)  <stdin>:1
     decided by: resourceQuotas.items[0] of Tenant solar, tenants/solar.yaml
     split: solar-prod 4, solar-test 4
     you can: set spec.containers[0].resources.requests.cpu to 4 or less
     an administrator can: raise the budget, or annotate the Namespace with capsule-gitops/quota-share: requests.cpu=6

Could not read: admission policies other than the tenants'.
`,
  );
  const mended = await report(['-f', '-', ...inTest], podWith(good, cpu('4')));
  t.like(mended, {code: 0, results: [{outcome: 'allowed', server: {outcome: 'allowed'}}]});
  t.deepEqual(succeeded(await cluster.request('GET', '/api/v1/namespaces/solar-test/pods')).items, []);
});

test.serial('--tenants adds the line, and a sibling namespace is offered where its rule applies', async t => {
  const {results} = await report(
    ['-f', '-', ...inTest, ...withTenants],
    podWith('harbor/customer/prod-image/app:1'),
  );
  t.like(results[0].reasons, [
    {
      rule: {field: 'rules[1]', at: {line: 16}},
      fixes: [{text: 'use it in solar-prod, where rules[3] applies'}],
    },
  ]);
});

test.serial(
  'a policy that the owner may not read is found behind ours, and an administrator sees its values',
  async t => {
    const pod = podWith('nginx', {}, pinned);
    const {results} = await report(['-f', '-', ...inTest], pod);
    t.like(results[0].reasons, [
      {path: 'spec.containers[0].image'},
      {problem: 'images must be pinned by digest', by: {name: 'pinned'}},
    ]);
    t.regex(results[0].notes[0], /only the server saw the refusal by pinned/);

    const {stdout} = await explain(['-f', '-', ...inTest], pod, 'admin');
    t.regex(
      stdout,
      /c\.image\.contains\('@sha256:'\) {2}is false\n +object\.spec\.containers\[0\]\.image = "nginx"/,
    );
    t.notRegex(stdout, /Could not read/);
  },
);

test.serial('where the server differs, it is right and we say so', async t => {
  const annotations = {'storageclass.kubernetes.io/is-default-class': 'true'};
  await cluster.applyObjects([
    {
      apiVersion: 'storage.k8s.io/v1',
      kind: 'StorageClass',
      metadata: {name: 'fast', annotations},
      provisioner: 'example.com/x',
    },
  ]);
  const claim = {
    apiVersion: 'v1',
    kind: 'PersistentVolumeClaim',
    metadata: {name: 'c', namespace: 'hydro-dev', labels: {team: 'dams'}},
    spec: {accessModes: ['ReadWriteOnce'], resources: {requests: {storage: '1Gi'}}},
  };
  await eventually(async () => succeeded(await cluster.create(claim, {dryRun: true})));
  const {code, stdout} = await explain(['-f', '-'], claim);
  t.is(code, 0);
  t.regex(
    stdout,
    /the server admits it and is right, though we found that spec.storageClassName must be set/,
  );
  t.regex(stdout, /Could not read: .*the StorageClasses/);
});

test.serial("no part of a Secret's value is printed", async t => {
  const secret = {
    apiVersion: 'v1',
    kind: 'Secret',
    metadata: {name: 's', labels: {judged: 'leaky'}},
    stringData: {password: 'hunter22'},
  };
  const piece = btoa('hunter22').slice(0, 6);
  const refusal = await kubectl([...apply, ...inTest], secret);
  t.true(refusal.includes(piece));
  const check = async (args: string[], stdin: object | string, as: string) => {
    const {code, stdout, stderr} = await explain([...args, ...inTest, '-o', 'json'], stdin, as);
    t.is(code, 1);
    t.regex(stdout, /"name": "leaky"/);
    t.notRegex(stdout + stderr, new RegExp(`hunter|${piece}`));
  };
  await check([], refusal, 'alice');
  for (const as of ['alice', 'admin']) await check(['-f', '-'], secret, as);
  succeeded(
    await cluster.create({...secret, metadata: {name: 's', namespace: 'solar-test'}} as typeof secret),
  );
  for (const as of ['alice', 'admin']) await check(['-f', '-'], {...secret, stringData: {}}, as);
});

test.serial(
  '-f judges a workload and its Pods apart, with warnings, and what the server cannot read',
  async t => {
    const {code, results} = await report(
      ['-f', '-', ...inTest],
      deploymentOf('web', podWith('nginx', cpu('1')), 6),
    );
    t.is(code, 1);
    t.like(results[0], {outcome: 'allowed', warnings: [{value: 'nginx'}]});
    t.like(results[0].dependents.at(-1), {
      kind: 'Pod',
      reasons: [
        {value: 'nginx'},
        {fixes: [{changes: [{value: '666m'}]}, {text: 'run 2 replicas fewer: set spec.replicas to 4'}]},
      ],
    });

    const invalid = await report(['-f', '-', ...inTest], podWith(good, {ports: [{containerPort: 70000}]}));
    t.like(invalid, {code: 1, results: [{reasons: [{stage: 'server'}]}]});
    const foreign = await report(['-f', '-', '-n', 'wind-dev'], podWith(good));
    t.like(foreign, {code: 1, results: [{reasons: [{stage: 'rbac'}], unknowns: {length: 0}}]});
    t.regex((await explain(['-f', '-'], podWith(good))).stdout, /name it with -n/);
    t.is((await explain(['-f', '-', ...inTest], podWith(good, {}, {namespace: 'solar-prod'}))).code, 2);
    const unknown = await report(['-f', '-', ...inTest], {
      apiVersion: 'example.com/v1',
      kind: 'Widget',
      metadata: {name: 'w'},
    });
    t.like(unknown, {code: 1, results: [{reasons: {length: 1}}]});
  },
);

test.serial('follows a workload to its refused Pods, for an owner and for a viewer', async t => {
  record(
    'kubectl-warning',
    await kubectl([...apply, ...inTest], deploymentOf('web', podWith('harbor/customer/app:1'))),
  );
  await kubectl([...apply, ...inTest], deploymentOf('loose', podWith(good), 1, pinned.labels));
  await kubectl([...apply, '-n', 'solar-prod'], deploymentOf('fine', podWith(good)));
  const events = await eventually(async () => {
    const text = await kubectl(['get', 'events', ...inTest]);
    return /is denied/.test(text) && /pinned/.test(text) && text;
  });
  record('events', events);
  record(
    'events-json',
    await kubectl([
      'get',
      'events',
      ...inTest,
      '--field-selector=type=Warning',
      '-o',
      'jsonpath={.items[-1]}',
    ]),
  );
  record('describe', await kubectl(['describe', 'replicaset', '-l', 'app=web', ...inTest]));
  await eventually(async () =>
    /ReplicaFailure/.test(await kubectl(['get', 'deploy/web', '-o', 'yaml', ...inTest])),
  );
  record('deployment-yaml', await kubectl(['get', 'deploy/web', '-o', 'yaml', ...inTest]));

  for (const as of ['alice', auditor]) {
    const web = await report(['deploy/web', ...inTest], '', as);
    t.like(web, {
      code: 1,
      results: [
        {
          dependents: [
            {kind: 'Pod', reasons: [{rule: {tenant: 'solar', field: 'rules[1]'}, fixes: {length: 1}}]},
          ],
        },
      ],
    });
    const loose = await report(['deployment', 'loose', ...inTest], '', as);
    t.like(loose, {code: 1, results: [{dependents: [{reasons: [{by: {name: 'pinned'}}]}]}]});
  }
  t.is((await explain(['deploy/fine', '-n', 'solar-prod'])).code, 0);
  t.like(await explain(['deploy/none', ...inTest]), {code: 2, stdout: ''});
});

test.serial('VERB RESOURCE names the binding that grants it, or a command that does', async t => {
  t.like(await report(['create', 'pods/exec', ...inTest]), {
    code: 0,
    access: {subresource: 'exec'},
    grantedBy: {kind: 'RoleBinding', role: {name: 'admin'}, subject: {name: 'alice'}},
  });
  t.regex(
    (await explain(['list', 'nodes'])).stdout,
    /^alice may not list nodes across the cluster[^]*ClusterRoleBinding/,
  );
  t.regex((await explain(['update', 'pods/status', ...inTest])).stdout, /holds admin[^]*write a ClusterRole/);
  t.regex((await explain(['update', 'resourcequotas', ...inTest])).stdout, /put it in the Tenant/);
  t.like(await report(['get', 'tenant', 'solar']), {code: 0, grantedBy: {kind: 'ClusterRoleBinding'}});
  t.regex((await explain(['get', 'secrest'])).stderr, /did you mean "secrets"/);

  const question = ['create', 'secrets', '-n', 'solar-prod'];
  const {code, reasons} = await report(question, '', auditor);
  t.is(code, 1);
  const [, command] = /\(alice\) run: kubectl (.*)/.exec(reasons[0].fixes[0].text)!;
  t.regex(await kubectl(command!.split(' ')), /created/);
  await eventually(async () => (await explain(question, '', auditor)).code === 0);
});

const nodePort = {
  apiVersion: 'v1',
  kind: 'Service',
  metadata: {name: 'web'},
  spec: {type: 'NodePort', ports: [{port: 80}]},
};
const twoImages = {
  ...podWith(''),
  spec: {
    containers: [
      {name: 'a', image: 'nginx'},
      {name: 'b', image: 'harbor/customer/app:1'},
    ],
  },
};
const errors: [name: string, args: string[], object: object | undefined, explained: RegExp, as?: Who][] = [
  [
    'kubectl-run',
    ['run', 'bad', '--image=nginx', ...inTest],
    undefined,
    /applies only where env=prod[^]*copy the image to harbor\/nginx[^]*this is for solar-test/,
  ],
  [
    'kubectl-apply',
    [...apply, ...inTest],
    twoImages,
    /2 reasons[^]*containers\[1\][^]*matches later, and decides/,
  ],
  [
    'kubectl-service',
    [...apply, '-n', 'hydro-dev'],
    nodePort,
    /applies only to Group network[^]*set spec.type to ClusterIP/,
  ],
  [
    'kubectl-foreign',
    [...apply, ...inTest],
    podWith(good, {}, pinned),
    /pinned by digest\n +decided by: ValidatingAdmissionPolicy pinned/,
  ],
  [
    'kubectl-quota',
    [...apply, ...inTest],
    podWith(good, cpu('6')),
    /tenant budget 8, split over 2[^]*lower requests.cpu by 2 or more/,
  ],
  [
    'kubectl-limit-range',
    [...apply, '-n', 'hydro-dev'],
    podWith('app', {resources: {limits: {cpu: '2'}}}),
    /maximum cpu usage per Container is 1/,
  ],
  [
    'kubectl-pod-security',
    [...apply, ...inTest],
    podWith(good, {securityContext: {privileged: true}, ports: [{containerPort: 80, hostPort: 80}]}),
    /2 reasons[^]*hostPort[^]*privileged/,
  ],
  [
    'kubectl-rbac',
    ['get', 'secrets', ...inTest],
    undefined,
    /have alice run: kubectl create rolebinding vera-edit/,
    auditor,
  ],
  [
    'kubectl-rbac-cluster',
    ['create', 'namespace', 'solar-new'],
    undefined,
    /through Git[^]*make the change in Git/,
  ],
  [
    'kubectl-escalation',
    ['create', 'role', 'r', '--verb=update', '--resource=resourcequotas,limitranges', ...inTest],
    undefined,
    /Resources:\["limitranges"\][^]*Resources:\["resourcequotas"\]/,
  ],
  [
    'kubectl-guard',
    ['create', 'rolebinding', 'r', '--clusterrole=view', '--serviceaccount=wind-dev:default', ...inTest],
    undefined,
    /is outside the tenant[^]*fix: Bind people/,
  ],
];
for (const [name, args, object, explained, as] of errors) {
  test.serial(`explains the error of ${name}`, async t => {
    const error = await kubectl(args, object, as);
    record(name, error);
    const {code, stdout} = await explain([], error);
    t.is(code, 1);
    t.regex(stdout, explained);
  });
}

test.serial('an update: -f and the error with its patch', async t => {
  await kubectl([...apply, '-n', 'hydro-dev'], {...nodePort, spec: {ports: [{port: 80}]}});
  const {results} = await report(['-f', '-', '-n', 'hydro-dev'], nodePort);
  t.like(results[0], {
    operation: 'UPDATE',
    server: {outcome: 'refused'},
    reasons: {length: 1, 0: {path: 'spec.type'}},
  });
  const error = await kubectl([...apply, '-n', 'hydro-dev'], nodePort);
  record('kubectl-patch', error);
  t.regex((await explain([], error)).stdout, /^Service hydro-dev\/web is refused for 1 reason/);
});

const withArgoCd = argocdBinary ? test.serial : test.skip;

withArgoCd("explains Argo CD's error", async t => {
  const argo = await useArgoCd(cluster);
  const manifests = folderWith({
    'a.json': podWith('nginx'),
    'b.json': podWith(good, cpu('6'), {name: 'big'}),
  });
  await argo.createApplication(gitRepository(manifests), ({spec}) => {
    delete spec.source.plugin;
    spec.destination.namespace = 'solar-test';
    spec.syncPolicy.syncOptions = [];
  });
  const error = await eventually(
    async () => {
      const {message} = (await argo.application()).status.operationState;
      return /Retrying attempt/.test(message) && `${message}\n`;
    },
    {timeout: 300_000, interval: 500},
  );
  await argo.stop();
  record('argocd', error);
  const {stdout} = await explain([], error);
  t.regex(stdout, /Pod solar-test\/api is refused for 1 reason/);
  t.regex(stdout, /Pod solar-test\/big is refused for 1 reason/);
});

const withCapsule = hasCapsule ? test.serial : test.skip;

withCapsule("explains Helm's error", async t => {
  const helm = process.env['HELM_BINARY'] ?? join(dirname(process.env['CAPSULE_BINARY']!), 'helm');
  const chart = folderWith({
    'Chart.yaml': {apiVersion: 'v2', name: 'app', version: '1.0.0'},
    'templates/a.yaml': podWith('nginx'),
    'templates/b.yaml': podWith(good, cpu('6'), {name: 'big'}),
  });
  const {stderr} = await runProgram(helm, ['install', 'app', chart, ...inTest], {
    env: {...cluster.envFor('alice'), HOME: folderWith()},
  });
  record('helm', stderr);
  const {stdout} = await explain([], stderr);
  t.regex(stdout, /Pod solar-test\/api is refused for 1 reason/);
  t.regex(stdout, /Pod solar-test\/big is refused for 1 reason/);
});

withCapsule("explains the refusals of Capsule's own webhooks", async t => {
  // This makes it a cluster of Capsule's alone, which brings its own definitions.
  await cluster.kubectl([
    'delete',
    'crd',
    'tenants.capsule.clastix.io',
    'capsuleconfigurations.capsule.clastix.io',
    'tenantowners.capsule.clastix.io',
  ]);
  await cluster.kubectl(['delete', 'validatingadmissionpolicybindings', '--all']);
  const operator = await startCapsule(cluster, {unlimited: true});
  const images = (action: string, exp: string) => ({enforce: {action, workloads: {registries: [{exp}]}}});
  const spec = {
    owners: [{kind: 'User', name: 'olga'}],
    rules: [images('allow', 'harbor/.*'), images('deny', String.raw`customer\.io/.*`)],
    serviceOptions: {allowedServices: {nodePort: false}},
    namespaceOptions: {quota: 1},
  };
  await eventually(() =>
    cluster
      .applyObjects([
        {apiVersion: 'capsule.clastix.io/v1beta2', kind: 'Tenant', metadata: {name: 'oil'}, spec},
      ])
      .then(() => true),
  );
  await operator.createNamespace('oil-dev', 'olga');
  const olga = {user: 'olga', groups: [capsuleGroup]};
  const inOil = ['-n', 'oil-dev'];
  const denied = podWith('evil.example/harbor/customer.io/app');

  const cases: [string, string[], object | undefined, RegExp][] = [
    [
      'capsule-denied',
      apply,
      denied,
      /harbor\/\.\* +matches\n.*matches later, and decides\n +decided by: rules\[1\] of Tenant oil/,
    ],
    ['capsule-unmatched', ['run', 'bad', '--image=nginx'], undefined, /otherwise +deny/],
    ['capsule-service', apply, nodePort, /decided by: serviceOptions.allowedServices of Tenant oil/],
    [
      'capsule-namespace',
      ['create', 'namespace', 'oil-two'],
      undefined,
      /change namespaceOptions.quota in the Tenant/,
    ],
  ];
  for (const [name, args, object, explained] of cases) {
    const error = await eventually(async () => {
      const text = await kubectl([...args, ...inOil, '--dry-run=server'], object, olga);
      return /denied the request/.test(text) && text;
    });
    record(name, error);
    t.regex((await explain(inOil, error, 'admin')).stdout, explained);
  }
  const {code, stdout} = await explain(['-f', '-', ...inOil], denied, olga);
  t.is(code, 1);
  t.regex(stdout, /is denied by registry rule[^]*under Capsule the last rule[^]*Could not read: Tenant oil/);

  await operator.stop();
  const error = await kubectl(['run', 'bad', '--image=nginx', ...inOil], undefined, olga);
  record('webhook-down', error);
  t.is((await explain([], error, olga)).code, 2);
  t.is((await explain(['-f', '-', ...inOil], podWith(good), olga)).code, 2);
});

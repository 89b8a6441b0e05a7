// What the platform may do in tenants, each beside what an owner with cluster-admin there may not.
import test, {type ExecutionContext} from 'ava';
import {platformKeys} from '../../lib/compiler/policies/guards/platform-keys.js';
import type {Reply} from '../control-plane/request.js';
import {folderWith} from '../support/cli.js';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {ann, clusterRights} from '../support/platform.js';
import {configuration, settings, tenant} from '../support/repository.js';

const solver = 'system:serviceaccount:cert-manager:cert-manager';
const controller = 'cloud:controller';
const everything = {deniedRegex: '.*'};
const oak = (name: string, spec: object) => tenant(name, [`${name}-a`], {owners: [ann], ...spec});
const documents = (cordoned: boolean) => [
  configuration({allowServiceAccountPromotion: true}),
  settings({exempt: [solver]}),
  oak('oak', {
    networkPolicies: {items: [{podSelector: {}, policyTypes: ['Ingress']}]},
    resourceQuotas: {items: [{hard: {pods: '20'}}]},
    containerRegistries: {allowed: ['registry.example']},
    namespaceOptions: {additionalMetadata: {labels: {'pod-security.kubernetes.io/enforce': 'baseline'}}},
    serviceOptions: {forbiddenAnnotations: {denied: ['lb.example/id']}},
    ingressOptions: {allowedClasses: {allowed: ['inner']}},
    rules: [
      {
        permissions: {
          promotions: [
            {clusterRoles: ['view']},
            {clusterRoles: ['edit'], selector: {matchLabels: {job: 'ci'}}},
          ],
        },
      },
      {
        enforce: {
          action: 'deny',
          metadata: [{kinds: ['Pod'], labels: {tier: {values: [{exact: ['system']}]}}}],
        },
      },
      {enforce: {action: 'allow', metadata: [{kinds: ['Pod'], labels: {billing: {managed: 'oak'}}}]}},
    ],
  }),
  oak('ash', {namespaceOptions: {forbiddenAnnotations: everything}}),
  oak('box', {
    rules: [
      {
        enforce: {
          action: 'deny',
          metadata: [
            {kinds: ['Namespace'], annotations: {'.*[.](io|example)/(sa|id).*': {values: [{exp: '.*'}]}}},
          ],
        },
      },
    ],
  }),
  oak('fir', {namespaceOptions: {managedMetadataOnly: true}}),
  oak('elm', {
    cordoned,
    additionalRoleBindings: [
      {
        clusterRoleName: 'cluster-admin',
        subjects: [{kind: 'ServiceAccount', name: 'app', namespace: 'elm-a'}],
      },
    ],
  }),
  oak('yew', {
    rules: cordoned
      ? [
          {
            enforce: {
              action: 'allow',
              metadata: [{apiGroups: ['*'], kinds: ['*'], labels: {team: {required: true}}}],
            },
          },
        ]
      : [],
  }),
];
const repositoryOf = (objects: object[]) =>
  folderWith(Object.fromEntries(objects.map((object, index) => [`${index}.json`, object])));

const object = (apiVersion: string, kind: string, namespace: string, name: string, rest: any = {}) => ({
  apiVersion,
  kind,
  ...rest,
  metadata: {name, namespace, ...rest.metadata},
});
const namespace = (name: string) => ({apiVersion: 'v1', kind: 'Namespace', metadata: {name}});
const podSpec = (image = 'registry.example/app:1') => ({containers: [{name: 'app', image}]});
const pod = (where: string, name: string, metadata = {}, image?: string) =>
  object('v1', 'Pod', where, name, {metadata, spec: podSpec(image)});
const deployment = (where: string, name: string, labels: object, metadata = {}) =>
  object('apps/v1', 'Deployment', where, name, {
    metadata,
    spec: {
      replicas: 2,
      selector: {matchLabels: {app: name}},
      template: {metadata: {labels: {app: name, ...labels}}, spec: podSpec()},
    },
  });
const ingress = (name: string, host: string, tlsHost = host) =>
  object('networking.k8s.io/v1', 'Ingress', 'oak-a', name, {
    spec: {ingressClassName: 'inner', rules: [{host}], tls: [{hosts: [tlsHost]}]},
  });
const policy = object('networking.k8s.io/v1', 'NetworkPolicy', 'oak-a', 'capsule-oak-0');
const service = object('v1', 'Service', 'oak-a', 'web', {
  spec: {selector: {app: 'web'}, ports: [{port: 80}]},
});
const lease = object('coordination.k8s.io/v1', 'Lease', 'elm-a', 'leader', {spec: {holderIdentity: 'a'}});
const builder = object('v1', 'ServiceAccount', 'oak-a', 'builder');

const cluster = await useControlPlane();
await cluster.applyObjects([
  ...clusterRights('eks:network-policy-controller', 'get,patch,delete networkpolicies.networking.k8s.io'),
  ...clusterRights('eks:node-manager', 'create pods/eviction'),
  ...clusterRights('system:cluster-autoscaler', 'create pods/eviction'),
  ...clusterRights('eks:fargate-scheduler', 'create pods/binding'),
  ...clusterRights('openshift:allocator', 'patch namespaces'),
  ...clusterRights(solver, 'create pods', 'patch networkpolicies.networking.k8s.io'),
  ...clusterRights(
    controller,
    'create,patch,delete serviceaccounts',
    'create,patch rolebindings.rbac.authorization.k8s.io',
    'bind clusterroles.rbac.authorization.k8s.io',
    'patch services',
    'patch services/status',
    'patch pods/status',
    'patch resourcequotas/status',
    'create pods',
    'create configmaps',
  ),
]);
await cluster.applyRepository(repositoryOf(documents(false)));
const given = [
  pod('oak-a', 'web'),
  pod('elm-a', 'web'),
  service,
  ingress('web', 'web.example'),
  lease,
  builder,
  deployment('yew-a', 'older', {}),
];
for (const each of given) await eventually(async () => succeeded(await cluster.create(each)));
const list = async (path: string) => succeeded(await cluster.request('GET', path)).items;
await eventually(async () => (await list('/api/v1/namespaces/yew-a/pods')).length === 2);
const repository = repositoryOf(documents(true));
await cluster.applyRepository(repository);

const dry = (as: string) => ({as, dryRun: true});
const patch = (as: string, target: any, change: object) => cluster.patch(target, change, dry(as));
const send = async (method: string, as: string, target: any, subresource: string, body?: object) =>
  cluster.request(method, `${await cluster.pathOf(target)}/${subresource}`, {...dry(as), body});
const labels = (entries: object) => ({metadata: {labels: entries}});
const annotations = (entries: object) => ({metadata: {annotations: entries}});

async function admitted(t: ExecutionContext, sent: Promise<Reply>) {
  const {status, body} = await sent;
  t.true(status < 300, body.message);
  return body;
}

async function refused(t: ExecutionContext, sent: Promise<Reply>, why: RegExp) {
  const {status, body} = await sent;
  t.is(status, 403, JSON.stringify(body).slice(0, 500));
  t.regex(String(body.message), /ValidatingAdmissionPolicy 'capsule-gitops-/);
  t.regex(String(body.message), why);
}

const isRendered = /is rendered from the Tenant/;
const finalizer = {metadata: {finalizers: ['networking.k8s.aws/resources']}};

test.serial(
  'a controller adds a finalizer to a rendered NetworkPolicy, and cannot change what it says',
  async t => {
    const as = 'eks:network-policy-controller';
    await admitted(t, patch(as, policy, finalizer));
    await admitted(t, patch(as, policy, annotations({'cloud.example/id': '1'})));
    await refused(t, patch('ann', policy, finalizer), isRendered);
    await refused(t, cluster.delete(policy, dry(as)), isRendered);
    for (const change of [
      {spec: {ingress: [{}]}},
      labels({'capsule-gitops/managed-by': 'webhook'}),
      annotations({'argocd.argoproj.io/sync-options': 'Prune=false'}),
      annotations({'kubectl.kubernetes.io/last-applied-configuration': '{}'}),
      {metadata: {ownerReferences: [{apiVersion: 'v1', kind: 'Pod', name: 'gone', uid: '1'}]}},
    ])
      await refused(t, patch(as, policy, change), isRendered);
  },
);

test.serial("a controller keeps no rendered binding alive, and raises no quota's enforced limit", async t => {
  for (const each of await list('/apis/rbac.authorization.k8s.io/v1/namespaces/oak-a/rolebindings')) {
    const binding = {...each, apiVersion: 'rbac.authorization.k8s.io/v1', kind: 'RoleBinding'};
    await admitted(t, patch(controller, binding, labels({seen: 'true'})));
    await refused(t, patch(controller, binding, finalizer), /rendered objects/);
    await refused(
      t,
      patch(controller, binding, {subjects: [{kind: 'ServiceAccount', name: 'x', namespace: 'oak-a'}]}),
      /rendered objects/,
    );
  }
  const quota = object('v1', 'ResourceQuota', 'oak-a', 'capsule-oak-0');
  await admitted(t, send('PATCH', controller, quota, 'status', {status: {used: {pods: '3'}}}));
  await refused(t, send('PATCH', 'ann', quota, 'status', {status: {used: {pods: '0'}}}), isRendered);
  await refused(t, send('PATCH', controller, quota, 'status', {status: {hard: {pods: '99'}}}), isRendered);
});

test.serial(
  'a right in every namespace makes no owner and no account of the tenant the platform',
  async t => {
    const account = 'system:serviceaccount:oak-a:builder';
    const rights = ['ann', account].flatMap(user =>
      clusterRights(user, 'patch networkpolicies.networking.k8s.io'),
    );
    await cluster.applyObjects(rights);
    for (const as of ['ann', account]) {
      await eventually(
        async () =>
          (await patch(as, {...policy, metadata: {name: 'x', namespace: 'default'}}, {})).status === 404,
      );
      await refused(t, patch(as, policy, finalizer), isRendered);
    }
    for (const each of rights) succeeded(await cluster.delete(each));
  },
);

test.serial(
  "a Pod that gets our label from an owner's template is hers to delete, and meets every rule",
  async t => {
    const marker = {'capsule-gitops/managed-by': 'git'};
    const workload = deployment('oak-a', 'marked', marker);
    succeeded(await cluster.create(workload, {as: 'ann'}));
    const [made] = await eventually(async () => {
      const pods = await list('/api/v1/namespaces/oak-a/pods?labelSelector=app%3Dmarked');
      return pods.length === 2 && pods.map((each: any) => ({...each, apiVersion: 'v1', kind: 'Pod'}));
    });
    await admitted(t, patch('ann', made, labels({colour: 'red'})));
    await admitted(t, cluster.delete(made, dry('ann')));
    await refused(t, patch('ann', made, labels({tier: 'system'})), /is denied/);
    const mark = (name: string) => ({'capsule-gitops/rendered': `Pod/${name}`});
    await refused(t, patch('ann', made, annotations(mark(made.metadata.name))), /bears the label/);

    const copy = (metadata: object, image?: string) =>
      cluster.create(pod('oak-a', 'copy', metadata, image), dry(controller));
    await admitted(t, copy({labels: marker, annotations: mark('parent')}));
    await refused(t, copy({labels: marker, annotations: mark('copy')}), /bears the label/);
    const unnamed = {
      name: undefined,
      generateName: 'copy-',
      labels: {...marker, billing: 'other'},
      annotations: mark(''),
    };
    t.is((await admitted(t, copy(unnamed))).metadata.labels.billing, 'oak');
    await refused(t, copy({labels: {...marker, tier: 'system'}}), /is denied/);
    await refused(t, copy({labels: marker}, 'evil.example/app:1'), /is not allowed/);
    succeeded(await cluster.delete(workload, {as: 'ann'}));
  },
);

test.serial(
  "the platform sets the keys of a Namespace that the Tenant forbids, and none of ours or Git's",
  async t => {
    const as = 'openshift:allocator';
    for (const name of ['ash-a', 'fir-a']) {
      for (const key of ['openshift.io/sa.scc.uid-range', 'cloud.example/id']) {
        await admitted(t, patch(as, namespace(name), annotations({[key]: '1000/10000'})));
        await refused(
          t,
          patch('ann', namespace(name), annotations({[key]: '1000/10000'})),
          /is denied|is not allowed/,
        );
      }
    }
    // A metadata rule binds the platform, apart from its own keys.
    await admitted(
      t,
      patch(as, namespace('box-a'), annotations({'openshift.io/sa.scc.uid-range': '1000/10000'})),
    );
    await refused(t, patch(as, namespace('box-a'), annotations({'cloud.example/id': '1'})), /is denied/);

    const target = namespace('oak-a');
    await refused(t, patch(as, target, annotations({'capsule-gitops/registries': null})), /is reserved/);
    await refused(
      t,
      patch(as, target, labels({'pod-security.kubernetes.io/enforce': 'privileged'})),
      /is set from Git/,
    );
    await refused(t, patch(as, target, annotations({'capsule-gitops/exempt': as})), /is reserved/);
  },
);

test.serial("an owner cannot switch off the platform's protection", async t => {
  const keys = Object.entries(platformKeys).flatMap(([guards, keys]) =>
    keys.map(key => [key.replace('*', 'x'), guards]),
  );
  keys.push(['pod-security.kubernetes.io/enforce-version', 'the newer checks']);
  for (const [key, guards] of keys) {
    const value = key.endsWith('version') ? 'v1.0' : 'true';
    for (const change of [labels({[key]: value}), annotations({[key]: value})]) {
      await refused(t, patch('ann', namespace('oak-a'), change), new RegExp(`could switch off ${guards}`));
      await admitted(t, patch('openshift:allocator', namespace('oak-a'), change));
    }
  }
  await refused(
    t,
    send('PATCH', 'ann', namespace('oak-a'), 'status', labels({'control-plane': 'true'})),
    /AKS/,
  );
  await admitted(t, patch('ann', namespace('oak-a'), labels({'control-plane-team': 'true'})));
  // Git sets no Pod Security level there.
  await admitted(
    t,
    patch('ann', namespace('yew-a'), labels({'pod-security.kubernetes.io/enforce-version': 'v1.0'})),
  );
});

test.serial('a controller changes a promoted account, but not its promotion', async t => {
  const {code, stderr} = await cluster.capsule(['promote', 'sa', 'builder', '-n', 'oak-a'], {as: 'ann'});
  t.is(code, 0, stderr);
  await admitted(
    t,
    patch(controller, builder, {imagePullSecrets: [{name: 'pull'}], ...labels({seen: 'true'})}),
  );
  for (const change of [
    labels({job: 'ci'}),
    labels({'projectcapsule.dev/promote': null}),
    labels({'owner.projectcapsule.dev/promote': 'true'}),
    annotations({'capsule-gitops/bound': null}),
    {metadata: {ownerReferences: [{apiVersion: 'v1', kind: 'Pod', name: 'gone', uid: '1'}]}},
  ])
    await refused(t, patch(controller, builder, change), /only owners/);
  await refused(t, cluster.delete(builder, dry(controller)), /only owners/);
  const promoted = object(
    'v1',
    'ServiceAccount',
    'oak-a',
    'new',
    labels({'projectcapsule.dev/promote': 'true'}),
  );
  await refused(t, cluster.create(promoted, dry(controller)), /only owners/);
});

test.serial('an operator binds its own account, and an owner is told of sharedNamespaces', async t => {
  const bind = (as: string, subject: object) => {
    const roleRef = {apiGroup: 'rbac.authorization.k8s.io', kind: 'ClusterRole', name: 'view'};
    return cluster.create(
      object('rbac.authorization.k8s.io/v1', 'RoleBinding', 'oak-a', 'operator', {
        roleRef,
        subjects: [subject],
      }),
      dry(as),
    );
  };
  const outside = {kind: 'ServiceAccount', name: 'operator', namespace: 'operators'};
  await admitted(t, bind(controller, outside));
  await refused(t, bind('ann', outside), /outside the tenant.*sharedNamespaces/);
  await refused(t, bind(controller, {kind: 'Group', name: 'system:authenticated'}), /outside the tenant/);
});

test.serial('a cordon lets nodes drain, and freezes its people', async t => {
  const target = pod('elm-a', 'web');
  const eviction = object('policy/v1', 'Eviction', 'elm-a', 'web');
  const binding = object('v1', 'Binding', 'elm-a', 'web', {target: {name: 'node-1'}});
  const event = object('v1', 'Event', 'elm-a', 'seen', {
    involvedObject: {kind: 'Pod', name: 'web', namespace: 'elm-a'},
  });
  const renewal = {spec: {renewTime: '2030-01-01T00:00:00.000000Z'}};
  const app = 'system:serviceaccount:elm-a:app';
  const requests: [string, (as: string) => Promise<Reply>][] = [
    ['eks:node-manager', as => send('POST', as, target, 'eviction', eviction)],
    ['system:cluster-autoscaler', as => send('POST', as, target, 'eviction', eviction)],
    ['eks:fargate-scheduler', as => send('POST', as, target, 'binding', binding)],
    ['system:kube-proxy', as => cluster.create(event, dry(as))],
    [app, as => cluster.create(event, dry(as))],
    [app, as => patch(as, lease, renewal)],
  ];
  for (const [as, request] of requests) {
    await admitted(t, request(as));
    await refused(t, request('ann'), /cordoned/);
  }
  await refused(t, cluster.delete(lease, dry(app)), /cordoned/);
  await refused(t, cluster.create(pod('elm-a', 'more'), dry(app)), /cordoned/);
});

test.serial('a cordon refuses exec and attach, except to administrators', async t => {
  for (const subresource of ['exec?command=sh&stdout=true', 'attach?stdout=true']) {
    const connect = (where: string, as?: string) =>
      cluster.request('POST', `/api/v1/namespaces/${where}/pods/web/${subresource}`, {as});
    await refused(t, connect('elm-a', 'ann'), /cordoned/);
    await refused(t, connect('elm-a', 'system:serviceaccount:elm-a:app'), /cordoned/);
    // The control plane has no node, so a request that passes admission ends here.
    for (const reply of [await connect('elm-a'), await connect('oak-a', 'ann')])
      t.regex(reply.body.message, /does not have a host/);
  }
});

test.serial("a label required on every kind stops none of Kubernetes' own work", async t => {
  const own = [
    object('v1', 'ServiceAccount', 'yew-a', 'default'),
    object('v1', 'ConfigMap', 'yew-a', 'kube-root-ca.crt'),
  ];
  for (const each of own) {
    const {uid} = succeeded(await cluster.get(each)).metadata;
    succeeded(await cluster.delete(each));
    await eventually(async () => succeeded(await cluster.get(each)).metadata.uid !== uid);
  }
  const team = {team: 'yew'};
  await cluster.applyObjects([
    deployment('yew-a', 'newer', team, {labels: team}),
    object('v1', 'Service', 'yew-a', 'newer', {
      ...labels(team),
      spec: {selector: {app: 'newer'}, ports: [{port: 80}]},
    }),
  ]);
  succeeded(await cluster.patch(deployment('yew-a', 'older', {}), {spec: {replicas: 0}}, {as: 'ann'}));
  await eventually(
    async () =>
      (await list('/api/v1/namespaces/yew-a/pods')).map(({metadata}: any) => metadata.labels.app).join() ===
      'newer,newer',
  );
  await eventually(
    async () => (await list('/apis/discovery.k8s.io/v1/namespaces/yew-a/endpointslices')).length > 0,
  );
  await eventually(async () =>
    (await list('/api/v1/namespaces/yew-a/events')).some(
      ({involvedObject}: any) => involvedObject.name === 'newer',
    ),
  );

  await refused(t, cluster.create(pod('yew-a', 'bare'), dry('ann')), /"team"\] must be set/);
  await refused(
    t,
    cluster.create(object('v1', 'ConfigMap', 'yew-a', 'bare'), dry(controller)),
    /must be set/,
  );
  await refused(t, patch('ann', deployment('yew-a', 'newer', {}), labels({team: null})), /must be set/);
});

test.serial(
  "a load balancer's controller sets a forbidden key through /status, and the owner works on",
  async t => {
    const id = (value: string) => annotations({'lb.example/id': value});
    await refused(t, patch(controller, service, id('1')), /is denied/);
    await refused(t, send('PATCH', 'ann', service, 'status', id('1')), /is denied/);
    succeeded(
      await cluster.request('PATCH', `${await cluster.pathOf(service)}/status`, {
        as: controller,
        body: id('1'),
      }),
    );
    await admitted(t, patch('ann', service, {spec: {selector: {app: 'other'}}}));
    await refused(t, patch('ann', service, id('2')), /is denied/);
  },
);

test.serial('no rule can be passed through /status or a Binding', async t => {
  const [web, route] = [pod('oak-a', 'web'), ingress('web', 'web.example')];
  await refused(
    t,
    send('PATCH', 'ann', route, 'status', annotations({'kubernetes.io/ingress.class': 'outer'})),
    /is not allowed/,
  );
  await admitted(t, send('PATCH', 'ann', route, 'status', annotations({colour: 'red'})));
  for (const as of ['ann', controller]) {
    await refused(t, send('PATCH', as, web, 'status', labels({tier: 'system'})), /is denied/);
    await admitted(t, send('PATCH', as, web, 'status', labels({tier: 'web'})));
  }
  const stored = await admitted(t, send('PATCH', 'ann', web, 'status', labels({billing: 'other'})));
  t.is(stored.metadata.labels.billing, 'oak');
  const binding = (change: object) =>
    object('v1', 'Binding', 'oak-a', 'web', {...change, target: {name: 'node-1'}});
  for (const change of [
    labels({tier: 'system'}),
    labels({billing: 'other'}),
    annotations({'capsule-gitops/rendered': 'Pod/web'}),
  ]) {
    await refused(t, send('POST', 'ann', web, 'binding', binding(change)), /would be copied to the Pod/);
    await refused(t, cluster.create(binding(change), dry('ann')), /would be copied to the Pod/);
  }
  await admitted(t, send('POST', 'ann', web, 'binding', binding({})));
  await admitted(
    t,
    send('POST', 'eks:fargate-scheduler', web, 'binding', binding(annotations({profile: 'a'}))),
  );
});

test.serial('a wildcard certificate is no wildcard host', async t => {
  await admitted(t, cluster.create(ingress('a', 'a.apps.example', '*.apps.example'), dry('ann')));
  await refused(t, cluster.create(ingress('a', '*.apps.example'), dry('ann')), /allowWildcardHostnames/);
});

test.serial('an exempt controller skips the rules, and no guard', async t => {
  const solverPod = pod('oak-a', 'solver', {labels: {tier: 'system'}}, 'solver.example/acme:1');
  await admitted(t, cluster.create(solverPod, dry(solver)));
  for (const as of ['ann', controller])
    await refused(t, cluster.create(solverPod, dry(as)), /is denied|is not allowed/);
  await refused(t, patch(solver, policy, {spec: {ingress: [{}]}}), isRendered);
});

test.serial('explain-deny says when a verdict rests on the right in every namespace', async t => {
  const manifest = `${folderWith({'policy.json': {...policy, metadata: {...policy.metadata, ...finalizer.metadata}}})}/policy.json`;
  const {stdout} = await cluster.capsule(['check', '-f', manifest, '--tenants', repository, '--as', 'ann']);
  t.regex(stdout, isRendered);
  await cluster.applyObjects(
    clusterRights('reader', 'get,list *.*', 'patch networkpolicies.networking.k8s.io'),
  );
  const live = await eventually(async () => {
    const result = await cluster.capsule(['explain-deny', '-f', manifest], {as: 'reader'});
    return result.code === 0 && result;
  });
  t.regex(live.stdout, /only as the platform, by the right to patch networkpolicies\S* in every namespace/);
});

test.serial('apply, plan and doctor name a rendered object that a finalizer keeps from going', async t => {
  succeeded(await cluster.patch(policy, finalizer, {as: 'eks:network-policy-controller'}));
  const [first, second, own, ...others] = documents(true) as any[];
  const without = repositoryOf([
    first,
    second,
    {...own, spec: {...own.spec, networkPolicies: undefined}},
    ...others,
  ]);
  const held = /capsule-oak-0 stays in force until its finalizers are removed: networking\.k8s\.aws/;
  t.regex((await cluster.applyRepository(without)).stderr, held);
  t.regex((await cluster.capsule(['doctor'])).stdout, held);
  t.regex((await cluster.capsule(['plan', without, '--live'])).stderr, held);
  t.regex((await cluster.applyRepository(repository)).stderr, /is in the repository but is being deleted/);

  succeeded(
    await cluster.patch(policy, {metadata: {finalizers: null}}, {as: 'eks:network-policy-controller'}),
  );
  t.notRegex((await cluster.applyRepository(repository)).stderr, /finalizers/);
  t.is((await cluster.get(policy)).status, 200);
});

test.serial("an apply keeps an owner's keys on a Namespace that was restored in one write", async t => {
  const target = namespace('oak-a');
  const hers = {metadata: {labels: {'istio-injection': 'enabled'}, annotations: {note: 'hers'}}};
  succeeded(await cluster.patch(target, hers, {as: 'ann'}));
  const {labels: saved, annotations: notes} = succeeded(await cluster.get(target)).metadata;
  succeeded(await cluster.delete(target));
  await eventually(async () => (await cluster.get(target)).status === 404);
  succeeded(await cluster.create({...target, metadata: {name: 'oak-a', labels: saved, annotations: notes}}));

  await cluster.applyRepository(repository);
  t.like(succeeded(await cluster.get(target)), hers);

  // What Git did set still goes with Git.
  await cluster.applyRepository(repositoryOf(documents(true).with(2, oak('oak', {}))));
  const {metadata} = succeeded(await cluster.get(target));
  t.like({metadata}, hers);
  t.false('pod-security.kubernetes.io/enforce' in metadata.labels);
  t.false('capsule.clastix.io/allowed-registries' in metadata.annotations);
});

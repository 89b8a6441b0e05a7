// Each behaviour of validating and mutating policies that Kubernetes documents.
import {
  configMap,
  deployment,
  make,
  namespace,
  pod,
  policyScenario as scenario,
  rbac,
  rule,
} from './admission-scenario.js';

const definition = (kind: string, scope: string, properties: object, versions = ['v1']) =>
  make('apiextensions.k8s.io/v1', 'CustomResourceDefinition', `${kind.toLowerCase()}s.example.com`, {
    spec: {
      group: 'example.com',
      scope,
      names: {kind, plural: `${kind.toLowerCase()}s`},
      versions: versions.map((name, index) => ({
        name,
        served: true,
        storage: index === 0,
        schema: {openAPIV3Schema: {type: 'object', properties}},
      })),
    },
  });

const integer = {type: 'integer'};
const ceiling = (path: string, most?: number, labels = {}) =>
  make('example.com/v1', 'Ceiling', path, {most, metadata: {labels}});
const gadget = (spec: object, version = 'v1') => make(`example.com/${version}`, 'Gadget', 'lab/g', {spec});

/** What the scenarios share. */
export const commonObjects = [
  definition('Ceiling', 'Namespaced', {most: integer}),
  definition('Region', 'Cluster', {zone: {type: 'string', default: 'north'}}),
  definition('Gadget', 'Namespaced', {spec: {type: 'object', 'x-kubernetes-preserve-unknown-fields': true}}, [
    'v1',
    'v2',
  ]),
  namespace('lab', {stage: 'lab'}),
  namespace('live', {stage: 'live'}),
  namespace('plain'),
  rbac('ClusterRoleBinding', 'writers', {
    roleRef: {kind: 'ClusterRole', name: 'edit'},
    subjects: [{kind: 'Group', name: 'writers'}],
  }),
];

const never = [{expression: 'false', message: 'no'}];
const inLab = {namespaceSelector: {matchLabels: {stage: 'lab'}}};
const anyMap = configMap('lab/m');
const capped = {
  resources: 'deployments',
  paramKind: {apiVersion: 'example.com/v1', kind: 'Ceiling'},
  validations: [
    {
      expression: 'object.spec.replicas <= params.most',
      messageExpression: "'at most ' + string(params.most)",
    },
  ],
};
const ref = (paramRef: object, parameterNotFoundAction = 'Deny') => ({
  paramRef: {...paramRef, parameterNotFoundAction},
});
const noParams =
  'failed to configure binding: no params found for policy binding with `Deny` parameterNotFoundAction';
const broken = [{expression: "object.data.missing == 'x'"}];
const jsonPatch = (expression: string) => ({patchType: 'JSONPatch', jsonPatch: {expression}});
const applied = (expression: string) => ({patchType: 'ApplyConfiguration', applyConfiguration: {expression}});

/** An expression over a Gadget's spec, a spec that meets it, and one that does not. */
const expressions: [string, string, object, object][] = [
  [
    'ordered numbers',
    's.low <= s.now && s.now <= s.high',
    {low: 1, now: 2, high: 3},
    {low: 1, now: 4, high: 3},
  ],
  ['a key in a map', "'ready' in s.counts", {counts: {ready: 1}}, {counts: {lost: 1}}],
  ['one list of two', '(size(s.a) == 0) != (size(s.b) == 0)', {a: [1], b: []}, {a: [1], b: [2]}],
  ['a value if its key is there', "!('id' in s.m) || s.m['id'].matches('^[a-z]*$')", {m: {}}, {m: {id: '7'}}],
  [
    'a named item',
    "s.env.filter(e, e.name == 'MODE').all(e, e.value.matches('^[a-z]+$'))",
    {env: [{name: 'X', value: '1'}]},
    {env: [{name: 'MODE', value: '1'}]},
  ],
  [
    'times',
    'has(s.end) && timestamp(s.start) + duration(s.ttl) < timestamp(s.end)',
    {start: '2030-01-01T00:00:00Z', ttl: '1h', end: '2030-01-02T00:00:00Z'},
    {start: '2030-01-01T00:00:00Z', ttl: '25h', end: '2030-01-02T00:00:00Z'},
  ],
  ['a prefix', "s.state.startsWith('up')", {state: 'up 3d'}, {state: 'down'}],
  [
    'some item',
    "s.parts.exists(p, p.key == 'x' && p.size < 5)",
    {parts: [{key: 'x', size: 4}]},
    {parts: [{key: 'x', size: 5}]},
  ],
  [
    'a number or a string',
    "type(s.share) == string ? s.share == '50%' : s.share == 500",
    {share: '50%'},
    {share: 50},
  ],
  ['a name against a field', 'object.metadata.name.startsWith(s.prefix)', {prefix: 'g'}, {prefix: 'h'}],
  ['disjoint lists', 's.a.all(e, !(e in s.b))', {a: [1], b: [2]}, {a: [1], b: [1]}],
  [
    'a map keyed by a list',
    'size(s.names) == size(s.m) && s.names.all(n, n in s.m)',
    {names: ['a'], m: {a: 1}},
    {names: ['a'], m: {b: 1}},
  ],
  [
    'exactly one match',
    'size(s.sites.filter(c, c == s.main)) == 1',
    {sites: ['a', 'b'], main: 'a'},
    {sites: ['a', 'a'], main: 'a'},
  ],
];

export const policyScenarios = [
  scenario(
    'A binding scopes a policy',
    {
      resources: 'deployments',
      validations: [{expression: 'object.spec.replicas <= 4'}],
      bindings: [{matchResources: inLab}],
    },
    [
      {
        name: 'refuses in a selected namespace',
        object: deployment('lab', 5),
        refused: [
          "ValidatingAdmissionPolicy 'a-binding-scopes-a-policy' with binding 'a-binding-scopes-a-policy-0' denied request: failed expression: object.spec.replicas <= 4",
        ],
      },
      {name: 'admits at the bound', object: deployment('lab', 4)},
      {name: 'sees the default of one replica', object: deployment('lab')},
      {name: 'leaves other namespaces alone', object: deployment('live', 5)},
      {name: 'leaves other resources alone', object: anyMap},
    ],
  ),
  scenario('No binding', {validations: never, bindings: []}, [{name: 'has no effect', object: anyMap}]),
  scenario(
    'Several validations',
    {validations: [...never, {expression: 'true'}, {expression: '1 > 2', reason: 'Forbidden'}]},
    [
      {
        name: 'gives every failure',
        object: anyMap,
        refused: ['denied request: no', 'failed expression: 1 > 2'],
      },
    ],
  ),
  scenario('Warn and Audit', {validations: never, bindings: [{validationActions: ['Warn', 'Audit']}]}, [
    {
      name: 'admits with a warning',
      object: anyMap,
      warned: [
        "Validation failed for ValidatingAdmissionPolicy 'warn-and-audit' with binding 'warn-and-audit-0': no",
      ],
    },
  ]),
  scenario('Audit alone', {validations: never, bindings: [{validationActions: ['Audit']}]}, [
    {name: 'admits in silence', object: anyMap},
  ]),

  scenario(
    'A parameter for each binding',
    {
      ...capped,
      given: [ceiling('plain/small', 2), ceiling('plain/large', 20)],
      bindings: [
        {...ref({name: 'small', namespace: 'plain'}), matchResources: inLab},
        ref({name: 'large', namespace: 'plain'}),
      ],
    },
    [
      {
        name: 'applies the strict one where it is bound',
        object: deployment('lab', 3),
        refused: ['at most 2'],
      },
      {name: 'applies the other elsewhere', object: deployment('live', 3)},
      {
        name: 'needs every matching binding to pass',
        object: deployment('lab', 21),
        refused: ['at most 2', 'at most 20'],
      },
    ],
  ),
  scenario(
    'Parameters in each namespace',
    {...capped, given: [ceiling('lab/own', 1), ceiling('live/own', 9)], bindings: [ref({name: 'own'})]},
    [
      {name: "reads the request's namespace", object: deployment('lab', 2), refused: ['at most 1']},
      {name: 'and no other', object: deployment('live', 2)},
      {name: 'refuses where there is none', object: deployment('plain', 1), refused: [noParams]},
    ],
  ),
  scenario(
    'Parameters by selector',
    {
      ...capped,
      given: [ceiling('lab/a', 5, {set: 'x'}), ceiling('lab/b', 3, {set: 'x'}), ceiling('lab/c', 1)],
      bindings: [ref({selector: {matchLabels: {set: 'x'}}}, 'Allow')],
    },
    [
      {name: 'runs once for each match', object: deployment('lab', 4), refused: ['at most 3']},
      {name: 'ignores the unselected', object: deployment('lab', 3)},
      {name: 'admits under Allow where none matches', object: deployment('live', 99)},
    ],
  ),
  scenario(
    'A missing parameter under Warn',
    {...capped, bindings: [{...ref({name: 'absent'}), validationActions: ['Warn']}]},
    [{name: 'refuses all the same', object: deployment('lab', 1), refused: [noParams]}],
  ),
  scenario(
    'A missing parameter under Ignore',
    {...capped, failurePolicy: 'Ignore', bindings: [ref({name: 'absent'})]},
    [{name: 'admits', object: deployment('lab', 1)}],
  ),
  scenario('No paramRef', {...capped, validations: [{expression: 'params != null', message: 'unbound'}]}, [
    {name: 'runs with null', object: deployment('lab', 1), refused: ['unbound']},
  ]),
  scenario(
    'An optional parameter',
    {
      ...capped,
      given: [ceiling('lab/optional'), ceiling('live/optional', 0)],
      validations: [{expression: '!has(params.most) || params.most > 0'}],
      bindings: [ref({name: 'optional'})],
    },
    [
      {name: 'is skipped when absent', object: deployment('lab')},
      {name: 'is checked when there', object: deployment('live'), refused: ['failed expression']},
    ],
  ),
  scenario(
    'A cluster-scoped parameter',
    {
      paramKind: {apiVersion: 'example.com/v1', kind: 'Region'},
      given: [make('example.com/v1', 'Region', 'home')],
      validations: [{expression: 'false', messageExpression: 'string(params.zone)'}],
      bindings: [
        {...ref({name: 'home'}), matchResources: inLab},
        {
          ...ref({name: 'home', namespace: 'lab'}),
          matchResources: {namespaceSelector: {matchLabels: {stage: 'live'}}},
        },
      ],
    },
    [
      {name: 'has the defaults of its schema', object: anyMap, refused: ['denied request: north']},
      {
        name: 'takes no namespace',
        object: configMap('live/m'),
        refused: ['paramRef.namespace must not be provided for a cluster-scoped `paramKind`'],
      },
    ],
  ),
  scenario(
    'A ConfigMap as the parameter',
    {
      resources: 'deployments clusterroles',
      paramKind: {apiVersion: 'v1', kind: 'ConfigMap'},
      given: [configMap('lab/settings', {most: '2'})],
      validations: [{expression: 'object.spec.replicas <= int(params.data.most)'}],
      bindings: [ref({name: 'settings'}, 'Allow')],
    },
    [
      {name: 'is read', object: deployment('lab', 3), refused: ['failed expression']},
      {
        name: 'has no namespace on a cluster-scoped request',
        object: rbac('ClusterRole', 'r', {}),
        refused: ['cannot use namespaced paramRef in policy binding that matches cluster-scoped resources'],
      },
    ],
  ),
  scenario(
    'An unknown paramKind',
    {
      paramKind: {apiVersion: 'example.com/v1', kind: 'Nothing'},
      validations: [{expression: 'true'}],
      bindings: [{matchResources: inLab}],
    },
    [
      {
        name: "refuses ahead of the binding's selector",
        object: configMap('live/m'),
        refused: [
          "'an-unknown-paramkind' denied request: failed to configure policy: failed to find resource referenced by paramKind: 'example.com/v1, Kind=Nothing'",
        ],
      },
    ],
  ),

  scenario('An error under Fail', {validations: broken}, [
    {
      name: 'refuses',
      object: configMap('lab/m', {a: 'b'}),
      refused: ["expression 'object.data.missing == 'x'' resulted in error: no such key: missing"],
    },
  ]),
  scenario('An error under Warn', {validations: broken, bindings: [{validationActions: ['Warn']}]}, [
    {name: 'warns', object: anyMap, warned: ['no such key: data']},
  ]),
  scenario('An error under Ignore', {failurePolicy: 'Ignore', validations: broken}, [
    {name: 'admits', object: anyMap},
    {
      name: 'still refuses what is false',
      object: configMap('lab/m', {missing: 'y'}),
      refused: ['failed expression'],
    },
  ]),

  scenario(
    'Match conditions',
    {
      resources: '*',
      matchConditions: [
        {name: 'not-secrets', expression: "request.resource.resource != 'secrets'"},
        {name: 'not-robots', expression: "!('robots' in request.userInfo.groups)"},
        {name: 'marked', expression: "object.data.mark == 'yes'"},
        {name: 'no-namespace-here', expression: 'namespaceObject == null'},
      ],
      validations: never,
    },
    [
      {
        name: 'run the policy when all hold',
        object: configMap('lab/m', {mark: 'yes'}),
        refused: ['denied request: no'],
      },
      {
        name: 'skip it for a group',
        object: configMap('lab/m', {mark: 'yes'}),
        as: 'r2',
        groups: ['writers', 'robots'],
      },
      {name: 'skip it when one is false and another fails', object: make('v1', 'Secret', 'lab/s')},
      {name: 'refuse when one fails', object: anyMap, refused: ['no such key: data']},
    ],
  ),
  scenario(
    'Match conditions under Ignore',
    {failurePolicy: 'Ignore', matchConditions: [{name: 'broken', ...broken[0]}], validations: never},
    [{name: 'skip the policy when one fails', object: anyMap}],
  ),
  scenario(
    'Exclusions and names',
    {
      validations: never,
      matchConstraints: {
        resourceRules: [rule('*', {scope: 'Namespaced'})],
        excludeResourceRules: [rule('configmaps', {resourceNames: ['spared']})],
      },
    },
    [
      {name: 'spare a named object', object: configMap('lab/spared')},
      {name: 'and no other', object: anyMap, refused: ['no']},
      {name: 'spare another scope', object: namespace('new')},
    ],
  ),
  scenario(
    'A selector on a Namespace',
    {
      resources: 'namespaces clusterroles',
      validations: [{expression: 'namespaceObject != null'}],
      bindings: [{matchResources: inLab}],
    },
    [
      {
        name: 'reads its own labels',
        object: namespace('new', {stage: 'lab'}),
        refused: ['failed expression'],
      },
      {
        name: 'reads only the new ones',
        old: namespace('moving', {stage: 'lab'}),
        object: namespace('moving'),
      },
      {
        name: 'passes any other cluster-scoped kind',
        object: rbac('ClusterRole', 'r', {}),
        refused: ['failed expression'],
      },
    ],
  ),
  scenario(
    'An object selector',
    {
      matchConstraints: {resourceRules: [rule('configmaps', {operations: ['UPDATE', 'DELETE']})]},
      validations: [
        {
          expression: 'object != null && object.data == oldObject.data',
          messageExpression: 'request.operation',
        },
      ],
      bindings: [{matchResources: {objectSelector: {matchLabels: {frozen: 'yes'}}}}],
    },
    [
      {
        name: 'matches the old labels too',
        old: configMap('lab/u1', {a: '1'}, {frozen: 'yes'}),
        object: configMap('lab/u1', {a: '2'}),
        refused: ['UPDATE'],
      },
      {
        name: 'spares an object that never had them',
        old: configMap('lab/u2', {a: '1'}),
        object: configMap('lab/u2', {a: '2'}),
      },
      {
        name: 'sees a deletion with no object',
        delete: true,
        object: configMap('lab/u3', {}, {frozen: 'yes'}),
        refused: ['DELETE'],
      },
    ],
  ),
  scenario(
    'Equivalent versions',
    {
      matchConstraints: {resourceRules: [rule('gadgets', {apiVersions: ['v1']})]},
      validations: [
        {expression: 'false', messageExpression: "object.apiVersion + ' for ' + request.requestKind.version"},
      ],
    },
    [{name: 'match, and are converted', object: gadget({}, 'v2'), refused: ['example.com/v1 for v2']}],
  ),
  scenario(
    'Exact versions',
    {
      matchConstraints: {matchPolicy: 'Exact', resourceRules: [rule('gadgets', {apiVersions: ['v1']})]},
      validations: never,
    },
    [{name: 'do not match another', object: gadget({}, 'v2')}],
  ),
  scenario('Exempt kinds', {resources: '*', validations: never}, [
    {
      name: 'include bindings',
      object: make('admissionregistration.k8s.io/v1', 'ValidatingAdmissionPolicyBinding', 'b', {
        spec: {policyName: 'p', validationActions: ['Deny']},
      }),
    },
    {
      name: 'exclude webhook configurations',
      object: make('admissionregistration.k8s.io/v1', 'ValidatingWebhookConfiguration', 'w'),
      refused: ['no'],
    },
  ]),

  scenario(
    'Messages',
    {validations: [{expression: 'false', message: 'static', messageExpression: 'string(object.data.text)'}]},
    [
      {
        name: 'prefer the expression, trimmed',
        object: configMap('lab/m', {text: ' computed '}),
        refused: ['denied request: computed'],
      },
      {name: 'fall back when it fails', object: anyMap, refused: ['static']},
      {name: 'fall back when it is blank', object: configMap('lab/m', {text: ' '}), refused: ['static']},
      {
        name: 'fall back when it has two lines',
        object: configMap('lab/m', {text: 'a\nb'}),
        refused: ['static'],
      },
      {
        name: 'fall back when it is too long',
        object: configMap('lab/m', {text: 'a'.repeat(5121)}),
        refused: ['static'],
      },
    ],
  ),
  scenario(
    'Audit annotations',
    {
      auditAnnotations: [{key: 'note', valueExpression: 'string(object.data.note)'}],
      bindings: [{validationActions: ['Audit']}],
    },
    [
      {name: 'refuse nothing', object: configMap('lab/m', {note: 'seen'})},
      {name: 'refuse when they fail, whatever the action', object: anyMap, refused: ['no such key: data']},
    ],
  ),
  scenario(
    'Variables',
    {
      resources: 'deployments',
      variables: [
        {name: 'stage', expression: "namespaceObject.metadata.labels[?'stage'].orValue('live')"},
        {name: 'images', expression: 'object.spec.template.spec.containers.map(c, c.image)'},
        {name: 'ours', expression: "variables.images.filter(i, i.contains('.corp/'))"},
        {name: 'broken', expression: 'object.spec.nothing'},
      ],
      validations: [
        {
          expression: "variables.ours.all(i, i.startsWith(variables.stage + '.'))",
          messageExpression: "'only ' + variables.stage + ' images in ' + namespaceObject.metadata.name",
        },
        {expression: 'object.spec.replicas != 7 || variables.broken == 1'},
      ],
    },
    [
      {
        name: 'build on each other',
        object: deployment('plain', 1, 'lab.corp/app'),
        refused: ['only live images in plain'],
      },
      {name: 'are not computed unless read', object: deployment('lab', 1, 'lab.corp/app')},
      {
        name: 'fail the expression that reads them',
        object: deployment('lab', 7),
        refused: ['no such key: nothing'],
      },
    ],
  ),
  scenario(
    'The authorizer',
    {
      validations: [
        {expression: "authorizer.requestResource.check('delete').allowed()"},
        {
          expression: "authorizer.group('').resource('nodes').check('list').allowed()",
          message: 'not an operator',
        },
        {expression: "!authorizer.serviceAccount('lab', 'default').path('/metrics').check('get').allowed()"},
      ],
    },
    [
      {
        name: 'asks RBAC about the caller',
        object: anyMap,
        as: 'wendy',
        groups: ['writers'],
        refused: ['not an operator'],
      },
      {name: 'allows an administrator anything', object: anyMap},
    ],
  ),
  ...expressions.map(([title, expression, good, bad]) =>
    scenario(
      `An expression on ${title}`,
      {
        resources: 'gadgets',
        variables: [{name: 's', expression: 'object.spec'}],
        validations: [{expression: expression.replace(/\bs\./g, 'variables.s.')}],
      },
      [
        {name: 'admits', object: gadget(good)},
        {name: 'refuses', object: gadget(bad), refused: ['failed expression']},
      ],
    ),
  ),

  scenario(
    'A JSON Patch',
    {
      resources: 'pods',
      mutations: [
        jsonPatch(
          "[JSONPatch{op: 'add', path: '/metadata/labels/' + jsonpatch.escapeKey('example.com/a'), value: 'b'}]",
        ),
        jsonPatch(
          "[JSONPatch{op: 'test', path: '/spec/containers/0/name', value: 'c'}, JSONPatch{op: 'add', path: '/spec/containers/-', value: {'name': 'side', 'image': 'side'}}]",
        ),
        jsonPatch("[JSONPatch{op: 'replace', path: '/spec/hostname', value: 'h'}]"),
      ],
    },
    [
      {
        name: 'applies, and the defaults and plugins run again',
        object: pod('lab'),
        result: {
          '/metadata/labels/example.com~1a': 'b',
          '/spec/containers/1/imagePullPolicy': 'Always',
          '/spec/containers/1/volumeMounts/0/readOnly': true,
          '/spec/hostname': 'h',
        },
      },
      {
        name: 'does nothing after a failed test',
        object: pod('lab', {name: 'other'}),
        result: {'/spec/containers/1': undefined},
      },
    ],
  ),
  scenario(
    'A bad JSON Patch',
    {mutations: [jsonPatch("[JSONPatch{op: 'add', path: '/data/a', value: 'b'}]")]},
    [
      {
        name: 'refuses',
        object: anyMap,
        refused: [
          `policy 'a-bad-json-patch' with binding 'a-bad-json-patch-0' denied request: JSON Patch: add operation does not apply: doc is missing path: "/data/a"`,
        ],
      },
    ],
  ),
  ...['Never', 'IfNeeded'].map(reinvocationPolicy =>
    scenario(
      `Reinvocation ${reinvocationPolicy}`,
      {
        reinvocationPolicy,
        mutations: [jsonPatch("[JSONPatch{op: 'replace', path: '/data/n', value: object.data.n + '+'}]")],
      },
      [
        {
          name: 'decides how often it runs',
          object: configMap('lab/m', {n: ''}),
          result: {'/data/n': reinvocationPolicy === 'Never' ? '+' : '++'},
        },
      ],
    ),
  ),
  scenario(
    'An apply configuration',
    {
      resources: 'pods',
      mutations: [
        applied(`Object{metadata: Object.metadata{labels: {'a': 'b'}}, spec: Object.spec{containers: [
        Object.spec.containers{name: 'first', image: 'first:1'},
        Object.spec.containers{name: 'c', env: [Object.spec.containers.env{name: 'NEW', value: '2'}]}]}}`),
      ],
    },
    [
      {
        name: 'merges maps, and lists by key',
        object: pod('lab', {env: [{name: 'OLD', value: '1'}]}),
        result: {
          '/metadata/labels/a': 'b',
          '/spec/containers/0/name': 'first',
          '/spec/containers/1/image': 'app:1',
          '/spec/containers/1/env': [
            {name: 'OLD', value: '1'},
            {name: 'NEW', value: '2'},
          ],
        },
      },
    ],
  ),
  scenario(
    'An atomic list',
    {
      resources: 'pods',
      mutations: [
        applied("Object{spec: Object.spec{tolerations: [Object.spec.tolerations{operator: 'Exists'}]}}"),
      ],
    },
    [
      {
        name: 'cannot be applied',
        object: pod('lab'),
        refused: ['may not mutate atomic arrays, maps or structs: .spec.tolerations'],
      },
    ],
  ),
];

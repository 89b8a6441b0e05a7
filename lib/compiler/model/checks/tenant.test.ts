import test from 'ava';
import {loadYaml, settingsYaml, tenantYaml} from '../../../../test/support/documents.js';
import {checkRule} from './rule.js';

const enforce = (body: string) => `rules: [{enforce: {${body}}}]`;
const allow = (body: string) => enforce(`action: allow, ${body}`);
const images = (entry: string) => allow(`workloads: {registries: [${entry}]}`);
const resources = (body: string, more = '') => allow(`workloads: {resources: {${body}}${more}}`);
const metadata = (body: string) => allow(`metadata: [{${body}}]`);
const required = 'labels: {a: {required: true}}';
const subject = (body: string) => `additionalRoleBindings: [{clusterRoleName: view, subjects: [{${body}}]}]`;
const hosts = (pattern: string) => `ingressOptions: {allowedHostnames: {allowedRegex: '${pattern}'}}`;

// In each spec, <bad|good> marks the slip and its nearest correct neighbour.
const cases: [spec: string, code: string, words: string][] = [
  ['<ownres|owners>: []', 'unknown-field', 'write owners'],
  ['<Owners|owners>: []', 'unknown-field', 'write owners'],
  ['<namespaceQuota: 3|namespaceOptions: {quota: 3}>', 'unknown-field', 'spec.namespaceOptions.quota'],
  ['rules: [{<action: deny|>}]', 'unknown-field', 'spec.rules[].enforce.action'],
  [
    enforce('<registries: [{exp: a}]|workloads: {registries: [{exp: a}]}>'),
    'unknown-field',
    'enforce.workloads.registries',
  ],
  ['owners: [{kind: User, <nmae|name>: a}]', 'unknown-field', 'write name'],
  ['owners: [{kind: User<|, name: a>}]', 'missing-field', 'name is missing'],
  ['owners: [{kind: <user|User>, name: a}]', 'invalid-value', 'write User'],
  ['owners: [{kind: User, name: <1234|"1234">}]', 'wrong-type', 'quote'],
  ['owners: <{kind: User, name: a}|[{kind: User, name: a}]>', 'wrong-type', 'expected a list'],
  ['limitRanges: <[{limits: []}]|{items: [{limits: []}]}>', 'wrong-type', 'under items'],
  ['cordoned: <"true"|true>', 'wrong-type', 'remove the quotes'],
  ['nodeSelector: {pool: <|"">}', 'wrong-type', 'found nothing'],
  ['namespaceOptions: {quota: <0|1>}', 'invalid-value', '1 or more'],
  ['rules: [{namespaceSelector: {<env: prod|matchLabels: {env: prod}>}}]', 'unknown-field', 'matchLabels'],
  ['rules: [{namespaceSelector: <|{}>}]', 'empty-field', 'leaving it out'],
  ['owners: [{kind: User, name: a, clusterRoles: <|[]>}]', 'empty-field', 'leaving it out'],
  ['owners: [{kind: User, name: "<${OWNER}|host$>"}]', 'shell-variable', 'envsubst'],
  [
    'owners: [{kind: ServiceAccount, name: "<ci/deploy|system:serviceaccount:ci:deploy>"}]',
    'invalid-identity',
    'system:serviceaccount:ci:deploy',
  ],
  ['owners: [{kind: User, name: "a<\\n| >b"}]', 'invalid-name', 'U+000A'],
  ['owners: [{kind: User, name: "al<\\u200b|í>ce"}]', 'invalid-name', 'U+200B'],
  ['owners: [{kind: User, name: "zo<e\\u0308|ë>"}]', 'never-matches', 'write zoë'],
  ['owners: [{kind: User, name: "alice< |>"}]', 'invalid-name', 'space'],
  ['owners: [{kind: User, name: <“alice”|"alice">}]', 'invalid-name', 'straight quotes'],
  ['owners: [{kind: Group, name: "<system:authenticated|solar>"}]', 'everyone-owns', 'everyone'],
  ['owners: [{kind: <User|Group>, name: "system:serviceaccounts:ci"}]', 'never-matches', 'kind: Group'],
  ['owners: [{kind: User, name: a, clusterRoles: [<a/b|a:b>]}]', 'invalid-name', 'ClusterRole'],
  [
    'owners: [{kind: User, name: a, labels: {<capsule-gitops|example.com>/slot: a}}]',
    'reserved-key',
    'your own',
  ],
  [
    subject('kind: ServiceAccount, name: <"system:serviceaccount:ci:a"|a, namespace: ci>'),
    'invalid-identity',
    'namespace: ci',
  ],
  [
    subject('kind: <ServiceAccount|User>, name: a, apiGroup: rbac.authorization.k8s.io'),
    'invalid-identity',
    'remove apiGroup',
  ],
  ['nodeSelector: {pool: <a b|a-b>}', 'invalid-label', '63'],
  ['podOptions: {additionalMetadata: {labels: {<a/b/c|a/b>: x}}}', 'invalid-key', 'prefix'],
  [
    '<podOptions|namespaceOptions>: {additionalMetadata: {labels: {a: "{{ tenant.name }}"}}}',
    'invalid-label',
    'label value',
  ],
  [
    'permissions: {matchOwners: [{matchExpressions: [{key: a, operator: <In|Exists>}]}]}',
    'invalid-selector',
    'needs values',
  ],
  ["namespaceOptions: {requiredMetadata: {labels: {a: '(a)<\\1|a>'}}}", 'invalid-pattern', 'backreferences'],
  [hosts('<*.solar.example|.*\\.solar\\.example>'), 'invalid-pattern', "'.*\\.solar\\.example'"],
  [hosts('(abcdefghijklmnopqrstuvwxyz){<1000|10>}'), 'invalid-pattern', 'repeats'],
  [hosts('.*<|\\.>solar\\.example'), 'loose-pattern', 'evilsolar.example'],
  [hosts('^.*<|\\>.solar\\.example$'), 'loose-pattern', 'solar.example'],
  [hosts('^app\\.solar\\.example<|$>'), 'loose-pattern', 'app.solar.example.evil.example'],
  [images("{exp: 'harbor<|\\>.solar\\.example/.*'}"), 'loose-pattern', 'harbor-solar.example/app'],
  [images("{exp: 'quay\\.io<|/>.*'}"), 'loose-pattern', 'quay.io.evil.example/app'],
  [images("{exp: 'harbor/<|.>*'}"), 'glob-as-pattern', "'harbor/.*'"],
  [images("{exact: ['harbor/<*|a>']}"), 'never-matches', "'harbor/.*'"],
  [images('{negate: true<|, exp: a>}'), 'empty-match', 'neither'],
  ["containerRegistries: {allowed: ['<https://|>quay.io']}", 'never-matches', 'write quay.io'],
  ["containerRegistries: {allowedRegex: '<ghcr/solar|[^/]+>'}", 'never-matches', 'rules:'],
  ['storageClasses: {<|allowed: []>}', 'allows-nothing', 'every name'],
  ['storageClasses: {default: <Fast|fast>}', 'invalid-name', 'lower-case'],
  ["serviceOptions: {forbiddenLabels: {denied: ['example.com/<*|a>']}}", 'never-matches', 'deniedRegex'],
  ['serviceOptions: {externalIPs: {allowed: [192.0.2.<256|255>]}}', 'invalid-cidr', 'CIDR'],
  ['resourceQuotas: {items: [{hard: {memory: <4GB|4Gi>}}]}', 'invalid-quantity', 'write 4Gi'],
  ['resourceQuotas: {items: [{hard: {memory: 512<m|Mi>}}]}', 'millibytes', '512Mi'],
  [
    'resourceQuotas: {items: [{hard: {<request|requests>.cpu: 1}}]}',
    'invalid-resource',
    'write requests.cpu',
  ],
  [
    'rules: [{quota: [{name: a, hard: {pods: 1}}]}, {quota: [{name: <a|b>, hard: {pods: 1}}]}]',
    'invalid-quota',
    'another quota',
  ],
  [
    'networkPolicies: {items: [{policyTypes: [<Ingress|Egress>], egress: [{}]}]}',
    'no-effect',
    'lacks Egress',
  ],
  [allow('workloads: {qosClasses: [<guaranteed|Guaranteed>]}'), 'invalid-value', 'write Guaranteed'],
  [allow('services: {nodePorts: {ports: [{from: <3|2>, to: 2}]}}'), 'invalid-port', 'swap'],
  [allow('services: {loadBalancers: {cidrs: ["2001:db8::/<129|128>"]}}'), 'invalid-cidr', 'CIDR'],
  [allow('ingress: {hostnames: [{exp: a}]<|, types: [Ingress]>}'), 'missing-field', 'add types'],
  [
    enforce('<|action: allow, >workloads: {registries: [{exp: a, policy: [Always]}]}'),
    'no-effect',
    'the default',
  ],
  [allow('workloads: {targets: [pod<|/containers>], registries: [{exp: a}]}'), 'no-effect', 'no image'],
  [allow('workloads: {qosClasses: [<|Burstable>]}'), 'no-effect', 'lists nothing'],
  [
    'rules: [{audience: [{kind: Custom, name: <TenantOwners|TenantOwner>}], enforce: {services: {types: [NodePort]}}}]',
    'invalid-value',
    'write TenantOwner',
  ],
  [resources('requests: {cpu: {policy: Default<|, value: 1>}}'), 'invalid-resource-policy', 'needs a value'],
  [
    resources('limits: {cpu: {policy: <Remove|Default>, value: 1}}'),
    'invalid-resource-policy',
    'takes no value',
  ],
  [resources('limits: {cpu: {policy: Ratio, value: <0.5|1.5>}}'), 'invalid-resource-policy', '1 or more'],
  [
    resources('limits: {<example.com/gpu|cpu>: {policy: Ratio, value: 2}}'),
    'invalid-resource-policy',
    'Ratio works only',
  ],
  [
    resources('requests: {cpu: {policy: <Remove|Preserve>}}, limits: {cpu: {policy: MatchRequest}}'),
    'invalid-resource-policy',
    'removes',
  ],
  [
    resources('limits: {cpu: {policy: Remove}}', ', targets: [pod/<volumes|containers>]'),
    'invalid-resource-policy',
    'no resources',
  ],
  [
    resources('limits: {<ephemeral-storage|memory>: {policy: Remove}}', ', targets: [pod]'),
    'invalid-resource-policy',
    'as a whole',
  ],
  [metadata(`kinds: [<pods|Pod>], ${required}`), 'invalid-metadata-rule', 'write Pod'],
  [metadata(`kinds: [Deployment], <|apiGroups: [apps], >${required}`), 'invalid-metadata-rule', 'add "apps"'],
  [
    metadata(`kinds: [Widget], <|apiGroups: [example.com/v1], >${required}`),
    'invalid-metadata-rule',
    'apiGroups',
  ],
  [metadata(`kinds: [<Node|Namespace>], ${required}`), 'invalid-metadata-rule', 'no namespace'],
  [metadata('kinds: [Pod], labels: {"a/<*|b>": {default: x}}'), 'invalid-metadata-rule', 'one key'],
  [metadata('kinds: ["<*|Pod>"], labels: {a: {managed: x}}'), 'invalid-metadata-rule', 'without *'],
  [metadata('kinds: [Pod], labels: {"(a<|)>": {required: true}}'), 'invalid-pattern', 'RE2'],
  [
    metadata(
      'kinds: [ServiceAccount], labels: {<projectcapsule.dev|example.com>/promote: {default: "true"}}',
    ),
    'reserved-key',
    'granted',
  ],
  [enforce(`<|action: allow, >metadata: [{kinds: [Pod], ${required}}]`), 'no-effect', 'only under allow'],
  [
    enforce('metadata: [{kinds: [Pod], labels: {a: {<|values: [{exp: .*}]>}}}]'),
    'no-effect',
    'matches nothing',
  ],
  [
    'rules: [{enforce: {services: {types: [NodePort]}}}, {enforce: {action: <allow|audit>, services: {types: [NodePort]}}}]',
    'allow-after-deny',
    'unmatched: admit',
  ],
];

for (const [spec, code, words] of cases) {
  test(`${code}: ${spec}`, t => {
    const [bad, good] = ['$1', '$2'].map(
      side => loadYaml(tenantYaml(spec.replace(/<([^<|]*)\|([^>]*)>/, side))).diagnostics,
    );
    t.deepEqual(
      bad.map(diagnostic => diagnostic.code),
      [code],
    );
    t.true(`${bad[0].message}\n${bad[0].fix}`.includes(words), `${bad[0].message}\n${bad[0].fix}`);
    t.like(bad[0], {tenant: 'solar'});
    t.is(bad[0].at.line, 5);
    t.deepEqual(good, []);
  });
}

test('an allow after a deny closes nothing when unmatched values are admitted', t => {
  const spec = cases.at(-1)![0].replace('<allow|audit>', 'allow');
  t.deepEqual(loadYaml(settingsYaml('{unmatched: admit}'), tenantYaml(spec)).diagnostics, []);
});

test('a template is checked only once it is expanded', t => {
  const codes = (cidr: string) =>
    checkRule({enforce: {services: {loadBalancers: {cidrs: [cidr]}}}}, ['spec', 'rules', 2]).map(
      ({code, at}) => `${code} ${at.join('.')}`,
    );
  t.deepEqual(codes('{{ .tenant.spec.data.cidr }}'), []);
  t.deepEqual(codes('solar'), ['invalid-cidr spec.rules.2.enforce.services.loadBalancers.cidrs.0']);
});

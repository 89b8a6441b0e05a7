// Errors in the shapes in which people paste them. The names and messages are our own.
import {readdirSync} from 'node:fs';
import {join} from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import {capsule, projectRoot} from '../../../../test/support/cli.js';
import {assertOutcome} from '../../../../test/support/command-cases.js';
import {recorded} from '../../../../test/support/denials.js';
import {readError} from './read.js';

const denied = (name: string) => `admission webhook "${name}" denied the request:`;
const kyverno = `${denied('validate.kyverno.svc-fail')} 

resource Deployment/lab/web was blocked due to the following policies 

need-team:
  autogen-team: 'validation error: the team''s name is missing. rule autogen-team
    failed at path /spec/template/metadata/labels/example.com/team/'
no-latest:
  has-tag: every image needs a tag
  not-latest: 'validation failure: latest is no version'
`;
const gatekeeper = `${denied('validation.gatekeeper.sh')} [need-owner] name an owner: {"owner"}
[few-ports] container <web> opens [80 81]`;
const warden = `${denied('warden-validating.common-webhooks.networking.gke.io')} GKE Warden rejected the request because it violates one or more constraints.
Violations details: {"[denied by autogke-no-host-port]":["container web uses a host port."],"[denied by autogke-limits]":["too much cpu.","too much memory."]}
Requested by user: 'carol', groups: 'system:authenticated'.`;
const quota =
  'pods "web" is forbidden: exceeded quota: capsule-lab-0, requested: pods=1,requests.cpu=3, used: pods=4,requests.cpu=2, limited: pods=4,requests.cpu=4';
const cannot = (user: string, where = 'in the namespace "lab"') =>
  `secrets is forbidden: User "${user}" cannot list resource "secrets" in API group "" ${where}`;
const restricted =
  'pods "web" is forbidden: violates PodSecurity "restricted:latest": host namespaces (hostPID=true, hostIPC=true), runAsUser=0 (containers "a", "b" must not set runAsUser=0)';
const limits =
  'pods "web" is forbidden: [maximum cpu usage per Pod is 1, but limit is 2, maximum memory usage per Pod is 1Gi.  No limit is specified, cpu max limit to request ratio per Container is 2, but provided ratio is 4.000000]';

const shapes: [name: string, text: string, exit: number, mustSay: string[], mustNotSay?: string[]][] = [
  [
    'Kyverno',
    `Error from server: ${kyverno}`,
    1,
    [
      'Deployment lab/web is refused for 3 reasons',
      "the team's name",
      'Kyverno policy no-latest',
      'spec.template.metadata.labels["example.com/team"]',
    ],
  ],
  [
    "Kyverno, in Flux's log",
    JSON.stringify({
      level: 'error',
      msg: 'Reconciler error',
      error: `Deployment/lab/web dry-run failed: ${kyverno}`,
    }),
    1,
    ['for 3 reasons', 'latest is no version'],
    ['\\n'],
  ],
  ...[
    '[2026-01-01T10:00:00.000Z] ',
    '2026-01-01T10:00:00.000000Z 01E ',
    'deploy-1  | ',
    '#12 0.345 ',
    '[pod/deploy-x7k2p/main] ',
    '[deploy : apply] ',
    'null_resource.apply (local-exec): ',
    'deploy\tRun kubectl\t2026-01-01T10:00:00.0000000Z ',
  ].flatMap((mark): typeof shapes => [
    [`Kyverno, after ${JSON.stringify(mark)}`, kyverno.replace(/^/gm, mark), 1, ['for 3 reasons'], [mark]],
    [
      `Gatekeeper, after ${JSON.stringify(mark)}`,
      gatekeeper.replace(/^/gm, mark),
      1,
      ['for 2 reasons'],
      [mark],
    ],
  ]),
  [
    "kubectl's list of invalid fields",
    'The Deployment "web" is invalid: \n* spec.selector: Required value\n* spec.template.spec.containers[0].image: Required value',
    1,
    ['Deployment web is refused for 2 reasons', 'spec.selector', 'containers[0].image'],
  ],
  [
    "kubectl's list of a Secret's invalid fields",
    'The Secret "db" is invalid: \n* data[a]: Invalid value: "hunter2": no\n* type: Required value',
    1,
    ['withheld'],
    ['hunter2'],
  ],
  [
    'a stack trace',
    'ClientException: pods "web" is forbidden: failed quota: q: must specify limits.cpu for: web.\n\tat com.example.Client.send(Client.java:56)',
    1,
    ['limits.cpu'],
    ['Client.java'],
  ],
  [
    'impersonation',
    'users "root" is forbidden: User "bob" cannot impersonate resource "users" in API group "" at the cluster scope',
    1,
    ['as yourself', 'resourceNames'],
    ['bind a ClusterRole'],
  ],
  [
    "a node's proxy",
    'nodes "a" is forbidden: User "bob" cannot get resource "nodes/proxy" in API group "" at the cluster scope',
    1,
    ['run commands'],
    ['bind a ClusterRole'],
  ],
  [
    'a binding to no role',
    `${cannot('bob')}: RBAC: clusterrole.rbac.authorization.k8s.io "viewer" not found`,
    1,
    ['a role that does not exist'],
  ],
  ['Kyverno, on one line', kyverno.replace(/\s+/g, ' '), 1, ['for 3 reasons', 'every image needs a tag']],
  [
    'Kyverno, with words that are no YAML',
    `${kyverno.split('need-team')[0]}something else entirely`,
    1,
    ['something else entirely', 'not understood'],
  ],
  [
    'Kyverno, on a Secret',
    kyverno.replace('Deployment/', 'Secret/'),
    1,
    ['need-team', 'withheld'],
    ['name is missing'],
  ],
  [
    'Gatekeeper',
    `Error from server (Forbidden): ${gatekeeper}`,
    1,
    ['for 2 reasons', 'Gatekeeper constraint few-ports', 'opens [80 81]'],
  ],
  [
    'GKE',
    `Error: UPGRADE FAILED: failed to create resource: ${warden}`,
    1,
    ['for 3 reasons', 'GKE constraint autogke-limits', 'too much memory'],
    ['administrator'],
  ],
  [
    'GKE, in a log',
    `time="2026-01-01T00:00:00Z" level=warning msg=${JSON.stringify(warden)}`,
    1,
    ['for 3 reasons'],
    ['\\"'],
  ],
  [
    "GKE's authorizer",
    `${cannot('carol')}: GKE Warden authz [denied by managed-namespaces-limitation]: the namespace is managed`,
    1,
    ['no binding allows it'],
    ['bind edit'],
  ],
  [
    'a webhook with several lines',
    `${denied('hook.example.com')} \nfirst fault\nSecond fault\n\nWhat does this mean?`,
    1,
    ['first fault', 'Second fault', 'what follows the blank line'],
    ['What does'],
  ],
  [
    'a webhook that quotes the server',
    `${denied('hook.example.com')} cannot look: ${cannot('system:serviceaccount:hooks:hook')}`,
    1,
    ['for 1 reason', 'hook.example.com'],
    ['bind edit'],
  ],
  [
    'a webhook that takes no dry run',
    'dry-run failed, reason: BadRequest, error: admission webhook \\"hook.example.com\\" does not support dry run',
    2,
    ['this is no denial'],
  ],
  [
    "Helm 3's list",
    `Error: INSTALLATION FAILED: 3 errors occurred:\n\t* ${quota}\n\t* ${restricted}\n\t* the disk is full\n`,
    1,
    ['for 4 reasons', 'Could not read: the error "* the disk is full"'],
  ],
  [
    "Helm 3's upgrade",
    `Error: UPGRADE FAILED: cannot patch "a" with kind Service: ${gatekeeper} && cannot patch "db" with kind StatefulSet: StatefulSet.apps "db" is invalid: spec.selector: field is immutable`,
    1,
    ['Service a is refused for 2 reasons', 'StatefulSet db is refused'],
  ],
  [
    "Helm 4's warning",
    `level=WARN msg=${JSON.stringify(restricted.replace(/.*violates/, 'Warning: would violate'))}`,
    0,
    ['got 2 warnings', 'refuses nothing'],
    ['is allowed'],
  ],
  [
    'Terraform',
    `╷\n│ Error: Failed to create Pod\n│ \n│ ${restricted.replace(/(.{50,70}) /g, '$1\n│ ')}\n│ \n│   with kubernetes_pod.web,\n╵`,
    1,
    ['Pod web is refused for 2 reasons', 'in containers "a", "b"'],
    ['│', 'kubernetes_pod'],
  ],
  [
    "Python's client",
    `HTTP response body: b'${JSON.stringify({kind: 'Status', message: cannot('carol')}).replaceAll('\\', '\\\\')}'`,
    1,
    ['User "carol" cannot list'],
    ['\\'],
  ],
  ["a blog's quotes", cannot('carol').replace(/"([^"]*)"/g, '“$1”'), 1, ['User "carol" cannot list']],
  [
    'LimitRanger',
    limits,
    1,
    ['for 3 reasons', 'set resources.limits.memory to 1Gi or less, summed', 'at most 2 times'],
  ],
  [
    'a default limit',
    'The Pod "web" is invalid: spec.containers[0].resources.requests: Invalid value: "1Gi": must be less than or equal to memory limit of 512Mi',
    1,
    ["LimitRange's default", 'you can'],
  ],
  ['a quota', quota, 1, ['for 2 reasons', 'lower requests.cpu by 1 or more', 'free 1 of pods']],
  ['a quota, in an event', `Error creating: ${quota}`, 1, ['maxSurge']],
  ['a quota that is cut short', quota.slice(0, -20), 1, ['cut short']],
  [
    'a quota that needs amounts',
    'pods "web" is forbidden: failed quota: q: must specify limits.cpu for: web; requests.memory for: web',
    1,
    ['set resources.limits.cpu, resources.requests.memory'],
  ],
  ['Pod Security, cut short', `${restricted.slice(0, -30)}...`, 1, ['for 2 reasons', 'breaks off']],
  ['a diff', `+ ${restricted.replace(/(.{50,70}) /g, '$1\n+ ')}`, 1, ['for 2 reasons']],
  ['a prompt after the error', `${gatekeeper}\ncarol@shell:~ (lab)$ ls`, 1, ['for 2 reasons'], ['carol@']],
  [
    "an old server's words",
    'User "system:anonymous" cannot list deployments.apps in the namespace "lab"',
    1,
    ['credentials'],
  ],
  [
    'a login that has run out',
    'error: You must be logged in to the server (Unauthorized)',
    2,
    ['log in again'],
  ],
  ['a node', cannot('system:node:one'), 1, ['own components'], ['bind edit']],
  [
    'anonymous, across the cluster',
    cannot('system:anonymous', 'at the cluster scope'),
    1,
    ['credentials'],
    ['ClusterRoleBinding'],
  ],
  ['a list of all namespaces', cannot('carol', 'at the cluster scope'), 1, ['you can: ask in one namespace']],
  [
    'a role that is missing',
    `${cannot('carol')}: RBAC: clusterrole.rbac.authorization.k8s.io "viewer" not found`,
    1,
    ['"viewer" not found'],
  ],
  [
    'a spent budget',
    `Warning: tenant lab has 1 of 8 requests.cpu left in all its namespaces (resourceQuotas.items[0])\nError from server (Forbidden): ${quota}`,
    1,
    [
      "1 is left of the tenant's 8",
      'resourceQuotas.items[0] of Tenant lab',
      'raise the budget of requests.cpu to 10',
    ],
  ],
  [
    'our webhook, on a volume',
    `${denied('volumes.webhook.capsule-gitops')} tenant lab: spec.volumeName "v" is not a PersistentVolume of this tenant. Leave it out, or have an administrator label the volume a=b`,
    1,
    ['you can: leave it out\n', 'an administrator can: label the volume'],
    ['cannot be read'],
  ],
  [
    'our webhook, when it fails',
    `${denied('hostnames.webhook.capsule-gitops')} the request could not be judged: it took too long. Try again`,
    2,
    ['this is no denial'],
  ],
];
for (const [name, stdin, exit, mustSay, mustNotSay = []] of shapes) {
  test(name, async t =>
    assertOutcome(
      t,
      {exit: [exit], mustSay, mustNotSay},
      await capsule(['explain-deny', '--local'], {stdin}),
    ),
  );
}

/** Where a line was broken, nobody can tell whether a space stood there. */
const reasonsIn = (text: string) =>
  readError(text).denials.map(({effect, finding: {stage, code, by, path, problem}}) =>
    [effect, stage, code, by?.name, path, problem].join('|').replace(/\s/g, ''),
  );

const eachLine = (change: (line: string) => string) => (text: string) =>
  text.trimEnd().split('\n').map(change).join('\n');
const width = fc.integer({min: 60, max: 200});
const wrapping = fc.oneof(
  fc.constant((text: string) => text),
  width.map(most => (text: string) => text.replace(new RegExp(`.{${most}}(?=.)`, 'g'), '$&\n')),
  width.map(
    most => (text: string) => text.replace(new RegExp(`(?=.{${most + 1}})(.{1,${most}}) `, 'g'), '$1\n'),
  ),
);
const quoting = fc.constantFrom(
  (text: string) => text,
  (text: string) => JSON.stringify({level: 'error', message: text}),
  (text: string) => `level=ERROR msg=${JSON.stringify(text)} attempt=2`,
  (text: string) => JSON.stringify({log: JSON.stringify({error: text})}),
  (text: string) => `\`\`\`\n${text}\n\`\`\``,
  eachLine(line => `> ${line}`),
  eachLine(line => `│ ${line}`),
  eachLine(line => `2026-01-01T00:00:00.0000000Z ${line}`),
);
const colouring = fc.constantFrom(
  (text: string) => text,
  (text: string) => text.replace(/\S+/g, '\u001b[31;1m$&\u001b[0m'),
  eachLine(line => `\u001b[33m${line}\u001b[0m\r`),
);

const recordings = readdirSync(join(projectRoot, 'testdata/denials')).flatMap(
  file => /^(.*)\.txt$/.exec(file)?.[1] ?? [],
);
const errors = {
  ...Object.fromEntries(recordings.map(name => [name, recorded(name)])),
  gatekeeper,
  warden,
  quota,
  restricted,
  limits,
  kyverno,
};

for (const [name, text] of Object.entries(errors)) {
  test(`${name} has the same reasons when it is wrapped, quoted and coloured`, t => {
    const expected = reasonsIn(text);
    t.not(expected.length, 0);
    // Lines that YAML has folded are not wrapped a second time.
    const wraps = /yaml|kyverno/.test(name) ? fc.constant((same: string) => same) : wrapping;
    for (const [wrap, quote, colour] of fc.sample(fc.tuple(wraps, quoting, colouring), {
      seed: 17,
      numRuns: 60,
    })) {
      const damaged = colour(quote(wrap(text)));
      t.deepEqual(reasonsIn(damaged), expected, damaged);
    }
  });
}

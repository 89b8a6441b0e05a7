// What a test cannot wait for, or build, on a real control plane.
import test from 'ava';
import {serverVersion} from './enforcement.js';
import {namespaces} from './leftovers.js';

const versions: [string, string[]][] = [
  ['v1.32.11', ['error']],
  ['v1.33.6-eks-1', ['warning']],
  ['v1.33.7', []],
  ['v1.34.2', ['warning']],
  ['v1.35.0', []],
];
for (const [gitVersion, severities] of versions) {
  test(`Kubernetes ${gitVersion} gives ${severities[0] ?? 'no finding'}`, t => {
    const minor = Number(gitVersion.split('.')[1]);
    const {findings} = serverVersion({version: {gitVersion, minor, release: `1.${minor}`}});
    t.deepEqual(
      findings.map(({severity}) => severity),
      severities,
    );
  });
}

test('a namespace is stuck once it has been terminating for five minutes', t => {
  const deletionTimestamp = '2026-01-01T00:00:00Z';
  const namespace = {
    apiVersion: 'v1',
    kind: 'Namespace',
    metadata: {name: 'a', labels: {'capsule-gitops/tenant': 'solar'}, deletionTimestamp},
    status: {
      conditions: [
        {status: 'False', message: 'fine'},
        {status: 'True', message: 'a finalizer remains'},
      ],
    },
  };
  const after = (minutes: number) =>
    namespaces(
      {inventory: new Map([['a', namespace]])},
      Date.parse(deletionTimestamp) + minutes * 60_000,
    ).findings.map(({message}) => message);
  t.deepEqual(after(4), []);
  t.deepEqual(after(20), ['namespace "a" has been terminating for 20m: a finalizer remains']);
});

import test from 'ava';
import {capsule} from '../test/support/cli.js';

const slips = {
  'promote robot': '"robot" is not a type that this command takes',
  'promote sa': 'which serviceaccount?',
  'promote sa/a b': '"sa/a" has a name already, so "b" is one too many',
  'demote sa ../a': '"../a" cannot be the name of a serviceaccount',
  'promote sa a --timeout soon': '--timeout takes a duration such as 30s or 2m, not "soon"',
  'list pods': '"pods" is not a type that this command takes',
  'list ns/a': 'list takes no name',
  'list ns -l a=b=c': 'cannot read "a=b=c" in the label selector',
  'list ns --tenant a,b': '"a,b" cannot be the name of a tenant',
  'create ns Solar': '"Solar" cannot be the name of a namespace',
  'create ns a --label env': '--label takes KEY=VALUE, not "env"',
};

for (const [line, message] of Object.entries(slips)) {
  test(`${line} is refused before any cluster is asked`, async t => {
    const {code, stdout, stderr} = await capsule([...line.split(' '), '--kubeconfig', 'absent']);
    t.deepEqual([code, stdout, stderr.split('\n')[0]], [2, '', `error: ${message}`]);
  });
}

test('version --client needs no cluster', async t => {
  const {code, stdout} = await capsule(['version', '--client', '--kubeconfig', 'absent']);
  t.is(code, 0);
  t.regex(stdout, /^Client Version: v\d+\.\d+\.\d+\nClient Format: 2\n$/);
});

import test from 'ava';
import {capsule, folderWith} from '../test/support/cli.js';

const kubeconfig = `${folderWith({config: {contexts: [{name: 'prod'}, {name: 'staging'}]}})}/config`;

async function completed(line: string): Promise<string> {
  const env = {KUBECONFIG: kubeconfig, KUBERNETES_SERVICE_HOST: ''};
  const {code, stdout, stderr} = await capsule(['__complete', '--', ...line.split(' ')], {env});
  return code === 0 && stderr === '' ? stdout.replace(/\t.*/g, '').trim().replaceAll('\n', ' ') : stderr;
}

const cases = [
  ['commands', 'de', 'describe demote :4'],
  ['no hidden command', '_', ':4'],
  ['types', 'list ', 'namespaces tenants promotions access :4'],
  ['a type after flags', '-n a describe --as b n', 'namespace :4'],
  ['flags', 'promote sa a --ow', '--owner :4'],
  ['the choices of a flag', 'list ns -o ', 'json yaml name wide :4'],
  ['a value after =', 'list ns --output=y', 'yaml :4'],
  ['contexts', 'list ns --context s', 'staging :4'],
  ['folders', 'promote sa a --git ', ':16'],
  ['files for a flag', 'list ns --kubeconfig ', ':0'],
  ['files for an operand', 'render a.yaml ', ':0'],
  ['nothing past the last operand', 'promote sa a ', ':4'],
  ['nothing for an unknown command', 'frobnicate ', ':4'],
  ['nothing, in silence, with no cluster', 'describe ns ', ':4'],
];

for (const [what, line, candidates] of cases) {
  test(`completes ${what}`, async t => {
    t.is(await completed(line), candidates);
  });
}

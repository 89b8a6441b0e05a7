import test from 'ava';
import {folderWith} from '../support/cli.js';
import {runProgram, useControlPlane} from '../support/control-plane.js';
import {readPage} from '../support/manual.js';

const cluster = await useControlPlane();

test('the commands of "Getting started" run as written, and end in an explained refusal', async t => {
  const blocks = readPage('docs/getting-started.md').blocks.filter(({language}) => language === 'sh');
  const options = {cwd: folderWith(), env: cluster.envFor()};
  const outputs: string[] = [];
  for (const block of blocks) {
    const {code, stdout, stderr} = await runProgram('sh', ['-ec', block.code], options);
    t.is(code, block === blocks.at(-1) ? 1 : 0, `${block.code}\n${stdout}${stderr}`);
    outputs.push(stdout);
  }

  t.regex(outputs.join(''), /^tide +Active/m);
  t.regex(outputs.join(''), /^tide-prod +tide +admin/m);
  t.regex(outputs.join(''), /^pod\/web created$/m);
  t.regex(outputs.at(-1) ?? '', /containerRegistries/);
  t.regex(outputs.at(-1) ?? '', /you can: .*registry\.example\.com/);
});

// `npm run test:node -- [--kind] [ARGUMENTS OF AVA]`: builds the image, and runs the tests that need Pods.
import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {exitWith} from '../control-plane/build.js';
import {atExit} from '../control-plane/daemon.js';
import {setUp, setupVariable} from './setup.js';

const args = process.argv.slice(2);
const setup = await setUp(args.includes('--kind')).catch(exitWith);
if (setup.on === 'nothing') process.stderr.write(`The tests on a node are skipped: ${setup.reason}\n`);

const ava = spawn(
  'node_modules/.bin/ava',
  ['--config=ava.node.config.js', ...args.filter(arg => arg !== '--kind')],
  {
    stdio: 'inherit',
    env: {...process.env, [setupVariable]: JSON.stringify(setup)},
  },
);
// On this signal AVA ends its workers, and each cluster ends with its worker.
atExit(() => ava.kill('SIGINT'));
const [code] = (await once(ava, 'exit')) as [number | null];
process.exitCode = code ?? 1;

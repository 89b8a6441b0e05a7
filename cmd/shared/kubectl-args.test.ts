import test from 'ava';
import type {Io} from '../../lib/util/io.js';
import {createProgram} from '../declare/kubectl-capsule.js';
import {asKubectlReads} from './kubectl-args.js';

const program = createProgram({io: {} as Io, finish() {}});

const rewritten = {
  '-n a --as=b list ns': 'list -n a --as b ns',
  '--insecure-skip-tls-verify list ns': 'list --insecure-skip-tls-verify ns',
  '--context list list ns': 'list --context list ns',
  'list ns -o=json --no-headers=true': 'list ns -o json --no-headers',
  'list ns --no-headers=false': 'list ns',
  'promote sa a --dry-run=server': 'promote sa a --dry-run',
  'promote sa a --dry-run=none': 'promote sa a',
};
const untouched = [
  'list ns -lenv=prod',
  'list ns --as -o=json',
  'promote sa a --dry-run=maybe',
  'promote -- -n=a',
  '--help list',
  'lst -o=json',
];

test("reads kubectl's spellings of flags", t => {
  for (const [typed, meant] of Object.entries(rewritten))
    t.is(asKubectlReads(program, typed.split(' ')).join(' '), meant);
});

test('leaves values, operands and slips as they were typed', t => {
  for (const typed of untouched) t.is(asKubectlReads(program, typed.split(' ')).join(' '), typed);
});

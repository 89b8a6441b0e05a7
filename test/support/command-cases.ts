// The runs of `kubectl capsule` in testdata/commands: a folder of inputs each, and a case.json with what must come of them.
import {existsSync, readdirSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import type {ExecutionContext} from 'ava';
import {projectRoot} from './cli.js';

export type CommandCase = {
  name: string;
  folder: string;
  /** With the paths of the case's own files made absolute. */
  args: string[];
  stdin: string;
  exit: number[];
  mustSay: string[];
  mustNotSay: string[];
  /** The commands that bring a cluster into the state that the case asks about. */
  needsCluster?: string[];
};

const root = join(projectRoot, 'testdata/commands');

export const commandCases: CommandCase[] = readdirSync(root).map(name => {
  const folder = join(root, name);
  const {args, stdin, ...rest} = JSON.parse(readFileSync(join(folder, 'case.json'), 'utf8'));
  return {
    ...rest,
    name,
    folder,
    args: args.map((word: string) => (existsSync(join(folder, word)) ? join(folder, word) : word)),
    stdin: stdin ? readFileSync(join(folder, stdin), 'utf8') : '',
  };
});

export function assertOutcome(
  t: ExecutionContext,
  {
    folder,
    exit,
    mustSay,
    mustNotSay,
  }: Pick<CommandCase, 'exit' | 'mustSay' | 'mustNotSay'> & {folder?: string},
  {code, stdout, stderr}: {code: number | null; stdout: string; stderr: string},
): void {
  // The folder's name must not count as the command's words.
  const said = folder ? (stdout + stderr).replaceAll(folder, '.') : stdout + stderr;
  t.deepEqual(
    {
      isRightExit: exit.includes(code ?? -1),
      unsaid: mustSay.filter(words => !said.includes(words)),
      wronglySaid: mustNotSay.filter(words => said.includes(words)),
    },
    {isRightExit: true, unsaid: [], wronglySaid: []},
    `exit ${code}\n${said}`,
  );
}

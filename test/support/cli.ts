import {mkdirSync, mkdtempSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {dirname, join} from 'node:path';
import {Readable, Writable} from 'node:stream';
import {fileURLToPath} from 'node:url';
import {createProgram} from '../../cmd/declare/kubectl-capsule.js';
import {run} from '../../cmd/shared/run.js';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

/** Runs `kubectl capsule` in this process. With `columns`, it writes to a terminal of that width. */
export async function capsule(
  args: string[],
  {stdin = '' as string | Buffer, env = {}, terminal = false, columns = 0} = {},
) {
  const output = {stdout: '', stderr: ''};
  const sink = (name: keyof typeof output) =>
    new Writable({
      write(chunk, _encoding, done) {
        output[name] += chunk;
        done();
      },
    });
  const code = await run(createProgram, args, {
    stdin: Object.assign(Readable.from([Buffer.from(stdin)]), {isTTY: terminal}),
    stdout: Object.assign(sink('stdout'), columns > 0 && {isTTY: true, columns}),
    stderr: Object.assign(sink('stderr'), columns > 0 && {isTTY: true, columns}),
    env: {...process.env, ...env},
  });
  return {code, ...output};
}

let scratch: string | undefined;

/** A new folder holding the given files, removed when the test file ends. Objects are written as JSON. */
export function folderWith(files: Record<string, string | Buffer | object> = {}): string {
  if (!scratch) {
    const made = (scratch = mkdtempSync(join(tmpdir(), 'capsule-test-')));
    process.on('exit', () => rmSync(made, {recursive: true, force: true}));
  }
  const folder = mkdtempSync(join(scratch, 'f'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), {recursive: true});
    const raw = typeof content === 'string' || Buffer.isBuffer(content);
    writeFileSync(join(folder, name), raw ? content : JSON.stringify(content, null, 2));
  }
  return folder;
}

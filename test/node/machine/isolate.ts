// Starts a command under isolate.sh.
import {type ChildProcess, spawn} from 'node:child_process';
import {fileURLToPath} from 'node:url';

export type Isolated = {
  /** Has an IPC channel to the command. */
  child: ChildProcess;
  /** Settles once nothing is left of it. `output` is all that it printed. */
  ended: Promise<{code: number | null; output: string}>;
  stop(): Promise<void>;
};

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

/** The command that runs a TypeScript file. */
export function typeScript(file: URL, ...args: string[]): string[] {
  return [process.execPath, '--import=tsx', fileURLToPath(file), ...args];
}

export function startIsolated(command: string[], env: NodeJS.ProcessEnv): Isolated {
  const child = spawn('bash', [pathOf('isolate.sh'), ...command], {
    cwd: pathOf('../../..'),
    env,
    stdio: ['pipe', 'pipe', 'pipe', 'ipc'],
    // In a process group of its own, it outlives a signal to ours and can still clean up.
    detached: true,
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream?.on('data', (chunk: Buffer) => (output += chunk.toString()));
  const ended: Isolated['ended'] = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', code => resolve({code, output}));
  });
  return {
    child,
    ended,
    async stop() {
      child.stdin?.destroy();
      await ended;
    },
  };
}

// Child processes and folders that do not outlive this process.
import {spawn} from 'node:child_process';
import {randomInt} from 'node:crypto';
import {closeSync, mkdtempSync, openSync, readFileSync, rmSync} from 'node:fs';
import {createServer} from 'node:net';
import {constants, tmpdir} from 'node:os';
import {basename, join} from 'node:path';
import {setTimeout as sleep} from 'node:timers/promises';
import {CannotTell} from '../../lib/util/errors.js';

const cleanups = new Set<() => void>();
let listening = false;

/** Runs `cleanup` when this process ends, latest first. The function returned runs it early. */
export function atExit(cleanup: () => void): () => void {
  if (!listening) {
    listening = true;
    process.on('exit', () => [...cleanups].reverse().forEach(run => run()));
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
      process.on(signal, () => process.exit(128 + constants.signals[signal]));
  }
  cleanups.add(cleanup);
  return () => void (cleanups.delete(cleanup) && cleanup());
}

export function scratchFolder(prefix: string): {path: string; remove(): void} {
  const path = mkdtempSync(join(tmpdir(), prefix));
  return {path, remove: atExit(() => rmSync(path, {recursive: true, force: true, maxRetries: 5}))};
}

/** Another process took a port between our finding it free and our using it. */
export class PortTaken extends CannotTell {}

export type Daemon = {
  pid: number;
  log(): string;
  /** Polls until `ready`. Fails with the end of the log if the process ends first. */
  until(ready: () => boolean | Promise<boolean>): Promise<void>;
  kill(): Promise<void>;
};

const startDeadline = 5 * 60_000;

/** Starts a process that does not keep this one alive. */
export function startDaemon(command: string, args: string[], logFile: string, env = process.env): Daemon {
  const output = openSync(logFile, 'w');
  const child = spawn(command, args, {stdio: ['ignore', output, output], env});
  closeSync(output);
  child.unref();

  let ending: string | undefined;
  const ended = new Promise<void>(resolve => {
    child.on('error', error => resolve(void (ending = `could not start (${error.message})`)));
    child.on('exit', (code, signal) => resolve(void (ending = `ended (${signal ?? `exit code ${code}`})`)));
  });
  const kill = atExit(() => child.kill('SIGKILL'));
  const log = (): string => readFileSync(logFile, 'utf8');

  return {
    pid: child.pid ?? 0,
    log,
    async until(ready) {
      const deadline = Date.now() + startDeadline;
      while (!ending && Date.now() < deadline) {
        if (await ready()) return;
        await sleep(100);
      }
      const tail = log().trimEnd().split('\n').slice(-15).join('\n');
      const Failure = tail.includes('address already in use') ? PortTaken : CannotTell;
      throw new Failure(`${basename(command)} ${ending ?? 'did not get ready in time'}:\n${tail}`);
    },
    async kill() {
      child.ref();
      kill();
      await ended;
    },
  };
}

/**
 * Holds a free loopback port until `release`. It lies below those that the system gives to outgoing connections,
 * so it stays free over a restart.
 */
export async function reservePort(): Promise<{port: number; release(): Promise<unknown>}> {
  for (let attempt = 1; ; attempt++) {
    const port = randomInt(15_000, 30_000);
    const server = createServer(socket => socket.destroy()).unref();
    const error = await new Promise<Error | void>(resolve => {
      server.on('error', resolve).listen(port, '127.0.0.1', resolve);
    });
    if (!error) return {port, release: () => new Promise(resolve => server.close(resolve))};
    if (attempt === 100) throw new CannotTell(`cannot listen on 127.0.0.1: ${error.message}`);
  }
}

export async function freePort(): Promise<number> {
  const {port, release} = await reservePort();
  await release();
  return port;
}

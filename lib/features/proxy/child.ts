// Running a command in our place: it gets our streams and signals, and we take its exit code.
import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {constants} from 'node:os';
import {isatty} from 'node:tty';
import {CannotTell, messageOf} from '../../util/errors.js';
import type {Io} from '../../util/io.js';

const keyboardSignals: NodeJS.Signals[] = ['SIGINT', 'SIGQUIT'];
const endingSignals: NodeJS.Signals[] = [...keyboardSignals, 'SIGTERM', 'SIGHUP'];

async function whileHandling<T>(
  signals: NodeJS.Signals[],
  handle: (signal: NodeJS.Signals) => void,
  work: Promise<T>,
): Promise<T> {
  for (const signal of signals) process.on(signal, handle);
  try {
    return await work;
  } finally {
    for (const signal of signals) process.off(signal, handle);
  }
}

/** As in a shell, a command that a signal ended gives 128 plus its number. */
export async function runInOurPlace([program = '', ...args]: string[], env: Io['env']): Promise<number> {
  try {
    const child = spawn(program, args, {stdio: 'inherit', env});
    // A terminal sends these to the command too, and many programs take a second Ctrl-C for "do not clean up".
    const alreadySent = [0, 1, 2].some(isatty) ? keyboardSignals : [];
    const pass = (signal: NodeJS.Signals): void => void (alreadySent.includes(signal) || child.kill(signal));
    const ending = whileHandling([...endingSignals, 'SIGUSR1', 'SIGUSR2'], pass, once(child, 'exit'));
    const [code, signal] = (await ending) as [number | null, NodeJS.Signals];
    return code ?? 128 + constants.signals[signal];
  } catch (error) {
    const {code} = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || program === '')
      throw new CannotTell(
        `cannot run "${program}": there is no such program`,
        'install it, or put it on PATH',
      );
    if (code === 'EACCES')
      throw new CannotTell(`cannot run "${program}": it is no file that you may execute`);
    throw new CannotTell(`cannot run "${program}": ${messageOf(error)}`);
  }
}

/** Returns at Ctrl-C, or any other signal that asks us to end. */
export function untilStopped(): Promise<void> {
  let stop = (): void => {};
  const stopped = new Promise<void>(resolve => (stop = resolve));
  return whileHandling(endingSignals, () => stop(), stopped);
}

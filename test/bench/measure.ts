// Clocks for requests and for whole commands.
import {spawn} from 'node:child_process';

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] ?? NaN) + (sorted[sorted.length >> 1] ?? NaN)) / 2;
}

export async function seconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export type Load = {perSecond: number; medianMs: number};

/** Each client sends its next request as soon as it has an answer. */
export async function underLoad(
  send: (turn: number) => Promise<unknown>,
  clients: number,
  duration: number,
): Promise<Load> {
  const latencies: number[] = [];
  let turn = 0;
  const deadline = performance.now() + duration * 1000;
  const client = async (): Promise<void> => {
    while (performance.now() < deadline) latencies.push(1000 * (await seconds(() => send(turn++))));
  };
  const elapsed = await seconds(() => Promise.all(Array.from({length: clients}, client)));
  return {perSecond: latencies.length / elapsed, medianMs: median(latencies)};
}

export type Command = {argv: string[]; env?: NodeJS.ProcessEnv};

/** Runs a command to its end, and returns what it wrote to stderr. Its output is read, and thrown away. */
export function execute({argv: [program = '', ...args], env}: Command): Promise<string> {
  return new Promise((resolve, reject) => {
    let errors = '';
    const child = spawn(program, args, {env, stdio: ['ignore', 'pipe', 'pipe']});
    child.stdout.resume();
    child.stderr.on('data', (chunk: Buffer) => (errors += chunk.toString()));
    child.on('error', reject);
    child.on('close', code =>
      code === 0 ? resolve(errors) : reject(new Error(`${program} ${args.join(' ')}: ${errors}`)),
    );
  });
}

export type Pair = {ours: number; baseline: number};

/** The median seconds of two commands. */
export function sideBySide(ours: Command, baseline: Command, rounds: number): Promise<Pair> {
  return inTurn(
    () => seconds(() => execute(ours)),
    () => seconds(() => execute(baseline)),
    rounds,
  );
}

/** The medians of two measurements, taken in turn after one round to warm the caches. */
export async function inTurn(
  ours: () => Promise<number>,
  baseline: () => Promise<number>,
  rounds: number,
): Promise<Pair> {
  const times: Pair[] = [];
  for (let round = 0; round <= rounds; round++) times.push({ours: await ours(), baseline: await baseline()});
  const counted = times.slice(1);
  return {ours: median(counted.map(each => each.ours)), baseline: median(counted.map(each => each.baseline))};
}

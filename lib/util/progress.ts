import type {Io} from './io.js';
import {printable} from './terminal.js';

export type ProgressBar = {
  update(done: number, total: number, activity: string): void;
  /** Takes the bar off the screen, so that other text can be written. */
  clear(): void;
};

const barWidth = 24;

/** A bar on a terminal. Elsewhere a line every ten seconds, so that a log shows signs of life and little more. */
export function progressBar(stream: Io['stderr'], env: Io['env'], now = Date.now): ProgressBar {
  const live = stream.isTTY === true && env['TERM'] !== 'dumb';
  let shownAt = now();
  let shown: string | undefined;
  return {
    update(done, total, activity) {
      if (now() - shownAt < (live ? 100 : 10_000) && !(live && activity !== shown)) return;
      [shownAt, shown] = [now(), activity];
      const text = `${done}/${total} ${printable(activity)}`;
      if (!live) return void stream.write(`${text}\n`);
      const filled = total > 0 ? Math.min(barWidth, Math.floor((barWidth * done) / total)) : 0;
      const line = `[${'#'.repeat(filled).padEnd(barWidth)}] ${text}`;
      stream.write(`\r\u001b[K${line.slice(0, (stream.columns || 80) - 1)}`);
    },
    clear() {
      if (live && shown !== undefined) stream.write('\r\u001b[K');
      shown = undefined;
    },
  };
}

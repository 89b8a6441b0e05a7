import {PassThrough} from 'node:stream';
import test from 'ava';
import {progressBar} from './progress.js';

function shownOn(terminal: object, times: number[]): string {
  const stream = Object.assign(new PassThrough(), terminal);
  let time = 0;
  const bar = progressBar(stream, {}, () => time);
  for (const [index, each] of times.entries()) {
    time = each;
    bar.update(index + 1, 4, 'applying');
  }
  bar.clear();
  return String(stream.read() ?? '');
}

test('on a terminal, redraws one line that fits, and clears it', t => {
  const lines = shownOn({isTTY: true, columns: 31}, [0, 10, 200]).split('\r\u001b[K');
  t.deepEqual(lines, ['', '[######                  ] 1/4', '[##################      ] 3/4', '']);
});

test('in a log, writes a plain line every ten seconds', t => {
  t.is(shownOn({}, [0, 9000, 11_000, 12_000]), '3/4 applying\n');
});

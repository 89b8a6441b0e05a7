import type {Io} from '../../lib/util/io.js';
import {painter, printable} from '../../lib/util/terminal.js';

/** Remarks beside a result, one a line on stderr. */
export function printNotes(kind: 'note' | 'warning', notes: readonly string[], io: Io): void {
  const label = painter(io.stderr, io.env)(kind === 'note' ? 'cyan' : 'yellow', `${kind}:`);
  for (const note of new Set(notes)) io.stderr.write(`${label} ${printable(note)}\n`);
}

import {createInterface} from 'node:readline';
import {Refusal} from '../../lib/util/errors.js';
import type {Io} from '../../lib/util/io.js';

/** Asks on the terminal, and throws unless the answer is yes. Call it before the first write. */
export async function confirm(io: Io, canAsk = io.stdin.isTTY): Promise<void> {
  if (!canAsk)
    throw new Refusal(
      'nothing was changed: this needs your consent, and there is no terminal to ask on',
      'add --yes',
    );

  io.stderr.write('Go on? [y/N] ');
  const reader = createInterface({input: io.stdin});
  const {value: answer = ''} = await reader[Symbol.asyncIterator]().next();
  reader.close();
  if (!/^y(es)?$/i.test(answer.trim())) throw new Refusal('nothing was changed');
}

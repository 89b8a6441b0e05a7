import {execFileSync} from 'node:child_process';
import test from 'ava';
import fc from 'fast-check';
import {shellWord} from './terminal.js';
import {widthOf, wrapText} from './wrap.js';

const cases = {
  'prose hangs under its start': [
    'error: one two three four five six seven eight',
    'error: one two three four five six seven\n  eight',
  ],
  'a fix hangs under its text': [
    '  fix: one two three four five six seven eight',
    '  fix: one two three four five six seven\n       eight',
  ],
  'a cell stays in its column': [
    '  rules[0]  one two three four five six seven',
    '  rules[0]  one two three four five six\n            seven',
  ],
  'a quoted value stays whole': [
    'error: one two three four five "six seven eight"',
    'error: one two three four five\n  "six seven eight"',
  ],
  'a comment stays one': [
    '  # one two three four five six seven eight',
    '  # one two three four five six seven\n  # eight',
  ],
  'colour takes no room': Array(2).fill('\u001b[31mone two three four five six seven eight\u001b[0m'),
  'a command gets a line of its own': [
    'warning: it drifted; run: kubectl capsule promote sa ci',
    'warning: it drifted; run:\n  kubectl capsule promote sa ci',
  ],
  'a diff stays as it is': Array(2).fill(
    '--- a\n+++ b\n@@ -1 +1 @@\n+one two three four five six seven eight nine\n',
  ),
};

for (const [name, [text, wrapped]] of Object.entries(cases))
  test(name, t => t.is(wrapText(text, 40), wrapped));

test('wrapped text fits, and loses nothing', t => {
  const word = fc.string({unit: fc.constantFrom(...'ab"\'é:'), minLength: 1, maxLength: 10});
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.constantFrom(' ', ' ', '   '), word), {size: 'medium'}), words => {
      const text = words.flat().join('');
      const wrapped = wrapText(text, 80);
      t.deepEqual(wrapped.split(/\s+/), text.split(/\s+/));
      t.true(wrapped.split('\n').every(line => widthOf(line) <= 80));
    }),
    {seed: 16},
  );
});

test('a wrapped command gives a shell the same words', t => {
  const words = [
    'capsule',
    'revoke',
    'user',
    "Dana O'Neil of the second floor",
    '--tenant',
    'solar',
    '--dry-run',
    'a  b',
  ];
  const wrapped = wrapText(`kubectl ${words.map(shellWord).join(' ')}`, 40);
  t.true(wrapped.includes('\\\n'));
  const printed = execFileSync('sh', ['-c', `kubectl() { printf '%s\\n' "$@"; }\n${wrapped}`]);
  t.is(String(printed), `${words.join('\n')}\n`);
});

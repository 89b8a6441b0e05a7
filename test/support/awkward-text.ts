import fc from 'fast-check';

const pieces = [
  ...'y N yes No on OFF true null ~ 010 0x1F 0o7 0b1 1_000 _1 1e3 1E 1E3 .5 .inf .NaN +1 500m 1Gi 12:30 2024-01-01'.split(
    ' ',
  ),
  ...'- --- ... # : ? | > & * ! % @ ` , [ ] { } " \' \\ = << a / é 😀 __proto__'.split(' '),
  ' ',
  '  ',
  '\n',
  '\n',
  '\n\n',
  '\r',
  '\t',
  '\0',
  '\x1b',
  '\x7f',
  '\x85',
  '\xa0',
  '\u2028',
  '\ufeff',
  '\uffff',
];

/** Text that a careless YAML writer would change, or turn into something else. */
export const awkwardText = fc.array(fc.constantFrom(...pieces), {maxLength: 5}).map(parts => parts.join(''));

/** Each piece alone, then a seeded sample. */
export const awkwardSamples = (count: number) => [
  ...pieces,
  'k'.repeat(2000),
  ...fc.sample(awkwardText, {seed: 3, numRuns: count}),
];

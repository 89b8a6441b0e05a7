// Seeded random expressions over the inputs of cel-cases.ts. Most are well typed, and some slightly off.
import fc from 'fast-check';

/** For each type, ways to make one. `$S`, `$I`, `$B`, `$L`, `$M` and `$O` are holes for the other types. */
const forms = {
  S: {
    leaves: [
      "'a'",
      "''",
      "'b,c'",
      'object.spec.text',
      'object.spec.long',
      'request.operation',
      'object.spec.labels.a',
    ],
    nodes: [
      '($S + $S)',
      '$S.lowerAscii()',
      '$S.substring($I)',
      '$S.replace($S, $S)',
      '$L.join($S)',
      '$L[$I]',
      '$M[$S]',
      '$M.a',
      '$O.orValue($S)',
      '$O.value()',
      'string($I)',
      'string($S)',
      '($B ? $S : $S)',
      'dyn($S)',
      "$S.find('[a-z]+')",
      "'%s:%d'.format([$S, $I])",
      '$L.max()',
    ],
  },
  I: {
    leaves: ['0', '1', '2', 'object.spec.count', 'object.spec.items[1].n'],
    nodes: [
      '($I + $I)',
      '($I - $I)',
      '($I / $I)',
      'size($S)',
      '$L.size()',
      'size($M)',
      '$S.indexOf($S)',
      '$L.indexOf($S)',
      '($B ? $I : $I)',
      '[$I, $I].sum()',
      'int($I)',
    ],
  },
  B: {
    leaves: ['true', 'false', 'has(object.spec.text)', 'has(object.spec.none)'],
    nodes: [
      '($B && $B)',
      '($B || $B)',
      '!$B',
      '($S == $S)',
      '($L != $L)',
      '($I < $I)',
      '($S >= $S)',
      '($S in $L)',
      '($S in $M)',
      'has($M.a)',
      '$O.hasValue()',
      '$S.startsWith($S)',
      '$S.contains($S)',
      '$S.matches($S)',
      '$L.all(x, x != $S)',
      '$L.exists(x, x == $S || $B)',
      '$L.exists_one(x, $B)',
      '$L.all(i, x, i < $I)',
      'sets.contains($L, $L)',
      '($B ? $B : $B)',
      '($O == $O)',
    ],
  },
  L: {
    leaves: ['[]', "['a', 'b']", 'object.spec.words'],
    nodes: [
      '[$S]',
      '[$S, $S]',
      '[?$O]',
      '($L + $L)',
      '$S.split($S)',
      '$L.map(x, x + $S)',
      '$L.map(x, $B, $S)',
      '$L.filter(x, x != $S)',
      '$L.transformList(i, x, $S)',
      '$L.sort()',
      '$L.distinct()',
      '$L.slice(0, $I)',
      '[$L, $L].flatten()',
      '($B ? $L : $L)',
    ],
  },
  M: {
    leaves: ['{}', "{'a': 'b'}", 'object.spec.labels'],
    nodes: [
      '{$S: $S}',
      "{'a': $S, 'b': $S}",
      "{?'a': $O}",
      '$M.transformMap(k, v, v + $S)',
      '$L.transformMapEntry(i, x, {x: $S})',
      '($B ? $M : $M)',
    ],
  },
  O: {
    leaves: ['optional.none()', 'object.spec.?text', 'object.spec.?none', 'object.?spec.labels.b'],
    nodes: [
      'optional.of($S)',
      '$M.?a',
      '$O.or($O)',
      '$L.first()',
      '$O.optMap(x, x + $S)',
      'optional.ofNonZeroValue($S)',
    ],
  },
};
const strays = [
  'object.spec.none',
  'object.spec.nothing',
  'object.spec.count',
  'object.spec.words',
  "'a'",
  '1',
];

function generate(type: string, depth: number, next: () => number): string {
  const pick = (choices: string[]) => choices[next() % choices.length];
  // No stray stands for an optional: the server's compiler panics on `[?x]` where x is dyn.
  if (next() % 50 === 0 && type !== 'O') return pick(strays);
  if (depth === 0 || next() % 5 === 0) return pick(forms[type].leaves);
  return pick(forms[type].nodes).replace(/\$([A-Z])/g, (_, hole) => generate(hole, depth - 1, next));
}

export function randomExpressions(count: number): string[] {
  const dice = fc.array(fc.noBias(fc.nat()), {minLength: 200, maxLength: 200});
  return fc.sample(dice, {seed: 1, numRuns: count}).map((rolls, index) => {
    let turn = 0;
    return generate('SIBLM'[index % 5], 3, () => rolls[turn++ % rolls.length]);
  });
}

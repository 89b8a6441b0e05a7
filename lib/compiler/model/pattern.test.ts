import test from 'ava';
import fc from 'fast-check';
import {
  compilePattern,
  escapePattern,
  hasAnchor,
  matchesAnywhere,
  patternProblem,
  wholeUnlessAnchored,
} from './pattern.js';

test('an anchor counts unless it is escaped, quoted or in a class', t => {
  for (const pattern of ['^a', 'a$', '\\Aa', 'a\\z', 'a|(b$)', '\\\\$', '[a]$'])
    t.true(hasAnchor(pattern), pattern);
  for (const pattern of ['a', '\\^a\\$', '[^/]+', '[]$]', '[[:alpha:]$]', '\\Q^\\E', '\\p{^L}', '\\\\A'])
    t.false(hasAnchor(pattern), pattern);
});

test('a pattern with no anchor is made to match the whole value', t => {
  t.false(matchesAnywhere(wholeUnlessAnchored('a|harbor/.*'), 'evil.example/harbor/x'));
  t.true(matchesAnywhere(wholeUnlessAnchored('a|harbor/.*'), 'harbor/x'));
  t.true(matchesAnywhere(wholeUnlessAnchored('\\Qa.b'), 'a.b'));
  t.is(wholeUnlessAnchored('^a'), '^a');
});

test('escaped text matches itself', t => {
  t.notThrows(() =>
    fc.assert(
      fc.property(fc.string(), text => matchesAnywhere(`^${escapePattern(text)}$`, text)),
      {seed: 1},
    ),
  );
});

test('the shortcut passes no pattern that RE2 refuses', t => {
  const pattern = fc.string({unit: fc.constantFrom(...'a.*+\\^$/-'), maxLength: 6});
  t.notThrows(() =>
    fc.assert(
      fc.property(pattern, text => void (patternProblem(text) ?? compilePattern(text))),
      {seed: 1, numRuns: 2000},
    ),
  );
});

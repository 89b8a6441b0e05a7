import test from 'ava';
import fc from 'fast-check';
import {awkwardSamples} from '../../test/support/awkward-text.js';
import {parseYaml} from '../compiler/source/yaml.js';
import {toYaml, yamlDocument} from './yaml-writer.js';

function readBack(value: unknown) {
  const {documents, diagnostics} = parseYaml(yamlDocument(value), 'test');
  return diagnostics.length > 0 ? diagnostics : documents[0].value;
}

test('writes plain block YAML, and quotes what kubectl would not read as text', t => {
  const value = {
    a: [{b: 'yes', c: []}, ['010', 1], 'system:masters'],
    d: {},
    e: 'x\n\n  y\n',
    f: 'a\\.b',
    g: undefined,
  };
  t.is(
    toYaml([value, {h: '500m'}]),
    String.raw`a:
  - b: "yes"
    c: []
  - - "010"
    - 1
  - system:masters
d: {}
e: |
  x

    y
f: 'a\.b'
---
h: 500m
`,
  );
});

test('any text comes back as it was, as a key and as a value', t => {
  // Keys that our reader refuses. The cluster tests hand all of them to kubectl.
  for (const text of awkwardSamples(2000).filter(
    text => !text.startsWith('\xa0') && !text.startsWith('\0<<'),
  )) {
    const value = {list: [text, {[`${text}`]: text}], text};
    t.is(JSON.stringify(readBack(value)), JSON.stringify(value));
  }
});

test('any JSON comes back as it was', t => {
  // The reader refuses a number that is too large to be exact.
  const exact = (_key: string, value: unknown) => (typeof value === 'number' ? value % 2 ** 53 : value);
  const values = fc.jsonValue().map(value => JSON.parse(JSON.stringify(value, exact)));
  fc.assert(
    fc.property(values, data => void t.is(JSON.stringify(readBack({data})), JSON.stringify({data}))),
    {seed: 5, numRuns: 300},
  );
});

import test from 'ava';
import {encodeDeclaredAccess, readDeclaredAccess} from './declared-access.js';
import {encodeAnnotations} from './namespace-data.js';

const entry = (name: string, count: number) => ({
  kind: 'RoleBinding' as const,
  name,
  file: 'a "b"\n.yaml',
  grants: Array(count).fill('0123456789abcdef'),
});

test('any name comes back as it was, and an entry that does not fit displaces no other', t => {
  const small = [entry('two\nlines', 1), entry('with space', 2)];
  const lines = encodeDeclaredAccess([small[0], entry('large', 700), small[1]]);
  const annotations = encodeAnnotations({}, {'declared-access': lines});
  t.deepEqual(
    readDeclaredAccess({apiVersion: 'v1', kind: 'Namespace', metadata: {name: 'a', annotations}}),
    small,
  );
});

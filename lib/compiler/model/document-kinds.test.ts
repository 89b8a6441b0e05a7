import test from 'ava';
import {sortedUnique} from '../../util/text.js';
import {documentKinds} from './document-kinds.js';
import {documentSchemas} from './load/schemas.js';

test('every kind that has a schema has its entry, and no other', t => {
  t.deepEqual(sortedUnique(documentSchemas.map(({kind}) => kind)), Object.keys(documentKinds).sort());
});

import test from 'ava';
import {formatAge, formatTable} from './table.js';

const columns = [
  {header: 'NAME', cell: row => row.name},
  {header: 'ROLE', cell: row => row.role},
  {header: 'FILE', cell: () => 'a.yaml', wide: true},
];
const rows = [
  {name: 'solar-production', role: 'admin'},
  {name: 'zoë', role: ''},
];

test('aligns columns three apart and marks empty cells', t => {
  t.is(
    formatTable(columns, rows),
    'NAME               ROLE\nsolar-production   admin\nzoë                <none>\n',
  );
});

test('shows wide columns on request, and can leave out the header', t => {
  t.is(formatTable(columns, rows.slice(1), {wide: true, headers: false}), 'zoë   <none>   a.yaml\n');
});

test('prints nothing for no rows', t => {
  t.is(formatTable(columns, []), '');
});

test('keeps control characters in a cell from reaching the terminal', t => {
  const table = formatTable(columns, [{name: 'a\n\u001b[2J', role: 'x'}], {headers: false});
  t.is(table, 'a\\n\\u001b[2J   x\n');
});

const ages = {
  '0s': -5,
  '119s': 119,
  '2m': 120,
  '9m59s': 599,
  '10m': 659,
  '179m': 3 * 3600 - 1,
  '3h': 3 * 3600 + 59,
  '7h59m': 8 * 3600 - 1,
  '47h': 48 * 3600 - 1,
  '2d1h': 49 * 3600,
  '729d': 730 * 86400 - 1,
  '2y1d': 731 * 86400,
  '9y': 3400 * 86400,
};

test('words an age as kubectl does', t => {
  const created = '2020-01-01T00:00:00Z';
  for (const [text, seconds] of Object.entries(ages)) {
    t.is(formatAge(created, Date.parse(created) + seconds * 1000), text);
  }
  t.is(formatAge(undefined), '<unknown>');
});

import test from 'ava';
import {parseLabelQuery} from './parse-selector.js';
import {selects} from './selector.js';

const labels = {env: 'prod', 'example.com/tier': 'gold', empty: ''};

test('selects as kubectl -l does', t => {
  const selecting = [
    '',
    'env',
    '!team',
    'env=prod',
    'env == prod',
    'team!=a',
    'empty=',
    'env in (dev, prod),example.com/tier notin (free)',
  ];
  for (const query of selecting) t.true(selects(parseLabelQuery(query), labels), query);
  for (const query of ['team', '!env', 'env!=prod', 'env=', 'env=prod,team', 'env notin (a,prod)'])
    t.false(selects(parseLabelQuery(query), labels), query);
});

test('refuses what it cannot read, where ignoring it would list too much', t => {
  for (const query of ['env in prod', 'env in (a', '=a', 'a,,b', 'a b', 'a=b c'])
    t.throws(() => parseLabelQuery(query), {message: /in the label selector/}, query);
});

import test from 'ava';
import {comparable, ourAnswer, topics} from '../../../test/support/cel-cases.js';

for (const {name, cases} of topics) {
  test(`${name}: gives the answers recorded from the API server`, t => {
    for (const {expression, recorded} of cases) {
      t.is(comparable(ourAnswer(expression)), comparable(recorded ?? 'not recorded'), expression);
    }
  });
}

import test from 'ava';
import {checkInputCase, inputCases} from './support/inputs.js';

for (const row of inputCases.filter(({needsKubectl}) => !needsKubectl)) {
  test(`${row.name}: ${row.outcome}`, t => checkInputCase(t, row));
}

import test from 'ava';
import {parseYaml} from './yaml.js';

for (const value of ['*hunter2', '!hunter2!x', '!hunter2{x']) {
  test(`an error does not quote ${value}, which may be a password`, t => {
    const {diagnostics} = parseYaml(`password: ${value}\n`, 'secret.yaml');
    t.is(diagnostics.length, 1);
    t.notRegex(JSON.stringify(diagnostics), /hunter2/);
  });
}

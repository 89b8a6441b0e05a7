import {existsSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import type {ExecutionContext} from 'ava';
import {capsule, projectRoot} from './cli.js';

const root = join(projectRoot, 'testdata/cases/inputs');

export const inputCases = readFileSync(join(root, 'expected.tsv'), 'utf8')
  .trim()
  .split(/\r?\n/)
  .slice(1)
  .map(line => {
    const [name, outcome, words] = line.split('\t');
    const folder = join(root, name);
    return {
      name,
      folder,
      outcome,
      words: words.split(' | '),
      needsKubectl: existsSync(join(folder, 'kustomization.yaml')),
    };
  });

/** Holds `render` and `lint` to the outcome that expected.tsv gives a folder. */
export async function checkInputCase(
  t: ExecutionContext,
  {folder, outcome, words}: (typeof inputCases)[number],
  env = {},
) {
  const {code, stdout, stderr} = await capsule(['render', folder, '-o', 'json'], {env});
  t.is(code, outcome === 'error' ? 1 : 0, stderr);
  t.is(stdout === '', outcome === 'error');
  t.is(stderr.includes(': warning: ') || stderr.includes(': error: '), outcome !== 'ok', stderr);
  // The name of a folder must not stand in for a word of the message.
  const said = outcome === 'ok' ? stdout : stderr.replaceAll(folder, '');
  for (const word of words) t.true(said.includes(word), `${word} is not in:\n${stderr}`);

  t.is((await capsule(['lint', folder], {env})).code, code);
  t.is((await capsule(['lint', folder, '--strict'], {env})).code, outcome === 'ok' ? 0 : 1);
}

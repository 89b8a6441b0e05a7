// What js-yaml gains over yaml on the one hot path: parsing a repository.
import {readdirSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import {loadAll} from 'js-yaml';
import {parseAllDocuments} from 'yaml';
import {folderWith} from '../support/cli.js';
import {median, seconds} from './measure.js';
import {writeRepository} from './repository.js';

const folder = writeRepository(folderWith(), Number(process.argv[2] ?? 1000), 3);
const texts = readdirSync(folder).map(name => readFileSync(join(folder, name), 'utf8'));

const parsers: Record<string, (text: string) => unknown[]> = {
  'js-yaml': text => loadAll(text),
  yaml: text => parseAllDocuments(text).map(document => document.toJS()),
};

for (const [name, parse] of Object.entries(parsers)) {
  const runs: number[] = [];
  for (let round = 0; round < 5; round++) runs.push(await seconds(async () => texts.map(parse)));
  console.log(`${name}: ${median(runs).toFixed(2)} s for ${texts.length} files`);
}

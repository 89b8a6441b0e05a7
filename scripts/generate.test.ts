import {readFileSync} from 'node:fs';
import test from 'ava';
import {generatedFiles} from './generate/files.js';

test('generated files are up to date', async t => {
  for (const [path, text] of Object.entries(await generatedFiles())) {
    const saved = readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');
    t.true(saved.replaceAll('\r\n', '\n') === text, `${path} is stale: run npm run generate`);
  }
});

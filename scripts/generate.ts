// Writes every file that is generated: from schemas/source, the field table, the help and package.json.
import {mkdir, writeFile} from 'node:fs/promises';
import {generatedFiles} from './generate/files.js';

for (const [path, text] of Object.entries(await generatedFiles())) {
  const file = new URL(`../${path}`, import.meta.url);
  await mkdir(new URL('.', file), {recursive: true});
  await writeFile(file, text);
}

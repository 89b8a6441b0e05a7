// The fixture in testdata/format-1: what the release with format 1 rendered and stored.
import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import {suiteIn} from './cases.js';
import {projectRoot} from './cli.js';

const folder = join(projectRoot, 'testdata/format-1');
const read = (file: string): any[] => JSON.parse(readFileSync(join(folder, file), 'utf8')).items;

export const format1 = {
  suite: suiteIn(folder, 'format-1'),
  rendered: read('rendered.json'),
  renderedWithWebhook: read('rendered-webhook.json'),
  promotions: read('promotions.json'),
};

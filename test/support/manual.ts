import {readdirSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import {projectRoot} from './cli.js';

/** The pages of the manual, relative to the project's root. */
export const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(projectRoot, 'docs'))
    .filter(name => name.endsWith('.md'))
    .map(name => `docs/${name}`),
];

const fence = /^( *)```(\w*)\n(.*?)^\1```$/gms;

/** A Markdown file's fenced blocks, without the indentation of a list, and the text around them. */
export function readPage(page: string) {
  const text = readFileSync(join(projectRoot, page), 'utf8').replaceAll('\r\n', '\n');
  const blocks = [...text.matchAll(fence)].map(([, indent, language, code = '']) => ({
    language,
    code: code.replaceAll(new RegExp(`^${indent}`, 'gm'), ''),
  }));
  return {blocks, prose: text.replaceAll(fence, '')};
}

import {readdirSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import type {Metafile} from 'esbuild';
import {sortedUnique} from '../../lib/util/text.js';

type Package = {name: string; version: string; license?: string; author?: string | {name: string}};

/** The licence and notices of each package that has code in a bundle. */
export function bundledLicenses({outputs}: Metafile): string {
  const files = Object.values(outputs).flatMap(({inputs}) => Object.keys(inputs));
  const folders = files.flatMap(file => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  return sortedUnique(sortedUnique(folders).map(noticeOf)).join(`\n${'-'.repeat(80)}\n\n`);
}

function noticeOf(folder: string): string {
  const read = (file: string): string => readFileSync(join(folder, file), 'utf8').trim();
  const {name, version, license, author} = JSON.parse(read('package.json')) as Package;
  const files = readdirSync(folder).filter(file => /^(licen[cs]e|copying|(copyright)?notice)/i.test(file));
  if (!license && files.length === 0) throw new Error(`${name} is bundled, but states no licence`);
  const holder = typeof author === 'object' ? author.name : author;
  const texts = files.length > 0 ? files.sort().map(read) : [`By ${holder ?? 'its authors'}.`];
  return `${name} ${version}${license ? ` (${license})` : ''}\n\n${texts.join('\n\n')}\n`;
}

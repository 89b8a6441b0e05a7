// Ways to an allowed image. None may name another publisher's: only the same image, or a copy that the user makes.
import type {Row} from '../../../compiler/format/rule-table.js';
import {advice, type Fix} from './types.js';
import {type CandidateFix, setFieldFix} from './verify-fix.js';

/** Anyone can own a path on these, so the same path on another of them is somebody else's. */
const publicHosts =
  /^((index\.|registry-1\.)?docker\.io|quay\.io|ghcr\.io|(\w+\.)?gcr\.io|registry\.k8s\.io|public\.ecr\.aws|mcr\.microsoft\.com|registry\.gitlab\.com|nvcr\.io|cgr\.dev|docker\.elastic\.co|registry(\.access)?\.redhat\.(io|com))(\/|$)/;

function partsOf(image: string): {host: string; path: string} {
  const [, host = 'docker.io', path = image] = /^([^/]*[.:][^/]*|localhost)\/(.*)$/.exec(image) ?? [];
  return {host: host.replace(/^(index|registry-1)\.docker/, 'docker'), path};
}

/** The image without its tag or digest, spelled in one way. */
function repositoryOf(image: string): string {
  const {host, path} = partsOf(image);
  return `${host}/${host === 'docker.io' ? path.replace(/^library\//, '') : path}`.replace(
    /(:[^/:@]+)?(@.*)?$/,
    '',
  );
}

/** `samplesOf` gives values that a row allows, with a word in place of its wildcard. */
export function imageFixes(
  field: string,
  image: string,
  rows: Row[],
  samplesOf: (row: Row, word: string) => string[],
): CandidateFix[] {
  const {host, path} = partsOf(image);
  const name = path.split('/').at(-1) ?? path;
  const words = [path, name, ...(host === 'docker.io' && path === name ? [`library/${name}`] : [])];
  const samples = [...new Set(words.flatMap(word => rows.flatMap(row => samplesOf(row, word))))];
  const same = samples.filter(each => repositoryOf(each) === repositoryOf(image));
  const copies = samples.filter(
    each => each.endsWith(`/${path}`) && !publicHosts.test(each) && !same.includes(each),
  );
  return [
    ...same.map(each => setFieldFix(field, each)),
    ...copies.map(each => ({
      text: `copy the image to ${each}, and set ${field} to that`,
      changes: [{path: field, value: each}],
    })),
  ];
}

/** For when no image of the user's own can be named. */
export function anyAllowedImage(field: string): Fix {
  return advice(`set ${field} to an allowed image whose publisher you trust`);
}

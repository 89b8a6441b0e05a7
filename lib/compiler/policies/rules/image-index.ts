// An index over the image table, since parsing its rows is most of what a Pod's admission costs.
// It only ever says "the table admits this". Whatever it does not cover is left to the table.
import type {Lists} from '../../format/namespace-data.js';
import type {Row} from '../../format/rule-table.js';
import {cel, storedList} from '../cel.js';

/** Keeps the index cheap for a Pod of any size. */
const mostEntries = 16;

const plainCharacter = String.raw`[\w/:@=-]|\\[./:@-]`;
const prefixPattern = new RegExp(String.raw`^((?:${plainCharacter}|\.)+)\.\*$`);
const plainStart = new RegExp(String.raw`^\^?((?:(?:${plainCharacter}|\.)(?![*+?{]))*)`);

/** Text that makes the row match any image which starts with it. A dot in a pattern matches a dot too. */
function sufficientPrefix({test, operand}: Row): string | undefined {
  if (test === 'starts-with') return operand;
  return test === 'matches' ? prefixPattern.exec(operand)?.[1]?.replaceAll('\\', '') : undefined;
}

/** Whether expanding an image with this prefix to its full name adds at most `docker.io/` in front. */
function keepsItsName(prefix: string): boolean {
  return /^[a-z0-9.:-]+\/[^,]*$/.test(prefix) && !/^(index\.docker\.io\/|docker\.io\/[^/]*$)/.test(prefix);
}

/** Texts of which an image must contain one for the row to match. Undefined where that cannot be told. */
function necessaryTexts({test, operand}: Row): string[] | undefined {
  if (test === 'is') return operand.split(' ');
  if (test === 'starts-with' || test === 'contains') return [operand];
  if (test !== 'matches' && test !== 'finds') return undefined;

  // An alternative may leave the start out, unless it stands in a simple group.
  if (operand.replace(/\\.|\([\w|-]*\)/g, '').includes('|')) return undefined;
  const runs = (plainStart.exec(operand)?.[1] ?? '').split(/(?<!\\)\./).map(run => run.replaceAll('\\', ''));
  return [runs.reduce((longest, run) => (run.length > longest.length ? run : longest))];
}

/** The prefixes that are allowed outright, and the texts that could bring a later rule into play. */
export function encodeImageIndex(rows: Row[] = []): Lists {
  const prefixes = new Set<string>();
  let exceptions: string[] = [];
  const earlier = new Set<string>();
  for (const row of rows) {
    if (row.action === 'allow' && row.detail === '*') {
      const prefix = row.audience === '*' && row.scope === '*' ? sufficientPrefix(row) : undefined;
      if (prefix === undefined || !keepsItsName(prefix) || prefixes.size === mostEntries) continue;
      prefixes.add(prefix);
      exceptions = [...earlier];
    } else {
      const texts = necessaryTexts(row);
      if (!texts?.every(text => /^[^,]+$/.test(text)) || earlier.size + texts.length > mostEntries) break;
      for (const text of texts) earlier.add(text.slice(0, 64));
    }
  }
  return {'image-prefixes': [...prefixes], 'image-exceptions': exceptions};
}

export function indexAdmits(image: string): string {
  return cel`${storedList('image-prefixes')}.exists(prefix, prefix != '' && ${image}.startsWith(prefix))
    && ${storedList('image-exceptions')}.all(text, text == '' || !('docker.io/' + ${image}).contains(text))`;
}

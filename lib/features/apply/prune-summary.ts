// Nobody reads hundreds of lines before they answer, and the one that matters scrolls away.
import {groupBy} from '../../util/group-by.js';
import {align} from '../../util/table.js';
import {compareText, plural} from '../../util/text.js';
import type {PruneItem} from './report.js';

/** Up to this many are listed one by one. */
export const mostListed = 40;

/** A line for each tenant, with those that lose the same counts on one. */
export function summarizePrunes(items: PruneItem[]): string[] {
  const countsOf = (some: PruneItem[]): string =>
    [...groupBy(some, ({what}) => what)]
      .sort(([a], [b]) => compareText(a, b))
      .map(([what, {length}]) => `${length} ${what}`)
      .join(', ');
  const tenants = [...groupBy(items, ({tenant}) => tenant ?? '')].sort(([a], [b]) => compareText(a, b));
  const lines = [...groupBy(tenants, ([name, some]) => `${name === ''} ${countsOf(some)}`).values()].flatMap(
    alike => {
      const counts = countsOf(alike[0]![1]);
      const names = alike.map(([name]) => name || '(no tenant)');
      return names.length <= 3
        ? names.map(name => [name, counts])
        : [
            [plural(names.length, 'tenant'), `each ${counts}`],
            ['', `(${names.join(', ')})`],
          ];
    },
  );
  return align([...lines, ...(tenants.length > 1 ? [['(together)', countsOf(items)]] : [])]);
}

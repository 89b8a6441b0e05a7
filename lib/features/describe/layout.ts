// The layout of `kubectl describe`: a few facts, then sections.
import {align} from '../../util/table.js';
import type {Paint} from '../../util/terminal.js';
import type {Fact} from './tenant-fields.js';

/** Its lines are printable already. One with none is left out. */
export type PageSection = [heading: string, lines: string[]];

export function factLines(facts: Fact[]): string[] {
  return align(facts.flatMap(([heading, value]) => (value ? [[`${heading}:`, value]] : [])));
}

export function formatPage(facts: Fact[], sections: PageSection[], paint: Paint): string {
  const blocks = sections
    .filter(([, lines]) => lines.length > 0)
    .map(([heading, lines]) => [paint('bold', `${heading}:`), ...lines.map(line => `  ${line}`)]);
  return [factLines(facts), ...blocks].map(lines => `${lines.join('\n')}\n`).join('\n');
}

// The layout of `kubectl describe`: a few facts, then sections. Each part also has its data, for `-o json`.
import {align} from '../../util/table.js';
import type {Paint} from '../../util/terminal.js';
import type {Fact} from './tenant-fields.js';

export type PageData = Record<string, unknown>;

/** Its lines are printable already. One with none is left out of the text. */
export type PageSection = [heading: string, lines: string[], data: PageData];

export type Page = {facts: Fact[]; data: PageData; sections: PageSection[]};

/** How the text will be shown. Without `columns`, it goes into a pipe. */
export type Screen = {paint: Paint; columns?: number};

export function factLines(facts: Fact[]): string[] {
  return align(facts.flatMap(([heading, value]) => (value ? [[`${heading}:`, value]] : [])));
}

/** Facts as data, where "Storage classes" is `storageClasses`. */
export function factData(facts: Fact[]): PageData {
  const keyOf = (heading: string): string =>
    heading.replace(/^.| ./g, (start, at) => (at === 0 ? start.toLowerCase() : start.trim().toUpperCase()));
  return Object.fromEntries(facts.flatMap(([heading, value]) => (value ? [[keyOf(heading), value]] : [])));
}

export function formatPage({facts, sections}: Page, paint: Paint): string {
  const blocks = sections
    .filter(([, lines]) => lines.length > 0)
    .map(([heading, lines]) => [paint('bold', `${heading}:`), ...lines.map(line => `  ${line}`)]);
  return [factLines(facts), ...blocks].map(lines => `${lines.join('\n')}\n`).join('\n');
}

export function pageData({data, sections}: Page): PageData {
  return Object.assign({}, data, ...sections.map(([, , each]) => each)) as PageData;
}

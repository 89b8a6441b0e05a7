import {type Paint, printable} from '../../util/terminal.js';
import {chaptersOf, planSummary} from './outline.js';
import type {Phrase} from './phrase.js';
import type {Plan} from './types.js';

const colours = {'+': 'green', '-': 'red', '~': 'cyan', '!': 'yellow'} as const;

export function formatPlanText(
  plan: Plan,
  {paint = (_style, text) => text, summary = true}: {paint?: Paint; summary?: boolean} = {},
): string {
  const blocks = chaptersOf(plan).map(({title, sections}) => [
    paint('bold', plain(title)),
    ...sections.flatMap(section => [
      `  ${section.title}`,
      ...section.lines.flatMap(({mark, phrase, details = []}) => [
        `    ${paint(colours[mark], `${mark} ${plain(phrase)}`)}`,
        ...details.map(detail => `        ${plain(detail)}`),
      ]),
    ]),
  ]);
  if (summary) blocks.push([planSummary(plan)]);
  return blocks.map(lines => `${lines.join('\n')}\n`).join('\n');
}

function plain(phrase: Phrase): string {
  return phrase.map(part => (typeof part === 'string' ? part : printable(part.text))).join('');
}

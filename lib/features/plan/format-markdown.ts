import {printable} from '../../util/terminal.js';
import {chaptersOf, planSummary} from './outline.js';
import type {Phrase, PlanLine} from './phrase.js';
import type {Plan} from './types.js';

const marks = {'+': '➕', '-': '➖', '~': '✏️', '!': '⚠️'};

export function formatMarkdown(plan: Plan, diff?: string): string {
  const chapters = chaptersOf(plan).flatMap(({title, sections}) => [
    `### ${inline(title)}`,
    ...sections.flatMap(({title: name, lines}) => [`**${name}**`, lines.map(item).join('\n')]),
  ]);
  const fence = '`'.repeat(Math.max(3, longestBacktickRun(diff ?? '') + 1));
  const objects = diff
    ? ['<details><summary>Objects</summary>', `${fence}diff\n${diff}${fence}`, '</details>']
    : [];
  return `${['## Tenant plan', planSummary(plan), ...chapters, ...objects].join('\n\n')}\n`;
}

function item({mark, phrase, details = []}: PlanLine): string {
  return [`- ${marks[mark]} ${inline(phrase)}`, ...details.map(detail => `  - ${inline(detail)}`)].join('\n');
}

function inline(phrase: Phrase): string {
  return phrase.map(part => (typeof part === 'string' ? part : codeSpan(printable(part.text)))).join('');
}

/** Only in code does GitHub leave alone mentions, issue numbers, links and emoji: backslashes do not stop them. */
function codeSpan(text: string): string {
  if (text.trim() === '') return `\`"${text}"\``;
  const ticks = '`'.repeat(longestBacktickRun(text) + 1);
  const pad = /^[` ]|[` ]$/.test(text) ? ' ' : '';
  return ticks + pad + text + pad + ticks;
}

function longestBacktickRun(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
}

// Fitting lines to a terminal, which would otherwise break them in the middle of a word.
import {stripVTControlCharacters} from 'node:util';

/** Less room than this for a table's last column is worse than starting it on a line of its own. */
const narrowestColumn = 24;

/** A command that the reader may paste, from where it starts to the end of its line. */
const commandStart = /(?<=^\s*|: |\b[Rr]un )(?:kubectl|git -C|helm template) /;

export function widthOf(text: string): number {
  return [...stripVTControlCharacters(text)].length;
}

/** Breaks long lines at spaces. A diff, a word and a quoted value stay whole, and a command can still be pasted. */
export function wrapText(text: string, columns: number): string {
  let isInDiff = false;
  const lines = text.split('\n').flatMap(line => {
    const plain = stripVTControlCharacters(line);
    isInDiff = plain.startsWith('--- ') || (isInDiff && /^[-+@ \\]/.test(plain));
    return isInDiff || line.includes('\r') || widthOf(line) <= columns ? line : wrapLine(line, columns);
  });
  return lines.join('\n');
}

function wrapLine(line: string, columns: number): string[] {
  const indent = ' '.repeat(hangingIndent(stripVTControlCharacters(line), columns));
  const at = line.search(commandStart);
  if (at === -1) return fill(line, /^\s*# /.exec(line)?.[0] ?? indent, columns);

  const [words, command] = [line.slice(0, at), line.slice(at)];
  const standsAlone = words.trim() === '';
  const start = standsAlone ? words : indent;
  const whole = start + command;
  const lines = widthOf(whole) <= columns ? [whole] : fill(whole, `${start}  `, columns - 2, true);
  return [
    ...(standsAlone ? [] : fill(words.trimEnd(), indent, columns)),
    ...lines.map((each, index) => (index < lines.length - 1 ? `${each} \\` : each)),
  ];
}

/** Under the last column of a table or the text of an item, else a little in from the line's own start. */
function hangingIndent(plain: string, columns: number): number {
  const lead = /^ *(?:[-+~*!] |\d+\. |fix: )?/.exec(plain)?.[0].length ?? 0;
  const cells = [...plain.matchAll(/\S {2,}(?=\S)/g)].map(
    match => widthOf(plain.slice(0, match.index)) + match[0].length,
  );
  const hanging =
    cells.findLast(start => start <= columns - narrowestColumn) ??
    (/^ *$/.test(plain.slice(0, lead)) ? lead + 2 : lead);
  return Math.min(hanging, Math.floor(columns * 0.7));
}

function fill(line: string, indent: string, columns: number, isCommand = false): string[] {
  // A shell would take a break inside quotes for part of the word. In prose an apostrophe opens nothing.
  const word = isCommand
    ? /( *)((?:'[^']*'|"(?:[^"\\]|\\.)*"|\\.|[^ ])+)/g
    : /( *)((?:"[^"]*"|`[^`]*`|[^ ])+)/g;
  const room = columns - widthOf(indent);
  const pieces = [...line.matchAll(word)].flatMap(([, gap = '', text = '']) =>
    isCommand || widthOf(text) <= room
      ? [{gap, text}]
      : [...(gap + text).matchAll(/( *)([^ ]+)/g)].map(([, gap = '', text = '']) => ({gap, text})),
  );

  const lines: string[] = [];
  let [current, width] = ['', 0];
  for (const {gap, text} of pieces) {
    const size = widthOf(text);
    const breaks = current !== '' && width + gap.length + size > columns && width > widthOf(indent);
    if (breaks) lines.push(current);
    [current, width] = breaks
      ? [indent + text, widthOf(indent) + size]
      : [current + gap + text, width + gap.length + size];
  }
  return [...lines, current];
}

// Undoes how terminals, pagers and YAML break the lines of an error.
import {partBreak, plainText, unescapedLines, unquotedParts} from './unquote.js';

/** No terminal is narrower or wider. */
const [narrowest, widest] = [30, 400];

/** What the tools print at the start of a line, and a wrapped message hardly ever has there. */
export const freshLine = new RegExp(
  [
    String.raw`^(Error from server|Error: |error: |Warning: |The \S+ "[^"]*" is invalid|for: "|to:$|Resource: "|Name: ")`,
    String.raw`^[\w.]+/\S+ (created|configured|unchanged|serverside-applied)`,
    String.raw`^\s*(\S+\s+){0,2}(Normal|Warning)\s+[A-Z]\w+\s`,
    String.raw`^\s*(\* |\{"?\w+"?:|\+ |At line:|\S*[$>] |[➜❯] |[\w.-]+@[\w.-]+[: ][^"']{0,200}[$#%]( |$))`,
    String.raw`^\s*([IWEF]\d{4} \d\d:|(time|level|ts)=|\d{4}[-/]\d\d[-/]\d\d[T ]\d\d:|server-side apply failed |${partBreak}$)`,
    String.raw`^\s*(at (async )?[\w$.<>/]+ ?\(\S+:\d+|Caused by: )`,
    String.raw`^\s*(- )?([rR]eason|[sS]tatus|[tT]ype|[lL]ast ?(Transition|Update) ?Time|[oO]bserved ?Generation): +\S+$`,
  ].join('|'),
);

const indentOf = (line: string): number => line.length - line.trimStart().length;

/**
 * The text as it may have been, the likelier reading first. A terminal breaks a line at a column, inside a word;
 * a pager, a chat or YAML breaks it at a space. With few breaks it cannot be told which, so both are returned.
 */
function rejoined(text: string): string[][] {
  const lines = text.split('\n');
  // One long word may stick out.
  const width = lines.reduce((most, line) => Math.max(most, line.includes(' ') ? line.length : 0), 0);
  const mayBeWrapped = width >= narrowest && width <= widest;

  const paragraphs: string[][] = [];
  for (const line of lines) {
    const paragraph = paragraphs.at(-1) ?? [];
    const [first = '', last = ''] = [paragraph[0], paragraph.at(-1)];
    const word = line.trim().split(' ')[0] ?? '';
    const isFolded =
      /^\s*(- )?\w+: \S/.test(first) && indentOf(first) > 0 && indentOf(line) > indentOf(first);
    const isFull = mayBeWrapped && last.length + word.length + 1 >= width;
    const goesOn = last.trim() && word && !freshLine.test(line) && (isFolded || isFull);
    if (goesOn) paragraph.push(line);
    else paragraphs.push([line]);
  }

  // Copying drops a space that fell in the last column.
  const atColumns = paragraphs.map(parts =>
    parts
      .map((part, index) => (index < parts.length - 1 && part.length < width ? `${part.trimEnd()} ` : part))
      .join(''),
  );
  const isOneLongWord = (part: string): boolean => part.length === width && !part.trim().includes(' ');
  const atSpaces = paragraphs.map(parts =>
    parts.map(part => part.trim() + (isOneLongWord(part) ? '' : ' ')).join(''),
  );
  const broken = paragraphs.flatMap(parts => parts.slice(0, -1));
  const isRagged =
    broken.some(part => part.length < width - 2) ||
    paragraphs.some(parts => parts.slice(1).some(part => indentOf(part) > 1));
  return (isRagged ? [atSpaces, atColumns] : [atColumns, atSpaces]).map(each =>
    each.flatMap(line => unescapedLines(line)).map(line => line.trim()),
  );
}

/** The lines that the text may have had. It may have been wrapped before it was quoted, or after. */
export function readingsOf(text: string): string[][] {
  const plain = plainText(text);
  const parts = unquotedParts(plain).map(rejoined);
  const ofParts = [0, 1].map(index => parts.flatMap(part => [...(part[index] ?? []), partBreak]));
  return parts.length > 1 ? [...ofParts, ...rejoined(plain)] : ofParts;
}

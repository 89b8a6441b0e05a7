// Undoes what logs, JSON, Terraform, Markdown and chats put around an error and into it.
import {stripVTControlCharacters} from 'node:util';

/** A log of a tool that quotes a controller that quotes the server is as deep as it gets. */
const deepest = 3;

/** Words of the server's, without their spaces, since a line may have been broken anywhere in them. */
const serverWords =
  /isforbidden|isinvalid|denied(the)?request|"cannot|PodSecurity|Validationfailed|failedcalling|inallitsnamespaces/;
const quotedString = /((?<!\\)"(?:[^"\\\n]|\\.){0,20000}")/;
const stillEscaped = /\\" (is forbidden|is invalid|denied the request|cannot )|(PodSecurity|webhook) \\+"/;

const gutter =
  /^(?:\[?\d{4}-\d\d-\d\dT[\d:.]+Z\]?(?: |$)(?:##\[\w+\]|\d\d[OE][ +])?| {0,8}(?:[│┃╷╵]|>(?: ?>){0,5})(?: |$))+/;
/** These start lines of other things too, so they count only if every line has one. */
const commentMark = /^ {0,8}(?:[#+|]|\/\/|E {2,})(?: |$)/;

/** What Compose, BuildKit, Terraform, Tekton, `kubectl logs --prefix` and `gh run view` say a line came from. */
const sourceMark =
  /^(?:(?:\[[^\]]{1,200}\]|[\w.-]{1,100} {1,40}\||#\d+ \d+\.\d+|\S{1,200} \(\w+-exec\):)(?: |$)|[^\t]{1,200}\t[^\t]{1,200}\t)/;

const entities: Record<string, string> = {
  quot: '"',
  '#34': '"',
  '#39': "'",
  apos: "'",
  lt: '<',
  gt: '>',
  amp: '&',
};
const escapes: Record<string, string> = {n: '\n', r: '', t: '\t'};

function unescaped(text: string): string {
  return text.replace(
    /\\(?:u([\da-f]{4})|x([\da-f]{2})|(["'\\nrt]))/gi,
    (_, long?: string, short?: string, sign = '') =>
      sign
        ? (escapes[String(sign)] ?? String(sign))
        : String.fromCharCode(Number.parseInt(long ?? short ?? '', 16)),
  );
}

/** Reads a string in Go's or JSON's quotes. */
export function unquote(quoted: string): string {
  try {
    return String(JSON.parse(quoted));
  } catch {
    return unescaped(quoted.slice(1, -1));
  }
}

/** A message can start a line in these ways too, so they count only if every line has the same one. */
function withoutSource(lines: string[]): string[] {
  const marks = lines
    .filter(line => line.trim())
    .map(line => sourceMark.exec(line)?.[0].replace(/\d+|\s/g, ''));
  const isShared = marks.length > 1 && marks.every(mark => mark && mark === marks[0]);
  return isShared ? lines.map(line => line.replace(sourceMark, '')) : lines;
}

function withoutGutters(lines: string[]): string[] {
  const written = lines.filter(line => line.trim());
  const mark = [gutter, commentMark].find(each => written.every(line => each.test(line)));
  // Where a terminal has wrapped such lines, the gutter's columns count toward their width.
  const bare = lines.map(line =>
    mark ? line.replace(mark, '') : line.replace(gutter, found => ' '.repeat(found.length)),
  );
  return bare.map(line => (line.startsWith('```') ? '' : line.replace(/ ?[│┃]$/, '')));
}

/** The text without colours, gutters and typography. */
export function plainText(text: string): string {
  let plain = stripVTControlCharacters(text)
    .replace(/[\ufeff\u200b]/g, '')
    .replaceAll('\u00a0', ' ');
  if (/” (is|denied|cannot) |PodSecurity “/.test(plain))
    plain = plain.replace(/[“”]/g, '"').replace(/[‘’]/g, "'");
  if (/&(quot|#34);/.test(plain))
    plain = plain.replace(/&(quot|apos|lt|gt|amp|#3[49]);/g, (all, name: string) => entities[name] ?? all);
  plain = withoutGutters(withoutSource(plain.split(/\r*\n|\r/))).join('\n');
  // YAML doubles the quotes inside a quoted string.
  return /Policy\s+''/.test(plain) ? plain.replaceAll("''", "'") : plain;
}

/** The text in parts: each quoted string that holds an error, with its escapes undone, and what stands between them. */
export function unquotedParts(text: string, depth = 0): string[] {
  if (depth === deepest) return [text];
  const parts = [''];
  for (const [index, piece] of text.split(quotedString).entries()) {
    const inner = index % 2 === 1 ? unquote(piece) : '';
    const isWhole = /["\n]|^(Warning|Error)/.test(inner);
    if (isWhole && serverWords.test(plainText(inner).replace(/\s|\\[nr]/g, '')))
      parts.push(...unquotedParts(plainText(inner), depth + 1), '');
    else parts.push(`${parts.pop()}${piece}`);
  }
  return parts;
}

/** The lines of one that may have been copied out of a quoted string, without its quotes. */
export function unescapedLines(line: string, depth = 0): string[] {
  if (!line.includes('\\')) return [line];
  return unquotedParts(line).flatMap((part, index) => [
    ...(index > 0 ? [partBreak] : []),
    ...(depth < deepest && stillEscaped.test(part)
      ? unescaped(part)
          .split('\n')
          .flatMap(each => unescapedLines(each, depth + 1))
      : part.split('\n')),
  ]);
}

/** A line that stands between two parts. No message goes on across it. */
export const partBreak = '---';

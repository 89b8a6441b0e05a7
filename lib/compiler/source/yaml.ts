import {load, type LoadOptions, YAMLException} from 'js-yaml';
import {type Diagnostic, errorAt, type Position, startOf} from '../../util/diagnostic.js';
import type {FieldPath} from '../../util/field-path.js';
import {quoted} from '../../util/text.js';
import {expand, expansionLimitFor, spaceFix, templateFix, ValueProblem} from './expand.js';
import {limits} from './limits.js';
import {type Chunk, positionIn} from './positions.js';
import {kubectlSchema} from './scalars.js';

export type YamlDocument = {value: unknown; locate(path: FieldPath): Position};

/** The offsets at which JSON objects follow one another, as `jq` prints them. */
function jsonBreaks(text: string): number[] {
  if (!/^\s*\{\s*"/.test(text) || !/\}\s*\{/.test(text)) return [];
  const breaks = [];
  let depth = 0;
  let inString = false;
  for (let offset = 0; offset < text.length; offset++) {
    const character = text[offset];
    if (character === '\\') offset++;
    else if (character === '"') inString = !inString;
    else if (!inString && character === '{' && depth++ === 0) breaks.push(offset);
    else if (!inString && character === '}') depth--;
  }
  return breaks;
}

/** Cuts at `---` lines before any parsing, as kubectl does. A syntax error then affects only its own document. */
function chunksOf(text: string): Chunk[] {
  const separators = Array.from(text.matchAll(/(^|\n)---[ \t]*(?:#[^\n]*)?(?=\n|$)/g), match => ({
    from: match.index + (match[1]?.length ?? 0),
    to: match.index + match[0].length,
  }));
  const cuts = separators.length > 0 ? separators : jsonBreaks(text).map(at => ({from: at, to: at}));
  let start = 0;
  let line = 1;
  return [...cuts, {from: text.length, to: text.length}].map(({from, to}) => {
    const chunk = {text: text.slice(start, from), line};
    for (let at = chunk.text.indexOf('\n'); at >= 0; at = chunk.text.indexOf('\n', at + 1)) line++;
    start = to;
    return chunk;
  });
}

/** The parser says what it expected. This says what the author most likely did. */
function explain({reason, mark}: YAMLException, chunk: Chunk, file: string): Diagnostic {
  const lines = chunk.text.split('\n');
  const at = {file, line: chunk.line + (mark?.line ?? 0), column: (mark?.column ?? 0) + 1};
  const here = lines[mark?.line ?? 0] ?? '';
  if (reason.startsWith('duplicated mapping key')) {
    const key = /^["']?(.*?)["']?\s*:(?:\s|$)/.exec(here.slice(mark.column))?.[1] ?? '';
    const fix = 'merge the two, or put a --- line between them if they belong to two objects';
    return errorAt(at, 'duplicate-key', `the key ${quoted(key)} appears twice`, fix);
  }
  if (reason.startsWith('nesting exceeded')) {
    return errorAt(at, 'too-deep', `values nest more than ${limits.nesting} deep`, 'flatten the document');
  }

  const causes: [RegExp, code: string, message: string, fix: string][] = [
    [/^(?:<{7}|>{7})(?: |$)/, 'yaml-syntax', 'this is the marker of a merge conflict', 'finish the merge'],
    [/^ *\{\{/, 'template', 'this looks like a template that was not rendered', templateFix],
    [/^ *\t\s*[^\s#]/, 'yaml-syntax', 'this line is indented with a tab', 'indent with spaces'],
    [/^ *\u00a0/, 'yaml-syntax', 'this line is indented with no-break spaces', spaceFix],
    [/^[^#"']*:\u00a0/, 'yaml-syntax', 'a no-break space follows the colon', 'type an ordinary space'],
    [/^```/, 'yaml-syntax', 'this is the fence of a Markdown code block', 'remove this line'],
    [/^\s*\/\//, 'yaml-syntax', 'kubectl does not read // comments', 'remove the comment'],
    [
      /^---/,
      'yaml-syntax',
      'only a comment may follow --- on its line',
      'start the document on the next line',
    ],
    [/^%/, 'yaml-syntax', 'kubectl does not read YAML directives', 'remove this line'],
  ];
  for (const [pattern, code, message, fix] of causes) {
    const line = lines.findIndex(text => pattern.test(text));
    if (line >= 0) return errorAt({file, line: chunk.line + line, column: 1}, code, message, fix);
  }

  let fix =
    'check the indentation here and just above, and quote any value that holds ": " or starts with a symbol';
  if (reason.includes('escape')) fix = 'put the value in single quotes, where a backslash stands for itself';
  if (reason.includes('alias'))
    fix = 'quote a value that starts with *, or define the anchor above in the same document';
  if (reason.includes('end of the stream within')) fix = 'close the quote or bracket that is open above';
  if (reason.includes('single document')) fix = 'separate documents with a --- line';
  if (/non-printable|null byte|JSON character/.test(reason)) fix = 'remove the control character';
  // What is read as an alias or a tag may be an unquoted password, and errors end up in CI logs.
  const said =
    /^(?:unidentified alias|unknown tag|undeclared tag handle|tag name [a-z ]+)(?=[ :])/.exec(reason)?.[0] ??
    reason;
  return errorAt(at, 'yaml-syntax', `this is not valid YAML: ${said}`, fix);
}

class TooMany extends Error {}

/** Stops the parser before a huge file fills the memory. Listening slows it, so smaller files are spared. */
function nodeCounter(text: string): LoadOptions['listener'] {
  if (text.length < limits.nodes) return undefined;
  let nodes = 0;
  return event => {
    if (event === 'open' && ++nodes > limits.nodes) throw new TooMany();
  };
}

/**
 * The documents of YAML or JSON text, with the values that kubectl would read. Empty ones are left out.
 * With `lastKeyWins`, a key that appears twice is only a warning.
 */
export function parseYaml(
  text: string,
  file: string,
  lastKeyWins = false,
): {documents: YamlDocument[]; diagnostics: Diagnostic[]} {
  // Files joined with `cat` have a byte-order mark at the start of each.
  const clean = text.replace(/\r\n?/g, '\n').replace(/^\ufeff+/gm, '');
  const budget = expansionLimitFor(clean);
  const listener = nodeCounter(clean);
  const documents: YamlDocument[] = [];
  const diagnostics: Diagnostic[] = [];
  const parse = (chunk: Chunk): unknown => {
    try {
      return load(chunk.text, {schema: kubectlSchema, listener});
    } catch (error) {
      const problem = lastKeyWins && error instanceof YAMLException ? explain(error, chunk, file) : undefined;
      if (problem?.code !== 'duplicate-key') throw error;
      diagnostics.push({
        ...problem,
        severity: 'warning',
        message: `${problem.message}, and the last one counts`,
      });
      return load(chunk.text, {schema: kubectlSchema, listener, json: true});
    }
  };
  for (const chunk of chunksOf(clean)) {
    const locate = (path: FieldPath): Position => positionIn(file, chunk, path);
    try {
      const value = expand(parse(chunk), budget);
      if (value !== null && value !== undefined) documents.push({value, locate});
    } catch (error) {
      if (error instanceof TooMany) {
        const message = `this input has more than ${limits.nodes / 1e6} million keys and values`;
        return {documents: [], diagnostics: [errorAt(startOf(file), 'too-large', message, 'split it')]};
      }
      if (error instanceof YAMLException) diagnostics.push(explain(error, chunk, file));
      else if (error instanceof ValueProblem)
        diagnostics.push(errorAt(locate(error.path), error.code, error.message, error.fix));
      else throw error;
      if (diagnostics.length >= limits.errors || diagnostics.at(-1)?.code === 'too-many-aliases') break;
    }
  }
  return {documents, diagnostics};
}

// Patterns that RE2 refuses, and patterns that do not mean what their author thinks.
import {quoted} from '../../../util/text.js';
import {limits} from '../../source/limits.js';
import {
  escapePattern,
  expandedSize,
  hasAnchor,
  matchesAnywhere,
  patternProblem,
  wholeUnlessAnchored,
} from '../pattern.js';
import type {FieldReporter} from './field.js';

export function globAsPattern(glob: string, wildcard = '.*'): string {
  return glob.split('*').map(escapePattern).join(wildcard);
}

function fixFor(pattern: string): string {
  if (/\(\?<?[=!]/.test(pattern))
    return 'RE2 has no lookahead or lookbehind: list what is allowed, or use a rule with negate: true';
  if (/\\[1-9]/.test(pattern)) return 'RE2 has no backreferences: spell the alternatives out';
  if (/^\*[\w.*/-]*$/.test(pattern)) return `this is a glob; as a pattern it is '${globAsPattern(pattern)}'`;
  return 'correct it; the syntax is at https://github.com/google/re2/wiki/Syntax';
}

/** Whether the pattern is RE2. */
export function checkPattern(pattern: string, at: FieldReporter): boolean {
  if (pattern.length > limits.patternLength || expandedSize(pattern) > limits.patternSize) {
    at.error(
      'invalid-pattern',
      `a pattern may have ${limits.patternLength} characters, and ${limits.patternSize} with its repeats written out`,
      'list the values instead, or use + in place of a counted repeat',
    );
    return false;
  }
  const problem = patternProblem(pattern);
  if (problem)
    at.error('invalid-pattern', `${quoted(pattern)} is not an RE2 pattern: ${problem}`, fixFor(pattern));
  return !problem;
}

/** A pattern for names, keys, hosts or images, none of which can hold a backslash. */
export function checkNamePattern(pattern: string, at: FieldReporter): boolean {
  if (!checkPattern(pattern, at)) return false;
  if (/(?<!\\)\\\\[.dws/-]/.test(pattern)) {
    at.warn(
      'doubled-backslash',
      `${quoted(pattern)} asks for a real backslash, which no name has; only double quotes turn two into one`,
      `write '${pattern.replaceAll('\\\\', '\\')}'`,
    );
  } else if (/^[\w.\\/:-]+[/:-]\*$/.test(pattern)) {
    const message = `in ${quoted(pattern)} the * repeats the character before it; it is no wildcard`;
    at.warn('glob-as-pattern', message, `write '${pattern.slice(0, -1)}.*'`);
  }
  return true;
}

type Lookalike = {host: string; fix: string};

/** Hosts that someone else could register, for each way in which the pattern may be loose about a domain. */
function lookalikes(pattern: string): Lookalike[] {
  const anchored = hasAnchor(pattern);
  const domains = pattern.matchAll(/(?<![\\a-z0-9])(?:[a-z0-9][a-z0-9-]*\\?\.)+[a-z]{2,}/g);
  return [...domains].flatMap(({0: written, index}) => {
    const labels = written.split(/\\?\./);
    const domain = labels.join('.');
    const before = pattern.slice(0, index);
    const after = pattern.slice(index + written.length);
    const found: Lookalike[] = [];
    if (labels.length === 2 && (/(?:[*+]\)?\??|(?<!\\)\.)$/.test(before) || (anchored && before === ''))) {
      const fix = `put an escaped dot before the domain, as in '^(.*\\.)?${escapePattern(domain)}$'`;
      for (const start of ['evil', 'evil-']) found.push({host: start + domain, fix});
    }
    if (labels.length > 2 && /[^\\]\.[a-z0-9-]+\\?\.[a-z]+$/.test(written)) {
      const host = `${labels.slice(0, -2).join('.')}-${labels.slice(-2).join('.')}`;
      found.push({host, fix: `escape the dots: '${before}${escapePattern(domain)}${after}'`});
    }
    if (/^\.[*+]/.test(after) || (anchored && after === '')) {
      found.push({host: `${domain}.evil.example`, fix: 'end the host with $, or in an image with /'});
    }
    return found;
  });
}

/** A pattern whose matches are admitted. `rest` is what follows the host in a value. */
export function checkHostBoundary(pattern: string, at: FieldReporter, rest = ''): void {
  const admitted = lookalikes(pattern).find(({host}) =>
    matchesAnywhere(wholeUnlessAnchored(pattern), host + rest),
  );
  if (admitted)
    at.warn('loose-pattern', `${quoted(pattern)} also admits ${admitted.host}${rest}`, admitted.fix);
}

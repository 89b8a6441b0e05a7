// Finds the API server's refusals in what kubectl, Helm, Terraform, Flux, Argo CD or an event made of them.
// Only the server's own words are read: what stands around them differs by tool, and may quote a whole Secret.
import {kindNamed} from '../../../kube/core/kinds.js';
import {quoted} from '../../../util/text.js';
import {type Denial, messageFormats, type ParsedDenial, withheld} from './message-formats.js';
import {otherRefusal} from './other-refusals.js';
import {withBudgets} from './own-webhook.js';
import {freshLine, readingsOf} from './unwrap.js';

/** `unread` says which parts look like errors and were not understood. */
export type PastedError = {denials: Denial[]; unread: string[]};

/** The server cuts a policy's message at 5 KiB. A webhook's can be longer. */
const longestMessage = 20_000;
const longestLead = 2000;
const mostDenials = 200;

const anyMessageStart = new RegExp(messageFormats.map(({start}) => `(?:${start.source})`).join('|'), 'g');
const subjectSyntax = /(?<![\w.-])([\w.-]{1,253})(?: "([^"]{0,253})")? is (?:forbidden|invalid):/g;

/** What a tool puts between two messages, or after the last. */
const separator =
  /\s&&\s|(?:,\s?|;\s|,\sand\s|\n)(?=error\swhen\s|admission\swebhook\s|[\w.-]{1,253}\s"[^"]{0,253}"\sis\s(?:forbidden|invalid))|\.?\s(?=Retrying\sattempt\s#|\(retried\s\d+\stimes\))|(?=Error from server)/;

export function readError(text: string): PastedError {
  // A wrong guess at the line breaks splits a keyword, so the reading that recognises most is the right one.
  const scoreOf = ({finding: {stage, rule, value, code, fixes}, subject: {kind, name}}: Denial): number =>
    (stage === 'server' ? 1 : 3) +
    [rule, value, kind, code, fixes].filter(Boolean).length -
    Number(name.includes(' '));
  const score = ({denials}: PastedError): number => denials.reduce((sum, denial) => sum + scoreOf(denial), 0);
  const {denials: all, unread} = readingsOf(text)
    .map(readLines)
    .reduce((best, each) => (score(each) > score(best) ? each : best));
  const denials = distinct(withBudgets(all));
  const beyond = denials.length > mostDenials ? [`what follows the first ${mostDenials} reasons`] : [];
  return {
    denials: denials.slice(0, mostDenials),
    unread: [...new Set(unread), ...beyond].slice(0, mostDenials),
  };
}

export function readDenials(text: string): Denial[] {
  return readError(text).denials;
}

/** kubectl names an object once, and lists its invalid fields below. Each gets that name, as a single one has. */
function withListsNamed(lines: string[]): string[] {
  let head: string | undefined;
  return lines.map(line => {
    if (head && line.startsWith('* ')) return `${head}${line.slice(1)}`;
    if (freshLine.test(line)) head = /^The \S+ "[^"]*" is invalid:$/.exec(line)?.[0];
    return line;
  });
}

function readLines(lines: string[]): PastedError {
  const blocks: string[][] = [];
  for (const line of withListsNamed(lines)) {
    // The rights that an escalation lacks have a line each.
    const block =
      freshLine.test(line) && !/^\{(APIGroups|NonResourceURLs):/.test(line) ? undefined : blocks.at(-1);
    if (block) block.push(line);
    else blocks.push([line]);
  }

  const found: PastedError = {denials: [], unread: []};
  let before = '';
  for (const block of blocks) {
    const isError = /^(Error\b|error:|\* )/.test(block[0] ?? '');
    for (const piece of block.join('\n').split(separator)) {
      const denials = denialsIn(piece, before);
      found.denials.push(...denials);
      before = denials.length > 0 ? '' : `${before} ${piece.replaceAll('\n', ' ')}`.slice(-longestLead);
      if (denials.length === 0 && isError) found.unread.push(...notUnderstood(piece));
    }
  }
  return found;
}

function notUnderstood(piece: string): string[] {
  const text = (piece.split('\n\n')[0] ?? '').replaceAll('\n', ' ').trim();
  // Such a line only leads to the next, or follows a message.
  if (/(^|:|\[|^Error is)$|^(Retrying attempt|\(retried)/.test(text)) return [];
  return [/secret/i.test(text) ? 'an error about a Secret' : `the error ${quoted(text)}`];
}

function denialsIn(piece: string, before: string): Denial[] {
  // A line break takes the place of one space, so both texts have the same offsets.
  const flat = piece.replaceAll('\n', ' ');
  const messages = messagesIn(flat);
  if (messages.length === 0) {
    const [subject] = flat.matchAll(subjectSyntax);
    const end = subject ? subject.index + subject[0].length : 0;
    const words = subject && wordsOf(piece.slice(end, end + longestMessage));
    if (!words) return [];
    const named = subjectIn(`${before} ${flat.slice(0, end)}`.slice(-longestLead));
    return otherRefusal(words, named).map(part => denialOf(part, named, words));
  }
  return messages.flatMap(({index, format, head}, position) => {
    const body = piece.slice(
      index + head[0].length,
      Math.min(messages[position + 1]?.index ?? Infinity, index + longestMessage),
    );
    const lead = `${before} ${flat.slice(Math.max(index - longestMessage, 0), index)}`;
    const [subject, rest] = [subjectIn(lead), wordsOf(body)];
    const isOfController = /Error creating|in StatefulSet /.test(lead);
    return format
      .read({head, rest, body, subject, isOfController})
      .map(part => denialOf(part, subject, head[0] + rest));
  });
}

type Message = {index: number; format: (typeof messageFormats)[number]; head: RegExpExecArray};

function messagesIn(flat: string): Message[] {
  const messages: Message[] = [];
  for (const {index, 0: start} of flat.matchAll(anyMessageStart)) {
    const format = messageFormats.find(each => start.search(each.start) === 0);
    const head = format?.start.exec(start);
    // A policy or a webhook may quote any other part of the server.
    const isQuoted = messages.at(-1)?.format.isFreeText && !format?.isFreeText;
    if (format && head && !isQuoted && messages.push({index, format, head}) > mostDenials) break;
  }
  return messages;
}

/** A message of one line, which somebody may have broken: its lines up to the first that starts something else. */
function wordsOf(body: string): string {
  const [first = '', ...rest] = body.trimStart().split('\n');
  let words = first.trim();
  for (const line of rest) {
    const isOpen = /[,;:]$/.test(words) || words.lastIndexOf('(') > words.lastIndexOf(')');
    const goesOn =
      /^(Allowed:|[("'])/.test(line) ||
      (/^[a-z]/.test(line) && !/^([\w-]+:( |$)|exit (status|code))/.test(line));
    if (!line || !(isOpen || goesOn || /\([\w.[\] -]+\)\.?( Allowed:.*)?$/.test(line))) break;
    words += ` ${line}`;
  }
  return words;
}

function denialOf(
  {finding, subject: own, ...more}: ParsedDenial,
  named: Denial['subject'],
  message: string,
): Denial {
  const subject = {...named, ...own};
  const denial = {...more, subject, finding: {message, ...finding}};
  // "kubectl apply" copies a Secret's values into this annotation, and a rule on annotations quotes it.
  const mayBeSecret = ['Secret', ''].includes(named.kind) && message.includes('last-applied-configuration');
  if (!mayBeSecret) return denial;
  const {stage, by, rule, administrator} = finding;
  return {
    subject: named,
    effect: more.effect,
    finding: {stage, by, rule, administrator, problem: withheld, message: withheld},
  };
}

/** How Helm 4, Helm 3, Flux and "kubectl apply" name an object. */
const objectSyntaxes = [
  /object (?<namespace>[\w-]{0,63})\/(?<name>\S{1,253}) \S{1,253}, Kind=(?<kind>\w+)/g,
  /cannot patch "(?<name>[^"]{1,253})" with kind (?<kind>\w+)/g,
  /\b(?<kind>[A-Z]\w{1,62})\/(?:(?<namespace>[\w-]{1,63})\/)?(?<name>[\w.:-]{1,253}) (?:dry-run|apply) failed/g,
  /Kind=(?<kind>\w+)" Name: "(?<name>[^"]*)", Namespace: "(?<namespace>[^"]*)"/g,
];

function subjectIn(lead: string): Denial['subject'] {
  const [, word = '', name = ''] = [...lead.matchAll(subjectSyntax)].at(-1) ?? [];
  const stated = objectSyntaxes.flatMap(syntax => [...lead.matchAll(syntax)]).at(-1)?.groups;
  return {
    kind: kindNamed(word)?.kind ?? stated?.['kind'] ?? word,
    name: name || stated?.['name'] || '',
    namespace: stated?.['namespace'] || undefined,
  };
}

/** A controller tries again and again, each time with another name. */
function distinct(denials: Denial[]): Denial[] {
  const keyOf = ({subject: {kind, name}, finding: {problem, path, by}}: Denial): string =>
    [
      kind,
      kind === 'Pod' ? name.replace(/-[b-df-hj-np-tv-z2-9]{5}$/, '') : name,
      path,
      problem,
      by?.name,
    ].join('\n');
  return [...new Map(denials.map(denial => [keyOf(denial), denial])).values()];
}

// Finds the API server's refusals in what kubectl, Helm, Argo CD or an event made of them.
// Only the server's own words are read: what stands around them differs by tool, and may quote a whole Secret.
import {kindNamed} from '../../../kube/core/kinds.js';
import {type Denial, messageFormats, type ParsedDenial, withheld} from './message-formats.js';
import {readingsOf} from './unwrap.js';

/** The server cuts a policy's message at 5 KiB. */
const longestMessage = 8000;
const mostDenials = 200;

const anyMessageStart = new RegExp(messageFormats.map(({start}) => `(?:${start.source})`).join('|'), 'g');
const subjectSyntax = /([\w.-]{1,253})(?: "([^"]{0,253})")? is (?:forbidden|invalid):/g;

/** What a tool adds after the server's words, or puts before the next message. */
const trailer =
  / && |(?:,|; |, and )(?:error when |admission webhook |[\w.-]{1,253} "[^"]{0,253}" is )|\.? Retrying attempt #| \(retried \d+ times\)| ?Error from server/;

export function readDenials(text: string): Denial[] {
  const readings = readingsOf(text).map(lines =>
    lines.flatMap((line, index) => denialsIn(line, lines, index)),
  );
  // A wrong guess at the line breaks splits a keyword, so the reading that recognises most is the right one.
  const scoreOf = ({finding: {stage, rule, value}, subject: {kind, name}}: Denial): number =>
    (stage === 'server' ? 1 : 3) + [rule, value, kind].filter(Boolean).length - Number(name.includes(' '));
  const score = (denials: Denial[]): number => denials.reduce((sum, denial) => sum + scoreOf(denial), 0);
  return distinct(readings.reduce((best, each) => (score(each) > score(best) ? each : best))).slice(
    0,
    mostDenials,
  );
}

function denialsIn(line: string, lines: string[], index: number): Denial[] {
  const starts = [...line.matchAll(anyMessageStart)].map(match => match.index).slice(0, mostDenials);
  const before = lines
    .slice(Math.max(index - 3, 0), index)
    .join('\n')
    .slice(-1000);
  if (starts.length === 0) return otherRefusal(line);
  return starts.flatMap((start, position) => {
    const lead = line.slice(Math.max(start - longestMessage, 0), start);
    const message = line.slice(start, Math.min(starts[position + 1] ?? Infinity, start + longestMessage));
    const format = messageFormats.find(each => message.search(each.start) === 0);
    const head = format?.start.exec(message);
    if (!format || !head) return [];
    const rest = (message.slice(head[0].length).split(trailer)[0] ?? '').trim();
    const subject = subjectIn(lead, before);
    const after = lines.slice(index + 1, index + 30);
    return format.read({head, rest, subject, after}).map(part => denialOf(part, subject, head[0] + rest));
  });
}

function denialOf(
  {finding, subject: own, ...more}: ParsedDenial,
  subject: Denial['subject'],
  message: string,
): Denial {
  const denial = {...more, subject: {...subject, ...own}, finding: {message, ...finding}};
  // "kubectl apply" copies a Secret's values into this annotation, and a rule on annotations quotes it.
  const mayBeSecret = ['Secret', ''].includes(subject.kind) && message.includes('last-applied-configuration');
  if (!mayBeSecret) return denial;
  const {stage, by, rule, administrator} = finding;
  return {
    subject,
    effect: more.effect,
    finding: {stage, by, rule, administrator, problem: withheld, message: withheld},
  };
}

/** A refusal by a part of the server that we have no more to say about. */
function otherRefusal(line: string): Denial[] {
  const [, lead, problem] = /^(.{0,2000}?[\w"] is forbidden:) (.{1,2000})/.exec(line) ?? [];
  if (!lead || !problem) return [];
  return [{subject: subjectIn(lead, ''), finding: {stage: 'server', problem, message: problem}}];
}

function subjectIn(lead: string, before: string): Denial['subject'] {
  const [, word = '', name = ''] = [...lead.matchAll(subjectSyntax)].at(-1) ?? [];
  const [, within, object, stated] = [...lead.matchAll(/object (\S*)\/(\S+) \S+, Kind=(\w+)/g)].at(-1) ?? [];
  const [, patched, patchedName, patchedIn] =
    (lead.includes('when patching') && /Kind=(\w+)"\nName: "([^"]*)", Namespace: "([^"]*)"/.exec(before)) ||
    [];
  return {
    kind: kindNamed(word)?.kind ?? stated ?? patched ?? word,
    name: name || object || patchedName || '',
    namespace: within || patchedIn || undefined,
  };
}

/** A controller tries again and again, each time with another name. */
function distinct(denials: Denial[]): Denial[] {
  const keyOf = ({subject: {kind, name}, finding: {problem, path}}: Denial): string =>
    [kind, kind === 'Pod' ? name.replace(/-[b-df-hj-np-tv-z2-9]{5}$/, '') : name, path, problem].join('\n');
  return [...new Map(denials.map(denial => [keyOf(denial), denial])).values()];
}

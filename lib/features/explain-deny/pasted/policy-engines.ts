// The webhooks that list several objections in one message: Kyverno, Gatekeeper and those of GKE.
import {advice} from '../../check/explain/types.js';
import {formatPath} from '../../../util/field-path.js';
import type {ParsedDenial} from './message-formats.js';
import {unquote} from './unquote.js';

type Objection = Pick<ParsedDenial['finding'], 'problem' | 'by' | 'path' | 'remarks'>;

const oneLine = (text: string): string => text.replace(/\s+/g, ' ').trim();

const kyvernoHead =
  /^[^]{0,200}?(?:resource|policy)\s+(\w+)\/([\w-]*)\/(\S*)\s+(?:was\s+blocked\s+due\s+to\s+the\s+following\s+policies|for\s+resource\s+violations?):?/;

/**
 * The message is YAML, but its lines and indentation seldom survive. A key that another follows names a policy,
 * and any other a rule. A plain value holds no ": ", or YAML would have quoted it.
 */
const kyvernoEntry =
  /\s*(?:([\w./-]+):\s+)?([\w./-]+):\s+(?:'((?:[^']|'')*)(?:'|$)|("(?:[^"\\]|\\[^])*")|[|>][+-]?\d?\s([^]*?)(?=\n[\w./-]+:\n|\n\n|$)|([^]*?)(?=\s[\w./-]+:\s|\n\n|$))/y;

/** Kyverno writes a path with slashes, and does not escape those in the key of a label. */
function fieldAt(pointer: string): string {
  const [, holder = pointer, key] = /^(.*?\/(?:labels|annotations))\/(.+?)\/?$/.exec(pointer) ?? [];
  const steps = holder
    .split('/')
    .filter(Boolean)
    .map(step => (/^\d+$/.test(step) ? Number(step) : step));
  return formatPath([...steps, ...(key ? [key] : [])]);
}

function kyvernoObjections(text: string): Objection[] {
  const objections: Objection[] = [];
  let [policy, end] = ['', 0];
  kyvernoEntry.lastIndex = 0;
  for (let found; (found = kyvernoEntry.exec(text)); end = kyvernoEntry.lastIndex) {
    const [, named, rule = '', single, double, block, plain] = found;
    const words = oneLine(
      single?.replaceAll("''", "'") ?? (double && unquote(oneLine(double))) ?? block ?? plain ?? '',
    );
    policy = named ?? policy;
    if (!policy) break;
    const pointers = [...words.matchAll(/failed at path (\/\S*)/g)].map(([, pointer = '']) => pointer);
    objections.push({
      problem: `${rule}: ${words}`,
      by: {kind: 'Kyverno policy', name: policy},
      path: pointers.length === 1 ? fieldAt(pointers.join('')) : undefined,
    });
    if (
      text.startsWith('\n\n', kyvernoEntry.lastIndex) &&
      !/^\s*[\w./-]+:\s+[\w./-]+:\s/.test(text.slice(kyvernoEntry.lastIndex))
    )
      return objections;
  }
  const unread = oneLine(text.slice(end).trim().split('\n\n')[0] ?? '');
  return /\w/.test(unread)
    ? [
        ...objections,
        {problem: unread, remarks: ['this part was not understood, and stands as it was pasted']},
      ]
    : objections;
}

/** `[constraint] words` on each line. Brackets inside a line are a constraint's only if they look like a name. */
function gatekeeperObjections(text: string): Objection[] {
  const pieces = text
    .split(/(?:^\s*|\n|(?=\[denied\s+by|\[[a-z0-9]+-))\[(?:denied\s+by\s+)?([a-z0-9][a-z0-9.\n-]*)\]\s/)
    .slice(1);
  return pieces.flatMap((name, index) =>
    index % 2 === 0
      ? [
          {
            problem: oneLine(pieces[index + 1] ?? ''),
            by: {kind: 'Gatekeeper constraint', name: name.replaceAll('\n', '')},
          },
        ]
      : [],
  );
}

/** JSON, from each constraint to its messages. It is often cut short, so it is not parsed as a whole. */
function gkeObjections(text: string): Objection[] {
  let name = '';
  const strings = oneLine(text.slice(text.indexOf('{'))).matchAll(/("(?:[^"\\]|\\.)*)(?:"|$)( ?:)?/g);
  return [...strings].flatMap(([, opened, isKey]) => {
    const words = unquote(`${opened}"`);
    if (isKey) name = /(?:by ?|^)([^[]*)\]$/.exec(words)?.[1]?.replaceAll(' ', '') ?? words;
    return isKey || !name ? [] : [{problem: words, by: {kind: 'GKE constraint', name}}];
  });
}

/** None if the message is in no engine's shape. */
export function readEngine(body: string, isOfController: boolean): ParsedDenial[] {
  const where = isOfController ? " in the workload's template" : '';
  const denialOf = (objection: Objection, administrator: string | undefined): ParsedDenial => ({
    finding: {
      stage: 'webhook',
      ...objection,
      message: objection.problem,
      fixes: [
        advice(
          objection.path
            ? `change ${objection.path}${where} as the message asks`
            : 'change the manifest as the message asks',
        ),
      ],
      administrator,
    },
  });
  const changed = (each: Objection): ParsedDenial =>
    denialOf(each, each.by && `change the ${each.by.kind} ${each.by.name}, or make an exception`);

  const [head, kind, namespace, name] = kyvernoHead.exec(body) ?? [];
  const subject = {kind, name, namespace: namespace || undefined};
  if (head) return kyvernoObjections(body.slice(head.length)).map(each => ({...changed(each), subject}));

  const paragraph = body.trim().split('\n\n')[0] ?? '';
  // Google sets these constraints, and no administrator of the cluster can change them.
  if (paragraph.replace(/\s/g, '').includes('{"[deniedby'))
    return gkeObjections(paragraph).map(each => denialOf(each, undefined));
  return /^\[[a-z0-9][a-z0-9.\s-]*\]\s/.test(paragraph) ? gatekeeperObjections(paragraph).map(changed) : [];
}

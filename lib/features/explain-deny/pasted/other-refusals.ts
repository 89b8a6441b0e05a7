// Refusals by the server's validation and its small admission plugins, which have no fixed first words.
import {type Denial, type ParsedDenial, withheld} from './message-formats.js';
import {advice} from '../../check/explain/types.js';

type Known = [words: RegExp, fix: string, remark?: string];

const known: Known[] = [
  [
    /must be less than or equal to \S+ limit/,
    'state a limit that is at least the request, or lower the request',
    "if the manifest states no limit, this one is a LimitRange's default",
  ],
  [
    /serviceaccount "[^"]*" not found/,
    'create that ServiceAccount in the namespace, or correct serviceAccountName',
  ],
  [/no PriorityClass with name/, 'correct priorityClassName, or leave it out'],
  [/RuntimeClass "[^"]*" not found/, 'correct runtimeClassName, or leave it out'],
  [
    /because it is being terminated/,
    'wait until the namespace is gone, or use another',
    'a namespace that stays Terminating is held by a finalizer, which its status names',
  ],
  [/status unknown for quota/, 'try again in a moment', 'the quota is new, and not counted yet'],
  [
    /field is immutable|updates to statefulset spec for fields other than/,
    'keep the value that the object has on the cluster',
  ],
];

export function otherRefusal(words: string, subject: Denial['subject']): ParsedDenial[] {
  const problem = subject.kind === 'Secret' && /Invalid value/.test(words) ? withheld : words;
  const found = known.filter(([pattern]) => pattern.test(words));
  const remarks =
    found.length > 0
      ? found.flatMap(([, , remark]) => remark ?? [])
      : ["these are the server's words, and no more is known of them"];
  const fixes = found.length > 0 ? found.map(([, text]) => advice(text)) : undefined;
  return [{finding: {stage: 'server', problem, message: problem, remarks, fixes}}];
}

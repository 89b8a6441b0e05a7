// The promote or demote command that a message tells the user to run.
import type {PromotionKind} from '../../compiler/format/keys.js';
import type {AccountName} from '../../kube/core/subjects.js';
import {shellWord} from '../../util/terminal.js';

export function commandFor(
  verb: 'promote' | 'demote',
  {namespace, name}: AccountName,
  kind?: PromotionKind,
): string {
  return `kubectl capsule ${verb} sa ${shellWord(name)} -n ${shellWord(namespace)}${kind === 'owner' ? ' --owner' : ''}`;
}

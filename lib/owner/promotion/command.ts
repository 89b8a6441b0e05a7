// The promote or demote command that a message tells the user to run.
import type {PromotionKind} from '../../model/keys.js';
import {shellWord} from '../../terminal.js';
import type {AccountName} from '../bindings.js';

export function commandFor(
  verb: 'promote' | 'demote',
  {namespace, name}: AccountName,
  kind?: PromotionKind,
): string {
  return `kubectl capsule ${verb} sa ${shellWord(name)} -n ${shellWord(namespace)}${kind === 'owner' ? ' --owner' : ''}`;
}

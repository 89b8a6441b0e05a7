// Advice on a valid repository. Only `lint` asks for it, so no other command pays for it or fails by it.
import {type NoteCode, noteCodes} from '../../compiler/model/note-codes.js';
import type {Model} from '../../compiler/model/types.js';
import {guessedResourceNote, wildcardHookNote} from '../../compiler/render/webhook/metadata-hooks.js';
import type {Note} from '../../util/diagnostic.js';
import {sortedUnique} from '../../util/text.js';
import {noPodSecurityNote, unknownClusterDefaultNote} from './protection-notes.js';
import {noCopiesNote, operatorFieldNote} from './replication.js';

/** The wording of a note, and each place that it is about. With no place there is no note. */
export type Advice = Pick<Note, 'message' | 'fix'> & {places: {at: Note['at']; tenant?: string}[]};

const advisers: Record<NoteCode, (model: Model) => Advice> = {
  'wildcard-hook': wildcardHookNote,
  'guessed-resource': guessedResourceNote,
  'no-pod-security': noPodSecurityNote,
  'unknown-cluster-default': unknownClusterDefaultNote,
  'operator-field': operatorFieldNote,
  'no-copies': noCopiesNote,
};

/** At most one note for each code, at the first of its places. */
export function notesOn(model: Model): Note[] {
  return noteCodes.flatMap((code): Note[] => {
    if (model.settings.silence?.includes(code)) return [];
    const {places, message, fix} = advisers[code](model);
    const tenants = sortedUnique(places.flatMap(({tenant}) => tenant ?? []));
    return places[0] ? [{severity: 'note', code, at: places[0].at, message, fix, tenants}] : [];
  });
}

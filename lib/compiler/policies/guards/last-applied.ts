// When an owner's client-side `kubectl apply` may write its annotation on a Namespace from Git. A client-side sync
// deletes every key that the annotation names and Git does not, so it must name only what owners could delete anyway.

import {lastApplied, metadataFields} from '../../../kube/core/object.js';
import {labelKeys} from '../../format/keys.js';
import {cel, literal, literals} from '../cel.js';
import type {Variables} from '../policy.js';
import {annotationBudget} from './namespace-keys.js';

// CEL cannot parse JSON. So we take only the one form that kubectl writes, in which no key has an escape. It must be
// valid JSON too, since a client-side sync fails on any other annotation.
const pair = cel`"[-\w./]+":"([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-f]{4})*"`;
const pairs = [cel`\{(${pair}`, cel`(,${pair})*)?\}`];
const kubectlsForm = [
  cel`^\{"apiVersion":"v1","kind":"Namespace","metadata":\{`,
  cel`("(annotations|labels)":`,
  ...pairs,
  cel`,|"creationTimestamp":null,)*`,
  cel`"name":"[-\w]*"(,"namespace":"[-\w]*")?\}(,"(spec|status)":\{\})*\}\n?$`,
];

/** In pieces, so that the expression can be laid out in lines. */
const pattern = (...pieces: string[]): string =>
  pieces.map(piece => `'${piece.replaceAll('\\', '\\\\')}'`).join(' + ');

const managedKeys = (entry: string, part: string): string =>
  `${entry}.?fieldsV1[?'f:metadata'][?'f:' + ${part}].orValue({})`;

/** What `lastAppliedWayOut` reads. */
export const lastAppliedFacts: Variables = {
  lastApplied: `variables.metadata.annotations[?'${lastApplied}'].orValue('')`,
  isSyncedServerSide: cel`
      // A client-side sync keeps its own record in the annotation, and that always names our label.
      !variables.oldMetadata.annotations[?'${lastApplied}'].orValue('').contains('"${labelKeys.tenant}"')
      && dyn(oldObject).metadata.?managedFields.orValue([]).exists(entry,
        entry.?operation.orValue('') == 'Apply' && 'f:${labelKeys.tenant}' in ${managedKeys('entry', `'labels'`)})`,
  writesLastApplied: `variables.lastApplied != '' && '${lastApplied}' in variables.changedKeys.annotations`,
};

/** `isFree` is CEL for whether owners may change the `key` of one `part`. */
export function lastAppliedVariables(isFree: string): Variables {
  return {
    ...lastAppliedFacts,
    isInKubectlsForm: cel`
      size(variables.lastApplied) <= ${annotationBudget.owners} && variables.lastApplied.matches(${pattern(...kubectlsForm)})`,
    lastAppliedKeys: cel`
      // The keys that a new annotation names.
      ${literals(metadataFields)}.transformMapEntry(i, part, {part:
        (variables.isFromGit && variables.writesLastApplied && variables.isInKubectlsForm
          ? variables.lastApplied.findAll('"' + part + '":' + ${pattern(...pairs)}) : [])
        .join('').findAll(${pattern(pair)}).map(pair, pair.split('"')[1])})`,
    lastAppliedManagers: cel`
      // A server-side sync by kubectl takes over the annotation's manager, and deletes all else that it manages.
      dyn(object).metadata.?managedFields.orValue([]).filter(entry,
        'f:${lastApplied}' in ${managedKeys('entry', `'annotations'`)})`,
    isLastAppliedAlone: cel`
      variables.lastAppliedManagers.all(entry, !('f:ownerReferences' in entry.fieldsV1['f:metadata'])
        && ${literals(metadataFields)}.all(part, ${managedKeys('entry', 'part')}.all(field,
          !field.startsWith('f:') || [field.substring(2)].all(key, ${isFree}))))`,
    mayWriteLastApplied: cel`
      variables.isSyncedServerSide && variables.isLastAppliedAlone && (!variables.writesLastApplied
        // For a manifest that has lost its last label, kubectl removes all labels. This refusal can say so.
        || size(variables.metadata.labels) > 1
        && variables.isInKubectlsForm && variables.lastAppliedKeys.all(part, keys, keys.all(key, ${isFree})))`,
  };
}

export const lastAppliedWayOut = cel`(variables.isSyncedServerSide
  ? ${literal('Keep your manifest to keys that you may change, with labels: {} if none is left, or use kubectl label')}
  : ${literal('Use kubectl label or annotate, or kubectl apply --server-side --field-manager=NAME')})`;

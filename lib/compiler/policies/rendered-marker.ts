// `isRendered` of format/ownership.ts, in CEL. It reads no variable, so a match condition can use it.

import {annotationKeys, labelKeys} from '../format/keys.js';
import {kindsRenderedByLabel} from '../format/ownership.js';
import {cel, literals, metadataIn} from './cel.js';

/** Other guards judge Namespaces, and the API server shows admission policies to none. */
const judgedKinds = kindsRenderedByLabel.filter(kind => !/^Namespace$|AdmissionPolicy/.test(kind));

export function hasMarker(version: string): string {
  return `'${labelKeys.managedBy}' in ${metadataIn(version, 'labels')}`;
}

/** `version` is CEL for the object or the old object, which may be null. */
export function isRenderedIn(version: string): string {
  return cel`(
    ${hasMarker(version)}
    // Controllers copy labels to the objects that they make, so most kinds also need a mark with their own kind and name.
    && [request.kind.kind + (request.kind.group == '' ? '' : '.' + request.kind.group)].all(kind,
      kind in ${literals(judgedKinds)}
      // Under generateName, an object has no name yet when it is mutated.
      || (dyn(${version}).metadata.?name.orValue('') != ''
        && ${metadataIn(version, 'annotations')}[?'${annotationKeys.rendered}'].orValue('') == kind + '/' + dyn(${version}).metadata.name)))`;
}

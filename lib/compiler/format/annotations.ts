// What a Namespace says of its tenant to everyone who may read it.
import type {KubeObject} from '../../kube/core/object.js';
import {keyPrefix} from './keys.js';

/** The text of one of our annotations, by its name without the prefix. */
export function annotationOf({metadata}: KubeObject, name: string): string {
  return metadata.annotations?.[keyPrefix + name] ?? '';
}

export function itemsOn(namespace: KubeObject, name: string, separator = ' '): string[] {
  return annotationOf(namespace, name).split(separator).filter(Boolean);
}

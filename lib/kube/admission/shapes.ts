import {versionOf} from '../core/kinds.js';
import {groupOf} from '../core/object.js';
import table from './generated/shapes.json' with {type: 'json'};

/** A field of one of the server's Go types. */
export type GoField = {
  /** A scalar's name, `[]T`, `{}T` for a map, or a struct such as `core/v1.PodSpec`. */
  type: string;
  /**
   * By default a zero value is dropped. `kept`: a zero value stays. `null`: it stays, and an
   * absent one reads as null. `filled`: an absent one reads as the zero value.
   */
  empty?: 'kept' | 'null' | 'filled';
  default?: unknown;
  /** What identifies an item when lists merge: none for a set. Without it the list is atomic. */
  mergeKeys?: string[];
  atomic?: boolean;
};

export type Shapes = Record<string, Record<string, GoField>>;

export const shapes = table as Shapes;

/** The name of a built-in kind's Go type: `rbac/v1.Role`. */
export function goTypeOf({apiVersion, kind}: {apiVersion: string; kind: string}): string {
  const group = groupOf(apiVersion).split('.')[0] || 'core';
  // The policies' alpha and beta versions have the fields of v1.
  return `${group}/${group === 'admissionregistration' ? 'v1' : versionOf(apiVersion)}.${kind}`;
}

/** The part of a CustomResourceDefinition's schema that admission reads. */
export type StructuralSchema = {
  default?: unknown;
  nullable?: boolean;
  properties?: Record<string, StructuralSchema>;
  additionalProperties?: StructuralSchema | boolean;
  items?: StructuralSchema;
  'x-kubernetes-preserve-unknown-fields'?: boolean;
  'x-kubernetes-embedded-resource'?: boolean;
  'x-kubernetes-list-type'?: string;
  'x-kubernetes-list-map-keys'?: string[];
  'x-kubernetes-map-type'?: string;
};

export type JsonObject = Record<string, unknown>;

export function own<T>(map: Record<string, T> | undefined, key: string): T | undefined {
  return map && Object.hasOwn(map, key) ? map[key] : undefined;
}

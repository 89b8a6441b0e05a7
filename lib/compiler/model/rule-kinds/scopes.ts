// The fields of a rule that say where its lists apply: `workloads.targets` and `ingress.types`.

import {orList} from '../../../util/text.js';
import type {Enforce} from '../types.js';

export type RuleScope = {
  /** The items for a row's scope column. With none, the list applies everywhere unless `isRequired`. */
  of(enforce: Enforce): string[];
  isRequired: boolean;
  /** As the end of a sentence, such as `in init containers`. */
  format(items: string[]): string;
  /** Whether Capsule's webhook applies the rule to the field at `path` of a `kind`. The kind may be unknown, and empty. */
  appliesInCapsule(enforce: Enforce, path: string, kind: string): boolean;
};

/** `pod/containers` is stored as `containers`. */
export function targetsOf({workloads}: Enforce): string[] {
  return (workloads?.targets ?? []).map(target => target.replace('pod/', ''));
}

const targetWords: Record<string, string> = {
  pod: 'the Pod itself',
  initcontainers: 'init containers',
  ephemeralcontainers: 'ephemeral containers',
  volumes: 'image volumes',
};

export function formatTargets(targets: string[]): string {
  return orList(targets.map(target => targetWords[target] ?? target));
}

export function podTargets(preposition: string): RuleScope {
  return {
    of: targetsOf,
    isRequired: false,
    format: targets => `${preposition} ${formatTargets(targets)}`,
    appliesInCapsule(enforce, path) {
      // Capsule reads the targets only for a value inside one of the Pod's lists.
      const list = /^(\w+)\[/.exec(path)?.[1]?.toLowerCase();
      const targets = targetsOf(enforce);
      return list === undefined || targets.length === 0 || targets.includes(list);
    },
  };
}

export const ingressTypes: RuleScope = {
  of: ({ingress}) => ingress?.types ?? [],
  isRequired: true,
  format: types => `on ${orList(types)}`,
  appliesInCapsule: (enforce, _path, kind) => !kind || ingressTypes.of(enforce).includes(kind),
};

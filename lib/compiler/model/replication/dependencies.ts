// `dependsOn` orders nothing here, but Capsule would wait for ever on a name that is missing or on a cycle.

import {type Diagnostic, errorAt} from '../../../util/diagnostic.js';
import {addTo} from '../../../util/group-by.js';
import {originOf} from '../../format/copies.js';
import type {Sourced} from '../../source/objects.js';
import type {Replication} from '../types.js';

export function checkDependencies(replications: readonly Sourced<Replication>[]): Diagnostic[] {
  const byOrigin = new Map(replications.map(source => [originOf(source.value), source]));
  const diagnostics: Diagnostic[] = [];
  const waitingFor = new Map<string, Set<string>>();
  const waiters = new Map<string, string[]>();
  for (const [origin, {value, locate}] of byOrigin) {
    const needed = new Set<string>();
    for (const [index, {name}] of (value.spec.dependsOn ?? []).entries()) {
      const other = originOf({...value, metadata: {...value.metadata, name}});
      if (byOrigin.has(other)) needed.add(other);
      else
        diagnostics.push(
          errorAt(
            locate(['spec', 'dependsOn', index]),
            'unknown-dependency',
            `${origin} depends on ${other}, which is not in the repository`,
            'add it, or remove this entry',
          ),
        );
    }
    waitingFor.set(origin, needed);
    for (const other of needed) addTo(waiters, other, origin);
  }

  const ready = [...waitingFor].filter(([, needed]) => needed.size === 0).map(([origin]) => origin);
  for (const origin of ready)
    for (const waiter of waiters.get(origin) ?? [])
      if (waitingFor.get(waiter)?.delete(origin) && waitingFor.get(waiter)?.size === 0) ready.push(waiter);
  for (const [origin, {locate}] of byOrigin) {
    const [other] = waitingFor.get(origin) ?? [];
    if (other)
      diagnostics.push(
        errorAt(
          locate(['spec', 'dependsOn']),
          'dependency-cycle',
          `${origin} depends on ${other}, which leads into a cycle`,
          'remove one entry of the cycle',
        ),
      );
  }
  return diagnostics;
}

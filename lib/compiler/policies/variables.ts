// The variables that any policy may read. The API server computes each at most once, and only when it is read.

import {metadataFields} from '../../kube/core/object.js';
import {callerVariables} from './callers.js';
import {bind, cel, dynMap, metadataIn, storedList} from './cel.js';
import type {Variables} from './policy.js';

const byPart = (object: 'object' | 'oldObject'): string =>
  dynMap(Object.fromEntries(metadataFields.map(part => [part, metadataIn(object, part)])));

export const commonVariables: Variables = {
  name: 'string(dyn(object == null ? oldObject : object).metadata.name)',
  metadata: byPart('object'),
  oldMetadata: byPart('oldObject'),
  changedKeys: cel`
    // The keys of the labels and of the annotations that the request adds, changes or removes.
    variables.metadata.transformMap(part, after, ${bind(
      'before',
      'variables.oldMetadata[part]',
      'after.filter(key, !(key in before) || before[key] != after[key]) + before.filter(key, !(key in after))',
    )})`,
  liveClasses: cel`
    // The classes on the cluster that the webhook found to match a selector of the Tenant.
    ${storedList('live-classes')}`,
  ...callerVariables,
};

/** The variables that the expressions read, directly or through others. Each comes after those that it reads. */
export function variablesReadBy(expressions: string[], declared: Variables): Variables {
  const read: Variables = {};
  const visit = (expression: string): void => {
    for (const [, name = ''] of expression.matchAll(/\bvariables\.(\w+)/g)) {
      if (name in read) continue;
      const definition = declared[name];
      if (definition === undefined) throw new Error(`no variable is named ${name}`);
      visit(definition);
      read[name] = definition;
    }
  };
  expressions.forEach(visit);
  return read;
}

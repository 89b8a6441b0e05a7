import {keysReadBy} from '../../../kube/core/selector.js';
import {sortedUnique} from '../../../util/text.js';
import type {Lists, Tables} from '../../format/namespace-data.js';
import {isReservedKey, reservedKeys} from '../../format/reserved-keys.js';
import {row} from '../../format/rule-table.js';
import {type EncodeContext, forbiddenKeyRows, type NamespaceContext} from '../../model/rule-kinds/rows.js';
import {cel, literals} from '../cel.js';

/**
 * The server takes 256 KiB of annotations on an object, and a client-side apply stores ours twice. Were owners
 * free to fill the rest, they could keep a change to their rules from landing.
 */
export const annotationBudget = {ours: 96 * 1024, owners: 32 * 1024};

export function encodeNamespaceKeys({model, tenant, namespace}: NamespaceContext): Lists {
  const {rules = [], namespaceOptions} = tenant.spec;
  const selectors = [...rules, ...(namespaceOptions?.additionalMetadataList ?? [])];
  const read = [
    ...selectors.flatMap(({namespaceSelector}) => keysReadBy(namespaceSelector)),
    ...model.networkLabels,
    ...namespace.copyLabels,
  ];
  return {
    'set-labels': sortedUnique(Object.keys(namespace.labels)),
    'set-annotations': sortedUnique(Object.keys(namespace.annotations)),
    'selector-labels': sortedUnique(read.filter(key => !isReservedKey(key))),
  };
}

export function encodeForbiddenKeys({tenant: {spec}}: EncodeContext): Tables {
  const managedOnly = spec.namespaceOptions?.managedMetadataOnly
    ? [row('namespaceOptions.managedMetadataOnly', 'deny', {})]
    : [];
  return {'namespace-keys': [...forbiddenKeyRows('namespaceOptions', spec.namespaceOptions), ...managedOnly]};
}

/** `isReservedKey` in CEL, for the variable `key`. */
export const matchesReservedKey = cel`
  (key.startsWith('${reservedKeys.prefix}') || key in ${literals(reservedKeys.names)} || key.matches('${reservedKeys.pattern}'))`;

import {keyPrefix, labelKeys} from '../../compiler/format/keys.js';
import {setByGit} from '../../compiler/format/namespace-data.js';
import {isBinding} from '../../kube/core/bindings.js';
import {
  identityOf,
  type KubeObject,
  type MetadataField,
  namespaceNameLabel,
  type StringMap,
} from '../../kube/core/object.js';
import {addTo} from '../../util/group-by.js';
import {sortedUnique} from '../../util/text.js';
import type {ByTenant} from './access.js';
import {changedFields, fieldChange} from './fields.js';
import type {PlanState} from './state.js';
import type {NamespaceChange} from './types.js';

export function namespaceChanges(before: PlanState, after: PlanState): ByTenant<NamespaceChange> {
  const pruned = new Map<string | undefined, {kind: string; name: string}[]>();
  for (const [identity, object] of before.objects) {
    const {kind, metadata} = object;
    if (!after.objects.has(identity) && !isBinding(object))
      addTo(pruned, metadata.namespace, {kind, name: metadata.name});
  }

  const result: ByTenant<NamespaceChange> = new Map();
  for (const name of sortedUnique([...before.namespaces.keys(), ...after.namespaces.keys()])) {
    const [old, current] = [before.namespaces.get(name), after.namespaces.get(name)];
    if (old && current && old.tenant !== current.tenant) {
      addTo(result, old.tenant, {name, change: 'moved-out', to: current.tenant});
      addTo(result, current.tenant, {name, change: 'moved-in', from: old.tenant});
    } else if (old && !current) {
      const change = after.objects.has(identityOf(old.object)) ? 'released' : 'left-behind';
      addTo(result, old.tenant, {name, change, pruned: pruned.get(name) ?? []});
    } else if (current && !old) {
      addTo(result, current.tenant, {name, change: 'added'});
    }
    if (!current) continue;
    const fields = changedFields(authoredKeysOf(old?.object), authoredKeysOf(current.object)).map(
      fieldChange,
    );
    if (fields.length > 0) addTo(result, current.tenant, {name, change: 'changed', fields});
  }
  return result;
}

const toldElsewhere: string[] = [labelKeys.capsuleTenant, namespaceNameLabel];

/** The labels and annotations that an author or the Tenant set. One may lift Pod Security, or open a network. */
function authoredKeysOf(namespace: KubeObject | undefined): Record<MetadataField, StringMap> {
  const authored = (field: MetadataField): StringMap =>
    Object.fromEntries(
      Object.entries(namespace ? setByGit(namespace, field) : {}).filter(
        ([key]) => !toldElsewhere.includes(key) && !key.startsWith(keyPrefix),
      ),
    );
  return {labels: authored('labels'), annotations: authored('annotations')};
}

// A tenant's default classes. Each is stored as its name, followed by the cluster's default, which it replaces.

import {featureLabels} from '../../format/keys.js';
import type {Lists} from '../../format/namespace-data.js';
import {allClassKinds, allowedClasses, type ClassKind} from '../../model/classes.js';
import type {EncodeContext} from '../../model/rule-kinds/rows.js';
import {cel, hasStored, metadataIn, storedList, when} from '../cel.js';
import {type MutatingPolicy, onlyFinalizersOrOwners, patch, resourceRule} from '../policy.js';
import {legacyClassAnnotations} from '../rules/classes.js';

export function encodeDefaultClasses({model, tenant}: EncodeContext): Lists {
  const lists: Lists = {};
  for (const kind of allClassKinds) {
    const name = allowedClasses(tenant.spec, kind)?.default;
    if (name) lists[`default-${kind}-class`] = [name, model.classDefaults[kind] ?? []].flat();
  }
  return lists;
}

/** `alongside` is CEL for further patches that go with the new class. */
export function defaultClassPatches(kind: ClassKind, field: string, alongside: string[] = []): string {
  const list = `default-${kind}-class` as const;
  const stated = `dyn(object).spec.?${field}`;
  return cel`
    // The annotation has the tenant's default class, then the cluster's, which a built-in plugin may have filled in by now.
    ${when(
      `${hasStored(list)} && (!${stated}.hasValue() || ${storedList(list)}.indexOf(${stated}.value()) == 1)`,
      [`[${patch(`'/spec/${field}'`, `${storedList(list)}[0]`)}]`, ...alongside].join(' + '),
    )}`;
}

function classDefaultPolicy(
  kind: ClassKind,
  field: string,
  objects: string,
  policy: Pick<MutatingPolicy, 'label' | 'resources' | 'skip'>,
): MutatingPolicy {
  return {
    topic: `${kind}-default`,
    description: `Keeps a tenant's ${objects} off the cluster's default class: gives them the tenant's, whoever creates them.`,
    reads: [`default-${kind}-class`],
    patches: defaultClassPatches(kind, field),
    ...policy,
  };
}

export function classDefaultPolicies(): MutatingPolicy[] {
  const annotated = (key: string): string => `'${key}' in ${metadataIn('object', 'annotations')}`;
  return [
    classDefaultPolicy('storage', 'storageClassName', 'PersistentVolumeClaims', {
      label: featureLabels.storageDefault,
      resources: [resourceRule('', ['persistentvolumeclaims'], ['CREATE'])],
      skip: annotated(legacyClassAnnotations.storage),
    }),
    classDefaultPolicy('ingress', 'ingressClassName', 'Ingresses', {
      label: featureLabels.ingressDefault,
      resources: [resourceRule('networking.k8s.io', ['ingresses'])],
      skip: `${annotated(legacyClassAnnotations.ingress)} || (${onlyFinalizersOrOwners})`,
    }),
    classDefaultPolicy('gateway', 'gatewayClassName', 'Gateways', {
      label: featureLabels.gatewayDefault,
      resources: [resourceRule('gateway.networking.k8s.io', ['gateways'])],
      skip: `!has(dyn(object).spec) || (${onlyFinalizersOrOwners})`,
    }),
  ];
}

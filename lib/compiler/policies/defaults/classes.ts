// A tenant's default classes. Each is stored as its name, followed by the cluster's default, which it replaces.
import type {StringMap} from '../../../kube/core/object.js';
import {allClassKinds, allowedClasses, type ClassKind} from '../../model/classes.js';
import type {EncodeContext} from '../../model/rule-kinds/rows.js';
import {cel, hasAnnotation, metadataIn, when, words} from '../cel.js';
import {featureLabels} from '../features.js';
import {type MutatingPolicy, onlyBookkeeping, patch, resourceRule} from '../policy.js';
import {legacyClassAnnotations} from '../rules/classes.js';

export function defaultClassKey(kind: ClassKind): string {
  return `default-${kind}-class`;
}

export function encodeDefaultClasses({model, tenant}: EncodeContext): StringMap {
  return Object.fromEntries(
    allClassKinds.flatMap(kind => {
      const name = allowedClasses(tenant.spec, kind)?.default;
      return name ? [[defaultClassKey(kind), [name, model.classDefaults[kind] ?? []].flat().join(' ')]] : [];
    }),
  );
}

/** Sets the field where it is unset, or holds the cluster's default, which a built-in plugin has put there by now. */
export function defaultClassPatches(kind: ClassKind, field: string, alongside: string[] = []): string {
  const names = words(defaultClassKey(kind));
  const stated = `dyn(object).spec.?${field}`;
  return when(
    cel`${hasAnnotation(defaultClassKey(kind))}
      && (!${stated}.hasValue() || ${names}.indexOf(${stated}.value()) == 1)`,
    [`[${patch(`'/spec/${field}'`, `${names}[0]`)}]`, ...alongside].join(' + '),
  );
}

export function classDefaultPolicies(): MutatingPolicy[] {
  const annotated = (key: string): string => `'${key}' in ${metadataIn('object', 'annotations')}`;
  return [
    {
      topic: 'storage-default',
      label: featureLabels.storageDefault,
      resources: [resourceRule('', ['persistentvolumeclaims'], ['CREATE'])],
      skip: annotated(legacyClassAnnotations.storage),
      patches: defaultClassPatches('storage', 'storageClassName'),
    },
    {
      topic: 'ingress-default',
      label: featureLabels.ingressDefault,
      resources: [resourceRule('networking.k8s.io', ['ingresses'])],
      skip: `${annotated(legacyClassAnnotations.ingress)} || ${onlyBookkeeping}`,
      patches: defaultClassPatches('ingress', 'ingressClassName'),
    },
    {
      topic: 'gateway-default',
      label: featureLabels.gatewayDefault,
      resources: [resourceRule('gateway.networking.k8s.io', ['gateways'])],
      skip: `!has(dyn(object).spec) || ${onlyBookkeeping}`,
      patches: defaultClassPatches('gateway', 'gatewayClassName'),
    },
  ];
}

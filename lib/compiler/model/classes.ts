// The kinds of class that a Tenant can restrict.

import {kinds} from '../../kube/core/kinds.js';
import type {KubeObject} from '../../kube/core/object.js';
import {keysReadBy} from '../../kube/core/selector.js';
import type {LabelSelector} from '../../kube/core/types.js';
import {valueAt} from '../../util/field-path.js';
import type {DefaultedClasses, TenantSpec} from './generated/types.js';

/** Each with its Kubernetes kind, and the field of the Tenant that lists the allowed classes. */
export const classKinds = {
  storage: {type: kinds.storageClass, field: 'storageClasses'},
  ingress: {type: kinds.ingressClass, field: 'ingressOptions.allowedClasses'},
  priority: {type: kinds.priorityClass, field: 'priorityClasses'},
  runtime: {type: kinds.runtimeClass, field: 'runtimeClasses'},
  gateway: {type: kinds.gatewayClass, field: 'gatewayOptions.allowedClasses'},
  device: {type: kinds.deviceClass, field: 'deviceClasses'},
};

export type ClassKind = keyof typeof classKinds;

export const allClassKinds = Object.keys(classKinds) as ClassKind[];

/** What a Tenant allows of one kind of class. Undefined if it does not restrict that kind. */
export function allowedClasses(spec: TenantSpec, kind: ClassKind): DefaultedClasses | undefined {
  return valueAt(spec, classKinds[kind].field.split('.')) as DefaultedClasses | undefined;
}

/** The label selector for one kind of class. Unlike elsewhere, a selector that names no label selects nothing. */
export function classSelector(spec: TenantSpec, kind: ClassKind): LabelSelector | undefined {
  const classes = allowedClasses(spec, kind);
  return keysReadBy(classes).length > 0 ? classes : undefined;
}

const defaultMarks = [
  'storageclass.kubernetes.io/is-default-class',
  'storageclass.beta.kubernetes.io/is-default-class',
  'ingressclass.kubernetes.io/is-default-class',
];

export function isDefaultClass(object: KubeObject): boolean {
  return (
    object['globalDefault'] === true ||
    defaultMarks.some(key => object.metadata.annotations?.[key] === 'true')
  );
}

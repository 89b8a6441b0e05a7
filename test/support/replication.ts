import {bindingOf} from './repository.js';

// Replications for tests, and small objects for them to copy.
const apiVersion = 'capsule.clastix.io/v1beta2';

export function globalResource(name: string, resources: object[], spec: object = {}) {
  return {apiVersion, kind: 'GlobalTenantResource', metadata: {name}, spec: {...spec, resources}};
}

export function tenantResource(namespace: string, name: string, resources: object[], spec: object = {}) {
  return {apiVersion, kind: 'TenantResource', metadata: {name, namespace}, spec: {...spec, resources}};
}

export function configMap(name: string, data: object = {key: 'value'}, metadata: object = {}) {
  return {apiVersion: 'v1', kind: 'ConfigMap', metadata: {name, ...metadata}, data};
}

export function secret(name: string, stringData: object, metadata: object = {}) {
  return {apiVersion: 'v1', kind: 'Secret', metadata: {name, ...metadata}, stringData};
}

export const denyAll = {
  apiVersion: 'networking.k8s.io/v1',
  kind: 'NetworkPolicy',
  metadata: {name: 'default-deny'},
  spec: {podSelector: {}, policyTypes: ['Ingress', 'Egress']},
};

export function claim(name: string) {
  const spec = {
    accessModes: ['ReadWriteOnce'],
    storageClassName: '',
    resources: {requests: {storage: '1Gi'}},
  };
  return {apiVersion: 'v1', kind: 'PersistentVolumeClaim', metadata: {name}, spec};
}

export function service(name: string, spec: object = {}) {
  return {
    apiVersion: 'v1',
    kind: 'Service',
    metadata: {name},
    spec: {selector: {app: name}, ports: [{port: 80}], ...spec},
  };
}

export function deployment(name: string, image: string) {
  const labels = {app: name};
  const template = {metadata: {labels}, spec: {containers: [{name: 'app', image}]}};
  return {
    apiVersion: 'apps/v1',
    kind: 'Deployment',
    metadata: {name},
    spec: {replicas: 1, selector: {matchLabels: labels}, template},
  };
}

export function widget(name: string, spec: object = {size: 1}) {
  return {apiVersion: 'shop.example/v1', kind: 'Widget', metadata: {name}, spec};
}

export function widgetDefinition(scope = 'Namespaced') {
  const schema = {openAPIV3Schema: {type: 'object', 'x-kubernetes-preserve-unknown-fields': true}};
  return {
    apiVersion: 'apiextensions.k8s.io/v1',
    kind: 'CustomResourceDefinition',
    metadata: {name: 'widgets.shop.example'},
    spec: {
      group: 'shop.example',
      scope,
      names: {kind: 'Widget', plural: 'widgets'},
      versions: [{name: 'v1', served: true, storage: true, subresources: {status: {}}, schema}],
    },
  };
}

/** A RoleBinding with no namespace, as an item is written. */
export function roleBinding(name: string, role: string, subjects: object[]) {
  return {...bindingOf(undefined, name, role, subjects), kind: 'RoleBinding'};
}

export const raw = (...rawItems: object[]) => ({rawItems});

/** A block whose generator makes a ConfigMap named `generated`, with these lines as its data. */
export function generated(...lines: string[]) {
  const head = ['apiVersion: v1', 'kind: ConfigMap', 'metadata:', '  name: generated', 'data:'];
  return {generators: [{template: [...head, ...lines.map(line => `  ${line}`), ''].join('\n')}]};
}

export function inNamespace<T extends {metadata: object}>(namespace: string, object: T) {
  return {...object, metadata: {...object.metadata, namespace}};
}

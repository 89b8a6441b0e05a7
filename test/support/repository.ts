// Small repositories for tests of resolving and rendering.
import {Readable} from 'node:stream';
import {compile} from '../../lib/compiler/compile.js';
import {formatDiagnostic} from '../../lib/util/diagnostic.js';

const apiVersion = 'capsule.clastix.io/v1beta2';
export const user = (name: string) => ({kind: 'User', name});
export const alice = user('alice');
export const serviceAccount = (namespace: string, name: string) => ({
  kind: 'ServiceAccount',
  name,
  namespace,
});

/** With no namespace, a ClusterRoleBinding. */
export function bindingOf(namespace: string | undefined, name: string, role: string, subjects: object[]) {
  return {
    apiVersion: 'rbac.authorization.k8s.io/v1',
    kind: namespace ? 'RoleBinding' : 'ClusterRoleBinding',
    metadata: {name, namespace},
    roleRef: {apiGroup: 'rbac.authorization.k8s.io', kind: 'ClusterRole', name: role},
    subjects,
  };
}

/** A Tenant that alice owns, unless `spec` says otherwise. */
export function tenant(name: string, namespaces: string[], spec: object = {}, annotations: object = {}) {
  const listed = namespaces.length > 0 ? {'capsule-gitops/namespaces': namespaces.join()} : {};
  return {
    apiVersion,
    kind: 'Tenant',
    metadata: {name, annotations: {...listed, ...annotations}},
    spec: {owners: [alice], ...spec},
  };
}

export function namespace(name: string, labels: object = {}, annotations: object = {}) {
  return {apiVersion: 'v1', kind: 'Namespace', metadata: {name, labels, annotations}};
}

export function account(namespace: string, name: string, labels: object) {
  return {apiVersion: 'v1', kind: 'ServiceAccount', metadata: {name, namespace, labels}};
}

export function tenantOwner(name: string, labels: object, spec: object = {}) {
  return {apiVersion, kind: 'TenantOwner', metadata: {name, labels}, spec: {kind: 'User', name, ...spec}};
}

export function configuration(spec: object) {
  return {apiVersion, kind: 'CapsuleConfiguration', metadata: {name: 'default'}, spec};
}

export function settings(spec: object) {
  return {apiVersion: 'capsule-gitops/v1', kind: 'Settings', spec};
}

export function compiled(...documents: object[]) {
  const text = documents.map(document => JSON.stringify(document, null, 2)).join('\n---\n');
  return compile(['-'], {stdin: Readable.from([Buffer.from(text)]), env: {}});
}

/** The output of documents that must have no error. */
export async function rendered(...documents: object[]) {
  const {output, diagnostics} = await compiled(...documents);
  if (!output) throw new Error(diagnostics.map(formatDiagnostic).join(''));
  const all = (kind: string, namespace?: string): any[] =>
    output.objects.filter(
      object => object.kind === kind && (!namespace || object.metadata.namespace === namespace),
    );
  const one = (kind: string, name: string, namespace?: string) =>
    all(kind, namespace).find(({metadata}) => metadata.name === name);
  return {...output, diagnostics, all, one};
}

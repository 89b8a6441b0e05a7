// The kinds that we talk about most, so that a request for one needs no discovery first.
import {groupOf} from './object.js';

export type TypeMeta = {apiVersion: string; kind: string};
export type Resource = TypeMeta & {plural: string; namespaced: boolean};

function inVersion(apiVersion: string) {
  return (kind: string, plural: string, scope?: 'namespaced'): Resource => ({
    apiVersion,
    kind,
    plural,
    namespaced: scope === 'namespaced',
  });
}

const core = inVersion('v1');
const rbac = inVersion('rbac.authorization.k8s.io/v1');
const admission = inVersion('admissionregistration.k8s.io/v1');
const capsule = inVersion('capsule.clastix.io/v1beta2');

export const kinds = {
  namespace: core('Namespace', 'namespaces'),
  pod: core('Pod', 'pods', 'namespaced'),
  serviceAccount: core('ServiceAccount', 'serviceaccounts', 'namespaced'),
  resourceQuota: core('ResourceQuota', 'resourcequotas', 'namespaced'),
  limitRange: core('LimitRange', 'limitranges', 'namespaced'),
  networkPolicy: inVersion('networking.k8s.io/v1')('NetworkPolicy', 'networkpolicies', 'namespaced'),
  deployment: inVersion('apps/v1')('Deployment', 'deployments', 'namespaced'),
  role: rbac('Role', 'roles', 'namespaced'),
  roleBinding: rbac('RoleBinding', 'rolebindings', 'namespaced'),
  clusterRole: rbac('ClusterRole', 'clusterroles'),
  clusterRoleBinding: rbac('ClusterRoleBinding', 'clusterrolebindings'),
  crd: inVersion('apiextensions.k8s.io/v1')('CustomResourceDefinition', 'customresourcedefinitions'),
  validatingPolicy: admission('ValidatingAdmissionPolicy', 'validatingadmissionpolicies'),
  validatingPolicyBinding: admission('ValidatingAdmissionPolicyBinding', 'validatingadmissionpolicybindings'),
  mutatingPolicy: admission('MutatingAdmissionPolicy', 'mutatingadmissionpolicies'),
  mutatingPolicyBinding: admission('MutatingAdmissionPolicyBinding', 'mutatingadmissionpolicybindings'),
  validatingWebhooks: admission('ValidatingWebhookConfiguration', 'validatingwebhookconfigurations'),
  mutatingWebhooks: admission('MutatingWebhookConfiguration', 'mutatingwebhookconfigurations'),
  tenant: capsule('Tenant', 'tenants'),
  tenantOwner: capsule('TenantOwner', 'tenantowners'),
  configuration: capsule('CapsuleConfiguration', 'capsuleconfigurations'),
};

export function isKind(object: TypeMeta, {apiVersion, kind}: TypeMeta): boolean {
  return object.kind === kind && groupOf(object.apiVersion) === groupOf(apiVersion);
}

export function versionPath(apiVersion: string): string {
  return `${groupOf(apiVersion) ? '/apis' : '/api'}/${apiVersion.split('/').map(encodeURIComponent).join('/')}`;
}

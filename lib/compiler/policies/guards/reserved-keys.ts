/** Keys on a Namespace that we, Capsule, Kubernetes, Argo CD or Flux read. The syntax is RE2's and JavaScript's. */
const reservedKeys = [
  'capsule-gitops/.*',
  '([^/]*[.])?(capsule[.]clastix[.]io|projectcapsule[.]dev|argocd[.]argoproj[.]io|fluxcd[.]io)/.*',
  'app[.]kubernetes[.]io/instance',
  'kubernetes[.]io/metadata[.]name',
  'scheduler[.]alpha[.]kubernetes[.]io/node-selector',
];

const pattern = `^(${reservedKeys.join('|')})$`;

export const reservedKey = new RegExp(pattern);

export function isReservedKey(key: string): string {
  return `${key}.matches('${pattern}')`;
}

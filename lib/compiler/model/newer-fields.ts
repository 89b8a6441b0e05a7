// What Capsule has gained since the release whose schemas we have. Each is refused by name, and never taken for a typo.

export const supportedCapsule = 'v0.14.0';

export const tooNew = `newer than we support, which is Capsule ${supportedCapsule}`;

/** With `values`, the field is one that we have, and only those values of it are newer. */
export type NewerField = {kind: string; path: string; values?: string[]; instead: string};

const inRule = (path: string, instead: string, values?: string[]): NewerField => ({
  kind: 'Tenant',
  path: `spec.rules[].${path}`,
  instead,
  ...(values && {values}),
});

const ownPolicy = 'put a ValidatingAdmissionPolicy of your own in the repository';
const podSecurity = 'set a Pod Security level with a label in spec.namespaceOptions.additionalMetadata';
const conditions = `narrow the rule with namespaceSelector or audience, or ${ownPolicy}`;

const controllerTargets = [
  'deployment',
  'statefulset',
  'daemonset',
  'replicaset',
  'replicationcontroller',
  'job',
  'cronjob',
].flatMap(kind => ['', '/containers', '/initcontainers', '/volumes'].map(part => kind + part));

export const newerFields: NewerField[] = [
  inRule(
    'mutate',
    'use spec.nodeSelector or the default of a class, such as spec.storageClasses.default, or put a MutatingAdmissionPolicy of your own in the repository',
  ),
  inRule('enforce.conditions', conditions),
  inRule('enforce.devices', 'use spec.deviceClasses'),
  inRule('enforce.fields', ownPolicy),
  inRule(
    'enforce.ingress.classes',
    'use spec.ingressOptions.allowedClasses or spec.gatewayOptions.allowedClasses',
  ),
  inRule('enforce.network', `give owners a role that cannot write NetworkPolicies, or ${ownPolicy}`),
  inRule('enforce.services.conditions', conditions),
  inRule('enforce.services.externalIPs', 'use spec.serviceOptions.externalIPs'),
  inRule('enforce.storage', 'use spec.storageClasses for classes, and give a volume the label of its tenant'),
  inRule('enforce.workloads.classes', 'use spec.priorityClasses or spec.runtimeClasses'),
  inRule('enforce.workloads.disruptionBudgets', ownPolicy),
  inRule('enforce.workloads.placement', `use workloads.schedulers or spec.nodeSelector, or ${ownPolicy}`),
  inRule('enforce.workloads.nodeSelector', 'use spec.nodeSelector'),
  ...['affinity', 'tolerations', 'topologySpreadConstraints'].map(field =>
    inRule(`enforce.workloads.${field}`, ownPolicy),
  ),
  ...['security', 'appArmorProfiles', 'seccompProfiles'].map(field =>
    inRule(`enforce.workloads.${field}`, podSecurity),
  ),
  inRule(
    'enforce.workloads.targets[]',
    'use the pod targets, which also bind the Pods that a controller makes. To forbid a kind, give it a quota of 0, such as count/daemonsets.apps',
    controllerTargets,
  ),
];

/** `path` has `[]` for each item of a list. Give `value` to ask about a value of a field that we have. */
export function newerField(kind: string, path: string, value?: string): NewerField | undefined {
  return newerFields.find(
    each =>
      each.kind === kind &&
      each.path === path &&
      (value === undefined ? !each.values : each.values?.includes(value)),
  );
}

const grantInGit = 'give the access or the objects in Git, and revert the commit to end that';

/** Each with what to use in its place. */
export const newerKinds: Record<string, string> = {
  ResourcePermit: grantInGit,
  ResourcePermitTemplate: grantInGit,
  GlobalResourcePermitTemplate: grantInGit,
};

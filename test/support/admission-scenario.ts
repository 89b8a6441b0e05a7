// Requests with the answer that an API server gives. lib/kube/admission and the real server are held to the same table.
import type {AdmissionRequest} from '../../lib/kube/admission/types.js';
import type {KubeObject} from '../../lib/kube/core/object.js';

export type Example = {
  name: string;
  /** Created, unless `old` makes it an update of that object, or `delete` a deletion. */
  object: KubeObject;
  old?: KubeObject;
  delete?: true;
  /** By default a cluster administrator. */
  as?: string;
  groups?: string[];
  /** A part of each reason's message, in order. The server gives only the first. Absent: admitted. */
  refused?: string[];
  warned?: string[];
  /** JSON pointers into the admitted object. */
  result?: Record<string, unknown>;
};

export type Scenario = {name: string; given: KubeObject[]; examples: Example[]};

export const make = (apiVersion: string, kind: string, path: string, rest: any = {}): KubeObject => {
  const [name, namespace] = path.split('/').reverse();
  return {apiVersion, kind, ...rest, metadata: {name, ...(namespace && {namespace}), ...rest.metadata}};
};

export const namespace = (name: string, labels = {}) => make('v1', 'Namespace', name, {metadata: {labels}});
export const configMap = (path: string, data = {}, labels = {}) =>
  make('v1', 'ConfigMap', path, {data, metadata: {labels}});
export const rbac = (kind: string, path: string, rest: object) =>
  make('rbac.authorization.k8s.io/v1', kind, path, rest);

export const pod = (within: string, container = {}, spec = {}) =>
  make('v1', 'Pod', `${within}/p`, {
    spec: {containers: [{name: 'c', image: 'app:1', ...container}], ...spec},
  });

export const deployment = (within: string, replicas?: number, image = 'app:1') =>
  make('apps/v1', 'Deployment', `${within}/d`, {
    spec: {
      replicas,
      selector: {matchLabels: {app: 'd'}},
      template: {metadata: {labels: {app: 'd'}}, spec: {containers: [{name: 'c', image}]}},
    },
  });

export const rule = (resources: string, more = {}) => ({
  apiGroups: ['*'],
  apiVersions: ['*'],
  operations: ['CREATE', 'UPDATE'],
  resources: resources.split(' '),
  ...more,
});

/**
 * A policy with its bindings. It matches only objects that carry its name as a label, as those of
 * its examples do, so that all scenarios can share one cluster.
 */
export function policyScenario(
  title: string,
  {resources = 'configmaps', bindings = [{}], given = [], matchConstraints, ...spec}: any,
  examples: Example[],
): Scenario {
  const name = title.toLowerCase().replace(/\W+/g, '-');
  const kind = spec.mutations ? 'MutatingAdmissionPolicy' : 'ValidatingAdmissionPolicy';
  const objectSelector = {matchLabels: {scenario: name}};
  const labelled = (object: KubeObject) => ({
    ...object,
    metadata: {...object.metadata, labels: {...object.metadata.labels, scenario: name}},
  });
  const policy = make('admissionregistration.k8s.io/v1', kind, name, {
    spec: {
      ...(spec.mutations && {reinvocationPolicy: 'Never', failurePolicy: 'Fail'}),
      ...spec,
      matchConstraints: {resourceRules: [rule(resources)], objectSelector, ...matchConstraints},
    },
  });
  const bound = bindings.map((binding: object, index: number) =>
    make(policy.apiVersion, `${kind}Binding`, `${name}-${index}`, {
      spec: {policyName: name, ...(!spec.mutations && {validationActions: ['Deny']}), ...binding},
    }),
  );
  return {
    name: title,
    given: [...given, policy, ...bound],
    examples: examples.map(each => ({
      ...each,
      object: labelled(each.object),
      old: each.old && labelled(each.old),
    })),
  };
}

export function requestOf({object, old, delete: deletes}: Example): Omit<AdmissionRequest, 'user'> {
  if (deletes) return {operation: 'DELETE', oldObject: object};
  return {operation: old ? 'UPDATE' : 'CREATE', object, oldObject: old};
}

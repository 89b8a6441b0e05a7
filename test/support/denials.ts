// Requests that examples/ and testdata/denials/hydro.yaml refuse, and what real tools printed for them.
import {readFileSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {projectRoot} from './cli.js';

const folder = join(projectRoot, 'testdata/denials');

export const repository = [join(projectRoot, 'examples'), join(folder, 'hydro.yaml')];
export const withTenants = repository.flatMap(path => ['--tenants', path]);

export const recorded = (name: string) => readFileSync(join(folder, `${name}.txt`), 'utf8');

/** test/cluster/explain.test.ts writes the recordings anew when RECORD_DENIALS is set. */
export function record(name: string, text: string): void {
  if (process.env['RECORD_DENIALS']) writeFileSync(join(folder, `${name}.txt`), text);
}

export const podWith = (image: string, container: object = {}, metadata: object = {}) => ({
  apiVersion: 'v1',
  kind: 'Pod',
  metadata: {name: 'api', ...metadata},
  spec: {containers: [{name: 'api', image, ...container}]},
});

export const deploymentOf = (name: string, {spec}: {spec: object}, replicas = 1, labels = {}) => ({
  apiVersion: 'apps/v1',
  kind: 'Deployment',
  metadata: {name},
  spec: {
    replicas,
    selector: {matchLabels: {app: name}},
    template: {metadata: {labels: {app: name, ...labels}}, spec},
  },
});

export const cpu = (amount: string) => ({resources: {requests: {cpu: amount}}});

/** Somebody else's policy, which owners may not read. */
export function foreignPolicy(name: string, resource: string, validation: object) {
  const apiVersion = 'admissionregistration.k8s.io/v1';
  const resourceRules = [
    {apiGroups: [''], apiVersions: ['v1'], operations: ['CREATE', 'UPDATE'], resources: [resource]},
  ];
  const matchResources = {objectSelector: {matchLabels: {judged: name}}};
  return [
    {
      apiVersion,
      kind: 'ValidatingAdmissionPolicy',
      metadata: {name},
      spec: {matchConstraints: {resourceRules}, validations: [validation]},
    },
    {
      apiVersion,
      kind: 'ValidatingAdmissionPolicyBinding',
      metadata: {name},
      spec: {policyName: name, validationActions: ['Deny'], matchResources},
    },
  ];
}

export const pinnedImages = foreignPolicy('pinned', 'pods', {
  expression: "object.spec.containers.all(c, c.name != '' && c.image.contains('@sha256:'))",
  message: 'images must be pinned by digest',
});

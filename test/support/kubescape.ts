// The policies and cases of kubescape/cel-admission-library, from the folder in KUBESCAPE_DIR.
import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import {parseObjects} from '../../lib/compiler/source/objects.js';
import type {KubeObject} from '../../lib/kube/core/object.js';

export const kubescapeFolder = process.env['KUBESCAPE_DIR'];

export type KubescapeCase = {
  policy: string;
  name: string;
  expected: 'pass' | 'fail' | 'warn';
  action: string;
  params: string;
  object: KubeObject;
};

const textOf = (file: string) => readFileSync(join(kubescapeFolder ?? '', file), 'utf8');
const objectIn = (file: string) => parseObjects(textOf(file), file).documents[0].value;

/** The cases that share a policy, parameters and action, with the objects that a cluster needs for them. */
export function kubescapeGroups(): {objects: KubeObject[]; cases: KubescapeCase[]}[] {
  const groups = new Map<string, KubescapeCase[]>();
  for (const line of textOf('cases.jsonl').trim().split('\n')) {
    const each: KubescapeCase = JSON.parse(line);
    const key = `${each.policy} ${each.params} ${each.action}`;
    groups.set(key, [...(groups.get(key) ?? []), each]);
  }
  const definition = objectIn('policy-configuration-definition.yaml');
  return [...groups.values()].map(cases => {
    const [{action, params: file, policy: id}] = cases;
    const policy = objectIn(`policies/${id}.yaml`);
    const params = {...objectIn(file), metadata: {name: file.replace('.yaml', '')}};
    const binding = {
      apiVersion: 'admissionregistration.k8s.io/v1',
      kind: 'ValidatingAdmissionPolicyBinding',
      metadata: {name: 'under-test'},
      spec: {
        policyName: policy.metadata.name,
        validationActions: [action],
        paramRef: {name: params.metadata.name, parameterNotFoundAction: 'Deny'},
        matchResources: {objectSelector: {matchLabels: {'admission-policy-test': 'abc'}}},
      },
    };
    return {objects: [definition, params, policy, binding], cases};
  });
}

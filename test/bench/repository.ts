// Generated repositories: a file for each tenant, with rules, a quota, limits and a network policy.
import {mkdirSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {stringify} from 'yaml';
import type {KubeObject} from '../../lib/kube/core/object.js';

export const tenantName = (index: number): string => `team${index}`;
export const ownerName = (index: number): string => `owner${index}`;

export function namespaceNames(index: number, count: number): string[] {
  return ['dev', 'test', 'prod'].slice(0, count).map(stage => `${tenantName(index)}-${stage}`);
}

export function tenantObject(index: number, namespaces: number): KubeObject {
  const name = tenantName(index);
  const images = (action: string, ...registries: object[]): object => ({
    enforce: {action, workloads: {registries}},
  });
  return {
    apiVersion: 'capsule.clastix.io/v1beta2',
    kind: 'Tenant',
    metadata: {name, annotations: {'capsule-gitops/namespaces': namespaceNames(index, namespaces).join()}},
    spec: {
      owners: [{kind: 'User', name: ownerName(index)}],
      resourceQuotas: {items: [{hard: {pods: '300', 'requests.cpu': '60', 'requests.memory': '120Gi'}}]},
      limitRanges: {
        items: [
          {
            limits: [
              {type: 'Container', default: {cpu: '500m', memory: '256Mi'}, max: {cpu: '4', memory: '8Gi'}},
            ],
          },
        ],
      },
      networkPolicies: {
        items: [
          {
            podSelector: {},
            policyTypes: ['Ingress'],
            ingress: [{from: [{namespaceSelector: {matchLabels: {'capsule.clastix.io/tenant': name}}}]}],
          },
        ],
      },
      rules: [
        images('allow', {exp: String.raw`harbor\.example/.*`}, {exact: ['registry.example/pause:3.10']}),
        images('deny', {exp: String.raw`harbor\.example/customer/.*`}),
        images('allow', {exp: String.raw`harbor\.example/customer/${name}/[a-z-]+:v\d+`, policy: ['Always']}),
        {enforce: {action: 'deny', workloads: {qosClasses: ['BestEffort']}, services: {types: ['NodePort']}}},
      ],
    },
  };
}

export function writeRepository(folder: string, tenants: number, namespaces: number): string {
  mkdirSync(folder, {recursive: true});
  for (let index = 0; index < tenants; index++) {
    writeFileSync(join(folder, `${tenantName(index)}.yaml`), stringify(tenantObject(index, namespaces)));
  }
  return folder;
}

/** Five copies for each namespace: a source, three raw items, one of them with placeholders, and a generated one. */
export function writeReplication(folder: string): string {
  const source = {
    apiVersion: 'v1',
    kind: 'Secret',
    metadata: {name: 'pull-secret', namespace: 'platform'},
    type: 'kubernetes.io/dockerconfigjson',
    stringData: {
      '.dockerconfigjson': '{"auths":{"harbor.example":{"username":"robot","password":"example"}}}',
    },
  };
  const rawItems = [
    {
      apiVersion: 'networking.k8s.io/v1',
      kind: 'NetworkPolicy',
      metadata: {name: 'default-deny'},
      spec: {podSelector: {}, policyTypes: ['Ingress', 'Egress']},
    },
    {
      apiVersion: 'v1',
      kind: 'ServiceAccount',
      metadata: {name: 'runner'},
      imagePullSecrets: [{name: 'pull-secret'}],
    },
    {
      apiVersion: 'v1',
      kind: 'ConfigMap',
      metadata: {name: 'place'},
      data: {tenant: '{{tenant.name}}', namespace: '{{namespace}}'},
    },
  ];
  const template = `apiVersion: v1
kind: ConfigMap
metadata:
  name: contacts
data:
  namespace: {{ .namespace.metadata.name | quote }}
  {{- range .tenant.status.owners }}
  {{ .name }}: {{ .kind | lower }}
  {{- end }}
`;
  const namespacedItems = [{apiVersion: 'v1', kind: 'Secret', ...source.metadata}];
  const replication = {
    apiVersion: 'capsule.clastix.io/v1beta2',
    kind: 'GlobalTenantResource',
    metadata: {name: 'base'},
    spec: {resources: [{namespacedItems, rawItems, generators: [{template}]}]},
  };
  writeFileSync(
    join(folder, 'replication.yaml'),
    [source, replication].map(each => stringify(each)).join('---\n'),
  );
  return folder;
}

export function podIn(namespace: string, name = 'probe', image = 'harbor.example/shop/api:v12'): KubeObject {
  const resources = {requests: {cpu: '100m', memory: '64Mi'}};
  return {
    apiVersion: 'v1',
    kind: 'Pod',
    metadata: {name, namespace},
    spec: {containers: [{name: 'app', image, resources}]},
  };
}

export const badImage = 'harbor.example/customer/other/api:v12';

// Tenants for the tests of the owners' commands, and short ways to run those commands.
import {folderWith} from './cli.js';
import {succeeded, type TestCluster} from './control-plane.js';

const capsuleVersion = 'capsule.clastix.io/v1beta2';
const user = (name: string, clusterRoles?: string[]) => ({
  kind: 'User',
  name,
  ...(clusterRoles && {clusterRoles}),
});

export const namespace = (name: string, tenant?: string, labels = {}) => ({
  apiVersion: 'v1',
  kind: 'Namespace',
  metadata: {name, labels: {...(tenant && {'capsule.clastix.io/tenant': tenant}), ...labels}},
});

export const account = (name: string, namespace = 'solar-dev', labels?: Record<string, string>) => ({
  apiVersion: 'v1',
  kind: 'ServiceAccount',
  metadata: {name, namespace, ...(labels && {labels})},
});

const role = (name: string, group: string, resource: string) => ({
  apiVersion: 'rbac.authorization.k8s.io/v1',
  kind: 'ClusterRole',
  metadata: {name},
  rules: [{apiGroups: [group], resources: [resource], verbs: ['get', 'list', 'create']}],
});

/** The files of a repository, to change before `applyFiles`. Owners hold `replicator` through `admin`, but not `monitor`. */
export function ownerFiles(): Record<string, any> {
  return {
    configuration: {
      apiVersion: capsuleVersion,
      kind: 'CapsuleConfiguration',
      metadata: {name: 'default'},
      spec: {allowServiceAccountPromotion: true},
    },
    replicator: role('replicator', '', 'configmaps'),
    monitor: role('monitor', 'monitoring.example.com', 'monitors'),
    solar: {
      apiVersion: capsuleVersion,
      kind: 'Tenant',
      metadata: {name: 'solar', labels: {team: 'panels'}},
      spec: {
        owners: [user('alice'), {kind: 'Group', name: 'solar-devs'}, user('eddie', ['edit'])],
        permissions: {allowOwnerPromotion: true},
        additionalRoleBindings: [
          {
            clusterRoleName: 'view',
            subjects: [{kind: 'ServiceAccount', name: 'reader', namespace: 'solar-dev'}],
          },
        ],
        containerRegistries: {allowed: ['quay.io', 'harbor.example']},
        storageClasses: {allowed: ['fast', 'slow']},
        resourceQuotas: {items: [{hard: {pods: '10', 'requests.storage': '8Gi'}}]},
        rules: [
          {permissions: {promotions: [{clusterRoles: ['replicator']}]}},
          {
            namespaceSelector: {matchLabels: {env: 'dev'}},
            permissions: {
              promotions: [{clusterRoles: ['monitor'], selector: {matchLabels: {watches: 'true'}}}],
              bindings: [
                {
                  clusterRoleName: 'view',
                  subjects: [{...user('vera'), apiGroup: 'rbac.authorization.k8s.io'}],
                },
              ],
            },
            enforce: {action: 'deny', services: {types: ['NodePort']}},
          },
          {enforce: {action: 'allow', workloads: {registries: [{exp: 'quay\\.io/solar/.*'}]}}},
        ],
      },
    },
    'solar-dev': namespace('solar-dev', 'solar', {env: 'dev'}),
    'solar-prod': namespace('solar-prod', 'solar', {env: 'prod'}),
    reader: account('reader'),
    declared: account('declared', 'solar-prod', {'projectcapsule.dev/promote': 'true'}),
    wind: {
      apiVersion: capsuleVersion,
      kind: 'Tenant',
      metadata: {name: 'wind'},
      spec: {
        owners: [user('bob'), {kind: 'Group', name: 'wind-devs'}],
        permissions: {allowOwnerPromotion: false},
      },
    },
    'wind-prod': namespace('wind-prod', 'wind', {env: 'prod'}),
  };
}

export function folderOf(files: Record<string, object>): string {
  return folderWith(
    Object.fromEntries(Object.entries(files).map(([name, object]) => [`${name}.json`, object])),
  );
}

export type Caller = Parameters<TestCluster['kubeconfigFor']>[0];

export function ownerTools(cluster: TestCluster) {
  return {
    /** `kubectl capsule` through the real kubectl. Without `as`, the caller is an administrator. */
    plugin: (line: string, as?: Caller) => cluster.kubectl(['capsule', ...line.split(' ')], {as}),

    /** Asks the authorizer about an account, given as `namespace/name`. */
    async allows(who: string, verb: string, resource: string, namespace: string): Promise<boolean> {
      const [name, ...group] = resource.split('.');
      const resourceAttributes = {verb, resource: name, group: group.join('.'), namespace};
      const body = {spec: {user: `system:serviceaccount:${who.replace('/', ':')}`, resourceAttributes}};
      const path = '/apis/authorization.k8s.io/v1/subjectaccessreviews';
      return succeeded(await cluster.request('POST', path, {body})).status.allowed;
    },
  };
}

/** The lines of a table with single spaces between cells, and AGE in place of an age. */
export function rowsOf(text: string): string[] {
  const lines = text.split('\n').filter(line => line.trim());
  return lines.map(line =>
    line
      .trim()
      .replace(/\s+/g, ' ')
      .replace(/ (\d+[smh])+(?= |$)/, ' AGE'),
  );
}

// What the server does around the policies: RBAC, its own plugins and quota.
import {configMap, make, namespace, pod, rbac, type Scenario} from './admission-scenario.js';

const bind = (path: string, role: string, user: string, kind = 'ClusterRole') =>
  rbac('RoleBinding', path, {roleRef: {kind, name: role}, subjects: [{kind: 'User', name: user}]});
const may = (verbs: string, resources: string, more = {}) => ({
  apiGroups: [''],
  verbs: verbs.split(' '),
  resources: resources.split(' '),
  ...more,
});
const sized = (within: string, resources: object, spec = {}) => pod(within, {resources}, spec);
const claim = (within: string, storage: string, spec = {}) =>
  make('v1', 'PersistentVolumeClaim', `${within}/c`, {
    spec: {accessModes: ['ReadWriteOnce'], resources: {requests: {storage}}, ...spec},
  });
const quota = (path: string, hard: object, spec = {}) =>
  make('v1', 'ResourceQuota', path, {spec: {hard, ...spec}});
const secured = (container: object, spec = {}) => pod('restricted', {securityContext: container}, spec);
const hardened = {
  allowPrivilegeEscalation: false,
  capabilities: {drop: ['ALL']},
  runAsNonRoot: true,
  seccompProfile: {type: 'RuntimeDefault'},
};
const notHeld = 'is attempting to grant RBAC permissions not currently held';

export const pluginScenarios: Scenario[] = [
  {
    name: 'RBAC',
    given: [
      namespace('team'),
      bind('team/admin', 'admin', 'ada'),
      bind('team/edit', 'edit', 'ed'),
      bind('team/view', 'view', 'vi'),
      rbac('ClusterRole', 'quota-writer', {
        metadata: {labels: {'rbac.authorization.k8s.io/aggregate-to-edit': 'true'}},
        rules: [may('create', 'resourcequotas')],
      }),
      rbac('ClusterRole', 'node-reader', {rules: [may('get list', 'nodes')]}),
      rbac('ClusterRole', 'volume-reader', {rules: [may('get', 'persistentvolumes')]}),
      rbac('Role', 'team/extra', {
        rules: [
          may('bind', 'clusterroles', {
            apiGroups: ['rbac.authorization.k8s.io'],
            resourceNames: ['volume-reader'],
          }),
        ],
      }),
      bind('team/extra', 'extra', 'ada', 'Role'),
      rbac('Role', 'team/named', {
        rules: [
          may('create update', 'configmaps', {resourceNames: ['mine']}),
          may('create escalate', 'roles', {apiGroups: ['*']}),
        ],
      }),
      rbac('RoleBinding', 'team/named', {
        roleRef: {kind: 'Role', name: 'named'},
        subjects: [{kind: 'ServiceAccount', name: 'bot'}],
      }),
    ],
    examples: [
      {name: 'lets an editor write', as: 'ed', object: configMap('team/m')},
      {
        name: 'refuses a viewer',
        as: 'vi',
        object: configMap('team/m'),
        refused: ['User "vi" cannot create resource "configmaps" in API group "" in the namespace "team"'],
      },
      {
        name: 'keeps a binding to its namespace',
        as: 'ed',
        object: configMap('lab/m'),
        refused: ['in the namespace "lab"'],
      },
      {
        name: 'refuses a cluster-scoped kind',
        as: 'ada',
        object: namespace('new'),
        refused: ['at the cluster scope'],
      },
      {name: 'aggregates through edit into admin', as: 'ada', object: quota('team/q', {pods: 1})},
      {
        name: 'grants an update by name',
        as: 'system:serviceaccount:team:bot',
        old: configMap('team/mine'),
        object: configMap('team/mine', {a: 'b'}),
      },
      {
        name: 'grants no creation by name',
        as: 'system:serviceaccount:team:bot',
        object: configMap('team/mine'),
        refused: ['cannot create'],
      },
      {name: 'lets an admin bind what they hold', as: 'ada', object: bind('team/b', 'edit', 'x')},
      {
        name: 'refuses a binding to more',
        as: 'ada',
        object: bind('team/b', 'node-reader', 'x'),
        refused: [
          `user "ada" (groups=["system:authenticated"]) ${notHeld}:\n{APIGroups:[""], Resources:["nodes"], Verbs:["get" "list"]}`,
        ],
      },
      {
        name: 'refuses a binding to cluster-admin',
        as: 'ada',
        object: bind('team/b', 'cluster-admin', 'x'),
        refused: [notHeld],
      },
      {name: 'admits it with the bind verb', as: 'ada', object: bind('team/b', 'volume-reader', 'x')},
      {
        name: 'refuses a binding to no role',
        as: 'ada',
        object: bind('team/b', 'nothing', 'x'),
        refused: ['"nothing" not found'],
      },
      {
        name: 'lets an admin write a role within theirs',
        as: 'ada',
        object: rbac('Role', 'team/r', {rules: [may('get', 'pods pods/log')]}),
      },
      {
        name: 'refuses a wildcard in a role',
        as: 'ada',
        object: rbac('Role', 'team/r', {rules: [may('*', 'pods')]}),
        refused: [notHeld],
      },
      {
        name: 'admits it with the escalate verb',
        as: 'system:serviceaccount:team:bot',
        object: rbac('Role', 'team/r', {rules: [may('*', 'pods')]}),
      },
    ],
  },
  {
    name: 'The plugins',
    given: [
      make('scheduling.k8s.io/v1', 'PriorityClass', 'urgent', {value: 1000, preemptionPolicy: 'Never'}),
      make('node.k8s.io/v1', 'RuntimeClass', 'boxed', {
        handler: 'boxed',
        overhead: {podFixed: {cpu: '100m'}},
        scheduling: {nodeSelector: {box: 'yes'}},
      }),
      make('storage.k8s.io/v1', 'StorageClass', 'usual', {
        provisioner: 'example.com/disk',
        metadata: {annotations: {'storageclass.kubernetes.io/is-default-class': 'true'}},
      }),
      make('networking.k8s.io/v1', 'IngressClass', 'front', {
        spec: {controller: 'example.com/front'},
        metadata: {annotations: {'ingressclass.kubernetes.io/is-default-class': 'true'}},
      }),
      make('v1', 'ServiceAccount', 'lab/quiet', {
        automountServiceAccountToken: false,
        imagePullSecrets: [{name: 'registry'}],
      }),
    ],
    examples: [
      {
        name: 'refuse a missing namespace',
        object: configMap('nowhere/m'),
        refused: ['namespaces "nowhere" not found'],
      },
      {
        name: 'follow the ServiceAccount',
        object: pod('lab', {}, {serviceAccountName: 'quiet'}),
        result: {'/spec/volumes': undefined, '/spec/imagePullSecrets': [{name: 'registry'}]},
      },
      {
        name: 'refuse a missing ServiceAccount',
        object: pod('lab', {}, {serviceAccountName: 'x'}),
        refused: ['error looking up service account lab/x: serviceaccount "x" not found'],
      },
      {
        name: 'resolve a priority',
        object: pod('lab', {}, {priorityClassName: 'urgent'}),
        result: {'/spec/priority': 1000, '/spec/preemptionPolicy': 'Never'},
      },
      {
        name: 'refuse a missing PriorityClass',
        object: pod('lab', {}, {priorityClassName: 'x'}),
        refused: ['no PriorityClass with name x was found'],
      },
      {
        name: 'refuse a priority of its own',
        object: pod('lab', {}, {priority: 5}),
        refused: ['the integer value of priority (5) must not be provided'],
      },
      {
        name: 'apply a RuntimeClass',
        object: pod('lab', {}, {runtimeClassName: 'boxed'}),
        result: {'/spec/overhead': {cpu: '100m'}, '/spec/nodeSelector': {box: 'yes'}},
      },
      {
        name: 'refuse a conflict with it',
        object: pod('lab', {}, {runtimeClassName: 'boxed', nodeSelector: {box: 'no'}}),
        refused: ['conflict: runtimeClass.scheduling.nodeSelector[box] = yes'],
      },
      {
        name: 'refuse a missing RuntimeClass',
        object: pod('lab', {}, {runtimeClassName: 'x'}),
        refused: ['RuntimeClass "x" not found'],
      },
      {
        name: 'set the default StorageClass',
        object: claim('lab', '1Gi'),
        result: {'/spec/storageClassName': 'usual'},
      },
      {
        name: 'keep an empty one',
        object: claim('lab', '1Gi', {storageClassName: ''}),
        result: {'/spec/storageClassName': ''},
      },
      {
        name: 'set the default IngressClass',
        object: make('networking.k8s.io/v1', 'Ingress', 'lab/i', {spec: {rules: [{host: 'a.example'}]}}),
        result: {'/spec/ingressClassName': 'front'},
      },
      {
        name: 'compute a QoS class',
        object: sized('lab', {limits: {cpu: 0.5, memory: '1024Mi'}}),
        result: {
          '/status/qosClass': 'Guaranteed',
          '/spec/containers/0/resources/requests': {cpu: '500m', memory: '1Gi'},
        },
      },
      {
        name: 'keep the QoS class that the sender wrote',
        object: {...pod('lab'), status: {qosClass: 'Guaranteed'}},
        result: {'/status/qosClass': 'Guaranteed'},
      },
    ],
  },
  {
    name: 'LimitRanger',
    given: [
      namespace('ranged'),
      make('v1', 'LimitRange', 'ranged/l', {
        spec: {
          limits: [
            {
              type: 'Container',
              min: {cpu: '100m'},
              max: {cpu: 2},
              default: {cpu: 1},
              defaultRequest: {cpu: '500m'},
              maxLimitRequestRatio: {cpu: 4},
            },
            {type: 'Pod', max: {cpu: 3}},
            {type: 'PersistentVolumeClaim', min: {storage: '1Gi'}, max: {storage: '5Gi'}},
          ],
        },
      }),
    ],
    examples: [
      {
        name: 'fills in resources',
        object: pod('ranged'),
        result: {
          '/spec/containers/0/resources': {limits: {cpu: '1'}, requests: {cpu: '500m'}},
          '/status/qosClass': 'Burstable',
        },
      },
      {name: 'admits the maximum', object: sized('ranged', {limits: {cpu: 2}})},
      {
        name: 'refuses more',
        object: sized('ranged', {limits: {cpu: 2.5}}),
        refused: ['maximum cpu usage per Container is 2, but limit is 2500m'],
      },
      {
        name: 'refuses less than the minimum',
        object: sized('ranged', {limits: {cpu: '50m'}}),
        refused: ['minimum cpu usage per Container is 100m, but request is 50m'],
      },
      {
        name: 'refuses a wide ratio',
        object: sized('ranged', {requests: {cpu: '200m'}}),
        refused: ['cpu max limit to request ratio per Container is 4, but provided ratio is 5.000000'],
      },
      {
        name: 'can put a limit below the request',
        object: sized('ranged', {requests: {cpu: 1.5}}),
        refused: ['must be less than or equal to cpu limit of 1'],
      },
      {
        name: 'adds a sidecar to the Pod',
        object: sized(
          'ranged',
          {limits: {cpu: 2}},
          {initContainers: [{name: 'i', image: 'i', restartPolicy: 'Always', resources: {limits: {cpu: 2}}}]},
        ),
        refused: ['maximum cpu usage per Pod is 3, but limit is 4'],
      },
      {
        name: 'but no other init container',
        object: sized(
          'ranged',
          {limits: {cpu: 2}},
          {initContainers: [{name: 'i', image: 'i', resources: {limits: {cpu: 2}}}]},
        ),
      },
      {
        name: 'bounds a claim',
        object: claim('ranged', '6Gi'),
        refused: ['maximum storage usage per PersistentVolumeClaim is 5Gi, but request is 6Gi'],
      },
    ],
  },
  {
    name: 'Quota',
    given: [
      namespace('metered'),
      quota('metered/q', {
        'requests.cpu': 1,
        'services.nodeports': 1,
        'count/secrets': 0,
        'usual.storageclass.storage.k8s.io/requests.storage': '2Gi',
      }),
      quota(
        'metered/urgent',
        {pods: 0},
        {
          scopeSelector: {
            matchExpressions: [{scopeName: 'PriorityClass', operator: 'In', values: ['urgent']}],
          },
        },
      ),
    ],
    examples: [
      {name: 'admits what just fits', object: sized('metered', {requests: {cpu: 1}})},
      {
        name: 'refuses more',
        object: sized('metered', {requests: {cpu: '1001m'}}),
        refused: [
          'exceeded quota: q, requested: requests.cpu=1001m, used: requests.cpu=0, limited: requests.cpu=1',
        ],
      },
      {
        name: "counts a RuntimeClass's overhead",
        object: sized('metered', {requests: {cpu: 1}}, {runtimeClassName: 'boxed'}),
        refused: ['requests.cpu=1100m'],
      },
      {
        name: 'needs a request',
        object: pod('metered'),
        refused: ['failed quota: q: must specify requests.cpu for: c'],
      },
      {name: 'takes one for the whole Pod', object: pod('metered', {}, {resources: {requests: {cpu: 1}}})},
      {
        name: 'applies within a scope',
        object: sized('metered', {requests: {cpu: 1}}, {priorityClassName: 'urgent'}),
        refused: ['exceeded quota: urgent'],
      },
      {name: 'counts objects', object: make('v1', 'Secret', 'metered/s'), refused: ['count/secrets=1']},
      {
        name: 'counts node ports',
        object: make('v1', 'Service', 'metered/s', {
          spec: {
            type: 'LoadBalancer',
            ports: [
              {name: 'a', port: 1},
              {name: 'b', port: 2},
            ],
          },
        }),
        refused: ['services.nodeports=2'],
      },
      {
        name: 'counts storage by the default class',
        object: claim('metered', '3Gi'),
        refused: ['requests.storage=3Gi'],
      },
      {name: 'and not by another', object: claim('metered', '3Gi', {storageClassName: 'other'})},
    ],
  },
  {
    name: 'Pod Security',
    given: [
      namespace('baseline', {'pod-security.kubernetes.io/enforce': 'baseline'}),
      namespace('restricted', {'pod-security.kubernetes.io/enforce': 'restricted'}),
      namespace('warned', {
        'pod-security.kubernetes.io/warn': 'baseline',
        'pod-security.kubernetes.io/warn-version': 'v1.30',
      }),
    ],
    examples: [
      {name: 'admits a plain Pod at baseline', object: pod('baseline')},
      {
        name: 'refuses a privileged one',
        object: pod('baseline', {securityContext: {privileged: true}}),
        refused: ['violates PodSecurity "baseline:latest": privileged'],
      },
      {
        name: 'refuses the host',
        object: pod(
          'baseline',
          {ports: [{containerPort: 80}]},
          {hostNetwork: true, volumes: [{name: 'v', hostPath: {path: '/'}}]},
        ),
        refused: ['host namespaces', 'hostPath volumes', 'hostPort'],
      },
      {
        name: 'refuses an added capability',
        object: pod('baseline', {securityContext: {capabilities: {add: ['CHOWN', 'NET_ADMIN']}}}),
        refused: ['non-default capabilities'],
      },
      {
        name: 'refuses unconfined profiles',
        object: pod(
          'baseline',
          {},
          {
            securityContext: {
              appArmorProfile: {type: 'Unconfined'},
              seLinuxOptions: {user: 'u'},
              seccompProfile: {type: 'Unconfined'},
              sysctls: [{name: 'kernel.msgmax', value: '1'}],
            },
          },
        ),
        refused: ['forbidden AppArmor profile', 'seLinuxOptions', 'seccompProfile', 'forbidden sysctls'],
      },
      {
        name: 'refuses a probe of another host',
        object: pod('baseline', {livenessProbe: {tcpSocket: {host: 'db.example', port: 1}}}),
        refused: ['probe or lifecycle host'],
      },
      {
        name: 'but not under an older version',
        object: pod('warned', {livenessProbe: {tcpSocket: {host: 'db.example', port: 1}}}),
      },
      {
        name: 'warns',
        object: pod('warned', {}, {hostPID: true}),
        warned: ['would violate PodSecurity "baseline:v1.30": host namespaces'],
      },
      {
        name: 'refuses a plain Pod at restricted',
        object: pod('restricted'),
        refused: [
          'allowPrivilegeEscalation != false',
          'unrestricted capabilities',
          'runAsNonRoot != true',
          'seccompProfile',
        ],
      },
      {name: 'admits a hardened one', object: secured(hardened)},
      {
        name: "takes the Pod's settings for its containers",
        object: secured({...hardened, runAsNonRoot: undefined}, {securityContext: {runAsNonRoot: true}}),
      },
      {
        name: 'refuses root and other volumes',
        object: secured({...hardened, runAsUser: 0}, {volumes: [{name: 'v', nfs: {server: 's', path: '/'}}]}),
        refused: ['restricted volume types', 'runAsUser=0'],
      },
    ],
  },
];

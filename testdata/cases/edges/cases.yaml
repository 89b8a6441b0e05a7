# The corners that the other suites leave out. These cases were not sent to Capsule.
shapes:
  - &rbac rbac.authorization.k8s.io
  - &pod {apiVersion: v1, kind: Pod}
  - &app {name: c, image: "quay.example/app:1"}
  - &spelling {<<: *pod, metadata: {name: p, namespace: spelling}}
  - &ratios {<<: *pod, metadata: {name: p, namespace: ratios}}
  - &guaranteed {<<: *pod, metadata: {name: p, namespace: guaranteed}}
  - &sized {<<: *app, resources: {requests: {memory: "1073741824"}, limits: {cpu: "1", memory: 1Gi}}}
  - &callers {<<: *pod, metadata: {name: p, namespace: callers}}
  - &claim {apiVersion: v1, kind: PersistentVolumeClaim, metadata: {name: c, namespace: spelling}}
  - &devices {apiVersion: resource.k8s.io/v1, kind: ResourceClaim, metadata: {name: d, namespace: spelling}}
  - &gpu {name: a, exactly: {deviceClassName: gpu.example.com}}
  - &with-devices {as: cluster-admin, needsDevices: true}
  - &disk {accessModes: [ReadWriteOnce], resources: {requests: {storage: 1Gi}}}
  - &in-routes {name: r, namespace: routes}
  - &gateway {apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: *in-routes}
  - &http-route {apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: *in-routes}
  - &route {apiVersion: route.openshift.io/v1, kind: Route, metadata: *in-routes}
  - &ingress {apiVersion: networking.k8s.io/v1, kind: Ingress, metadata: *in-routes}
  - &listeners {listeners: [{hostname: shop.routes.example}]}
  - &service {apiVersion: v1, kind: Service, metadata: {name: s, namespace: fenced}}
  - &balancer {type: LoadBalancer, ports: [{port: 80}]}
  - &configmap {apiVersion: v1, kind: ConfigMap}
  - &deployment
    apiVersion: apps/v1
    kind: Deployment
    spec: {replicas: 0, selector: {matchLabels: {app: d}}, template: {metadata: {labels: {app: d}}, spec: {containers: [*app]}}}
  - &binding {apiVersion: rbac.authorization.k8s.io/v1, kind: RoleBinding, metadata: {name: own, namespace: guarded}, roleRef: {apiGroup: *rbac, kind: ClusterRole, name: view}}
  - &role {apiVersion: rbac.authorization.k8s.io/v1, kind: Role, metadata: {name: own, namespace: guarded}}
  - &guarded /api/v1/namespaces/guarded
  - &bound /api/v1/namespaces/guarded/serviceaccounts/bound
  - &wildcard-bind {apiGroups: ["*"], resources: ["*"], resourceNames: [widget-editor], verbs: [bind]}
  - &make-roles {apiGroups: [*rbac], resources: [roles], verbs: [create]}
  - &robot "system:serviceaccount:callers:robot"
  - &owner {as: sam, groups: [night shift]}
  - &frozen-configmap {<<: *configmap, metadata: {name: m, namespace: frozen}}

given:
  - apiVersion: v1
    kind: ServiceAccount
    metadata: {name: bound, namespace: guarded, labels: {projectcapsule.dev/promote: "true"}, annotations: {capsule-gitops/bound: "true"}}
  - {<<: *deployment, metadata: {name: d, namespace: frozen}}
  - {<<: *binding, metadata: {name: backup, namespace: frozen}, roleRef: {apiGroup: *rbac, kind: ClusterRole, name: edit}, subjects: [{kind: ServiceAccount, name: agent, namespace: backup}]}
  - {<<: *binding, metadata: {name: inherited, namespace: guarded}, subjects: [{kind: ServiceAccount, name: a, namespace: fenced}, {kind: ServiceAccount, name: b, namespace: fenced}]}
  - {<<: *role, metadata: {name: wildcard-binder, namespace: guarded}, rules: [*wildcard-bind, *make-roles]}
  - {<<: *binding, metadata: {name: wildcard-binder, namespace: guarded}, roleRef: {apiGroup: *rbac, kind: Role, name: wildcard-binder}, subjects: [{kind: User, name: wes}]}

cases:
  # Spellings of an image
  - {name: a deny sees a Docker Hub name without library, create: {<<: *spelling, spec: {containers: [{name: c, image: docker.io/nginx}]}}, expect: deny}
  - {name: a deny sees the long name of Docker Hub, create: {<<: *spelling, spec: {containers: [{name: c, image: index.docker.io/library/nginx}]}}, expect: deny}
  - {name: a deny sees a host in capitals, create: {<<: *spelling, spec: {containers: [{name: c, image: BAD.example/app}]}}, expect: deny}
  - {name: a user's image on Docker Hub is not in library, create: {<<: *spelling, spec: {containers: [{name: c, image: team/app}]}}, expect: admit}
  - name: judges the last of many containers
    create: {<<: *spelling, spec: {containers: [*app, {<<: *app, name: d}, {<<: *app, name: e}, {<<: *app, name: f}, {<<: *app, name: g}, {<<: *app, name: h}, {name: i, image: nginx}]}}
    expect: deny
  - {name: a negated entry spares its exact half, create: {<<: *spelling, spec: {containers: [*app]}}, expect: admit}
  - {name: a negated entry spares its quoted pattern, create: {<<: *spelling, spec: {containers: [*app], schedulerName: batch.v1}}, expect: admit}
  - {name: a negated entry refuses what only begins like its pattern, create: {<<: *spelling, spec: {containers: [*app], schedulerName: batch.v12}}, expect: deny}

  # QoS classes
  - {name: equal amounts in two spellings are Guaranteed, create: {<<: *guaranteed, spec: {containers: [*sized]}}, expect: admit}
  - {name: an init container with no limits is not Guaranteed, create: {<<: *guaranteed, spec: {containers: [*sized], initContainers: [{<<: *app, name: i}]}}, expect: deny}
  - {name: a status does not make a Pod Guaranteed, create: {<<: *guaranteed, spec: {containers: [*app]}, status: {qosClass: Guaranteed}}, expect: deny}
  - {name: a status that the kubelet would believe is judged too, create: {<<: *guaranteed, spec: {containers: [*sized]}, status: {qosClass: BestEffort}}, expect: deny}

  # Claims
  - {name: admits a claim for a static volume, create: {<<: *claim, spec: {<<: *disk, storageClassName: ""}}, expect: admit}
  - {name: refuses a claim with no class, create: {<<: *claim, spec: *disk}, expect: deny}
  - name: refuses a class in the older annotation beside an allowed field
    create: {<<: *claim, metadata: {name: c, namespace: spelling, annotations: {volume.beta.kubernetes.io/storage-class: tape}}, spec: {<<: *disk, storageClassName: slow}}
    expect: deny
  - name: admits an allowed class in the older annotation
    create: {<<: *claim, metadata: {name: c, namespace: spelling, annotations: {volume.beta.kubernetes.io/storage-class: slow}}, spec: *disk}
    expect: admit
  - {name: admits a listed device class, <<: *with-devices, create: {<<: *devices, spec: {devices: {requests: [*gpu]}}}, expect: admit}
  - name: refuses another device class in a later request
    <<: *with-devices
    create: {<<: *devices, spec: {devices: {requests: [*gpu, {name: b, exactly: {deviceClassName: fpga.example.com}}]}}}
    expect: deny
  - name: refuses another device class among the alternatives of a template
    <<: *with-devices
    create: {<<: *devices, kind: ResourceClaimTemplate, spec: {spec: {devices: {requests: [{name: a, firstAvailable: [{name: b, deviceClassName: fpga.example.com}]}]}}}}
    expect: deny

  # Resources
  - name: a ratio with no targets asks for nothing at the Pod level
    create: {<<: *ratios, spec: {containers: [{<<: *app, resources: {requests: {cpu: "1", memory: 64Mi}, limits: {cpu: "2", memory: 96Mi}}}]}}
    expect: admit
  - name: refuses a limit one byte above a fractional ratio
    create: {<<: *ratios, spec: {containers: [{<<: *app, resources: {requests: {cpu: "1", memory: 64Mi}, limits: {cpu: "2", memory: "100663297"}}}]}}
    expect: deny
  - name: fills in a limit by a fractional ratio
    needsMutation: true
    create: {<<: *ratios, spec: {containers: [{<<: *app, resources: {requests: {cpu: 150m, memory: 64Mi}}}]}}
    expect: admit
    result: {/spec/containers/0/resources/limits: {cpu: 300m, memory: 96Mi}}
  - {name: a ratio needs a request, create: {<<: *ratios, spec: {containers: [*app]}}, expect: deny}
  - name: a later Preserve lifts a ratio where it applies
    create:
      <<: *ratios
      spec:
        containers: [{<<: *app, resources: {limits: {cpu: "1", memory: 64Mi}}}]
        initContainers: [{<<: *app, name: i, resources: {requests: {memory: 1Mi}, limits: {cpu: "1", memory: 1Gi}}}]
    expect: admit
  - name: an audited ratio warns
    create: {<<: *ratios, spec: {containers: [{<<: *app, resources: {requests: {cpu: "1"}, limits: {cpu: "3", memory: 64Mi}}}]}}
    expect: warn

  # Audiences
  - {name: TenantOwner holds a group whose name has a space, <<: *owner, create: {<<: *callers, spec: {containers: [{name: c, image: not-owners/app}]}}, expect: deny}
  - {name: TenantOwner leaves an editor out, as: erin, create: {<<: *callers, spec: {containers: [{name: c, image: not-owners/app}]}}, expect: admit}
  - {name: CapsuleUser holds the tenant's accounts, as: *robot, create: {<<: *callers, spec: {containers: [{name: c, image: not-users/app}]}}, expect: deny}
  - {name: CapsuleUser leaves an outsider out, as: cluster-admin, create: {<<: *callers, spec: {containers: [{name: c, image: not-users/app}]}}, expect: admit}
  - {name: an allow closes the list for its audience, as: pat, create: {<<: *callers, spec: {containers: [*app]}}, expect: deny}
  - {name: an allow closes the list for nobody else, <<: *owner, create: {<<: *callers, spec: {containers: [*app]}}, expect: admit}
  - name: a template gets no warning from a rule with an audience
    <<: *owner
    create: {<<: *deployment, metadata: {name: d, namespace: callers}, spec: {selector: {matchLabels: {app: d}}, template: {metadata: {labels: {app: d}}, spec: {containers: [{name: c, image: not-owners/app}]}}}}
    expect: admit

  # Gateways, routes and Ingresses
  - {name: admits a Gateway of an allowed class and host, create: {<<: *gateway, spec: {<<: *listeners, gatewayClassName: shared}}, expect: admit}
  - {name: refuses a Gateway of another class, create: {<<: *gateway, spec: {<<: *listeners, gatewayClassName: outer}}, expect: deny}
  - {name: gives a Gateway the default class, needsMutation: true, create: {<<: *gateway, spec: *listeners}, expect: admit, result: {/spec/gatewayClassName: inner}}
  - {name: refuses a listener with no hostname, create: {<<: *gateway, spec: {gatewayClassName: shared, listeners: [{port: 80}]}}, expect: deny}
  - {name: admits an HTTPRoute for an allowed host, create: {<<: *http-route, spec: {hostnames: [shop.routes.example]}}, expect: admit}
  - {name: warns of an HTTPRoute for an audited host, create: {<<: *http-route, spec: {hostnames: [old.routes.example]}}, expect: warn}
  - {name: refuses an HTTPRoute for another host, create: {<<: *http-route, spec: {hostnames: [shop.routes.example, bank.example]}}, expect: deny}
  - {name: refuses an HTTPRoute for every host, create: {<<: *http-route, spec: {}}, expect: deny}
  - {name: admits a Route for an allowed host, create: {<<: *route, spec: {host: shop.routes.example}}, expect: admit}
  - {name: refuses a Route for another host, create: {<<: *route, spec: {host: bank.example}}, expect: deny}
  - {name: rules for other types leave an Ingress alone, create: {<<: *ingress, spec: {rules: [{host: www.example.com}]}}, expect: admit}
  - {name: allowedHostnames holds TLS hosts too, create: {<<: *ingress, spec: {rules: [{host: www.example.com}], tls: [{hosts: [www.example.com]}, {hosts: [bank.example]}]}}, expect: deny}
  - {name: allowedHostnames refuses a default backend alone, create: {<<: *ingress, spec: {defaultBackend: {service: {name: s, port: {number: 80}}}}}, expect: deny}

  # Services
  - {name: admits a source range beside a denied one, create: {<<: *service, spec: {<<: *balancer, loadBalancerSourceRanges: [192.0.3.0/24]}}, expect: admit}
  - {name: refuses a source range around a denied one, create: {<<: *service, spec: {<<: *balancer, loadBalancerSourceRanges: [192.0.0.0/16]}}, expect: deny}
  - {name: refuses an IPv6 address in a denied range, create: {<<: *service, spec: {<<: *balancer, loadBalancerIP: "2001:db8::7"}}, expect: deny}
  - name: refuses a denied range in the older annotation
    create: {<<: *service, metadata: {name: s, namespace: fenced, annotations: {service.beta.kubernetes.io/load-balancer-source-ranges: "198.51.100.0/24, 192.0.2.0/25"}}, spec: *balancer}
    expect: deny
  - {name: a final dot does not hide a denied external name, create: {<<: *service, spec: {type: ExternalName, externalName: vault.corp.example.}}, expect: deny}

  # Metadata
  - {name: a wildcard kind reaches a listed group, create: {<<: *deployment, metadata: {name: d, namespace: tagged}}, expect: deny}
  - {name: an empty value meets a required key, create: {<<: *deployment, metadata: {name: d, namespace: tagged, labels: {team: ""}}}, expect: admit}
  - {name: a wildcard key reaches every key under it, create: {<<: *configmap, metadata: {name: m, namespace: tagged, labels: {example.com/any: forbidden}}}, expect: deny}
  - {name: a key is matched whole, create: {<<: *configmap, metadata: {name: m, namespace: tagged, labels: {my.example.com/any: forbidden}}}, expect: admit}
  - {name: warns of an audited label, create: {<<: *configmap, metadata: {name: m, namespace: tagged, labels: {tier: very-legacy}}}, expect: warn}
  - name: a default may hold a line break and a percent sign
    needsMutation: true
    create: {apiVersion: v1, kind: Secret, metadata: {name: s, namespace: tagged}}
    expect: admit
    result: {/metadata/annotations/example.com~1notice: "100% ours\nsecond line"}
  - {name: a wildcard kind does not reach the Namespace, patch: /api/v1/namespaces/tagged, merge: {metadata: {labels: {example.com/any: forbidden}}}, expect: admit}
  - {name: admits an allowed Namespace label, patch: /api/v1/namespaces/tagged, merge: {metadata: {labels: {stage: dev}}}, expect: admit}
  - {name: refuses another value of that label, patch: /api/v1/namespaces/tagged, merge: {metadata: {labels: {stage: test}}}, expect: deny}
  - {name: managedMetadataOnly refuses any label, patch: /api/v1/namespaces/sealed, merge: {metadata: {labels: {colour: blue}}}, expect: deny}

  # The Namespace
  - {name: refuses a label that another tenant's network policy trusts, patch: *guarded, merge: {metadata: {labels: {role: ingress}}}, expect: deny}
  - {name: refuses a label that Flux reads, patch: *guarded, merge: {metadata: {labels: {kustomize.toolkit.fluxcd.io/reconcile: disabled}}}, expect: deny}
  - {name: refuses a forged record of the last apply, patch: *guarded, merge: {metadata: {annotations: {kubectl.kubernetes.io/last-applied-configuration: "{"}}}, expect: deny}
  - {name: refuses an owner reference on the Namespace, patch: *guarded, merge: {metadata: {ownerReferences: [{apiVersion: v1, kind: Namespace, name: gone, uid: 00000000-0000-4000-8000-000000000001}]}}, expect: deny}
  - {name: refuses to drop the finalizer that empties the Namespace, put: /api/v1/namespaces/guarded/finalize, merge: {spec: {finalizers: []}}, expect: deny}

  # Rendered objects
  - {name: refuses an owner who resets a quota's use, patch: /api/v1/namespaces/guarded/resourcequotas/capsule-guarded-0/status, merge: {status: {hard: {pods: "500"}}}, expect: deny}
  - {name: refuses a forged marker, create: {<<: *configmap, metadata: {name: m, namespace: guarded, labels: {capsule-gitops/managed-by: git}}}, expect: deny}
  - {name: refuses a name that a later NetworkPolicy would need, create: {apiVersion: networking.k8s.io/v1, kind: NetworkPolicy, metadata: {name: capsule-guarded-7, namespace: guarded}, spec: {podSelector: {}}}, expect: deny}
  - {name: admits an own object with the tenant label, create: {apiVersion: networking.k8s.io/v1, kind: NetworkPolicy, metadata: {name: capsule-own, namespace: guarded, labels: {capsule.clastix.io/tenant: guarded}}, spec: {podSelector: {}}}, expect: admit}

  # Bindings
  - {name: an account with no namespace is the tenant's, create: {<<: *binding, subjects: [{kind: ServiceAccount, name: default}]}, expect: admit}
  - {name: refuses the anonymous user, create: {<<: *binding, subjects: [{kind: User, name: "system:anonymous"}]}, expect: deny}
  - {name: lets an owner thin out a binding with foreign accounts, patch: /apis/rbac.authorization.k8s.io/v1/namespaces/guarded/rolebindings/inherited, merge: {subjects: [{kind: ServiceAccount, name: a, namespace: fenced}]}, expect: admit}
  - {name: lets an owner grant a promotion role that they hold, create: {<<: *binding, subjects: [{kind: User, name: sam}]}, expect: admit}
  - {name: lets them grant it also as a member of a group that only has bind, groups: [readers], create: {<<: *binding, subjects: [{kind: User, name: sam}]}, expect: admit}
  - {name: refuses a Role that passes on bind, create: {<<: *role, rules: [{apiGroups: [*rbac], resources: [clusterroles], resourceNames: [widget-editor], verbs: [bind]}]}, expect: deny}
  - {name: refuses a Role that passes on bind through wildcards, as: wes, create: {<<: *role, rules: [*wildcard-bind]}, expect: deny}
  - {name: lets the same caller pass on another right, as: wes, create: {<<: *role, rules: [*make-roles]}, expect: admit}
  - {name: admits an ordinary Role, create: {<<: *role, rules: [{apiGroups: [""], resources: [pods], verbs: [get]}]}, expect: admit}
  - {name: admits a Role with no rules, create: *role, expect: admit}

  # Promoted accounts
  - {name: warns that a bare promotion label grants nothing, patch: /api/v1/namespaces/guarded/serviceaccounts/default, merge: {metadata: {labels: {projectcapsule.dev/promote: "true"}}}, expect: warn}
  - {name: refuses to unlabel an account that is bound, patch: *bound, merge: {metadata: {labels: null}}, expect: deny}
  - {name: refuses to drop the label and the record together, patch: *bound, merge: {metadata: {labels: null, annotations: null}}, expect: deny}
  - {name: refuses to delete an account that is bound, delete: *bound, expect: deny}
  - {name: warns an administrator who deletes it, as: cluster-admin, delete: *bound, expect: warn}
  - {name: refuses to unlabel an account that Git promotes, patch: /api/v1/namespaces/guarded/serviceaccounts/declared, merge: {metadata: {labels: null}}, expect: deny}

  # Cordoning
  - {name: refuses scaling in a cordoned tenant, patch: /apis/apps/v1/namespaces/frozen/deployments/d/scale, merge: {spec: {replicas: 1}}, expect: deny}
  - {name: refuses a label on a cordoned Namespace, patch: /api/v1/namespaces/frozen, merge: {metadata: {labels: {colour: blue}}}, expect: deny}
  - {name: refuses an outside account that the Tenant names, as: "system:serviceaccount:ci:deployer", create: *frozen-configmap, expect: deny}
  - {name: admits an outside account that it does not name, as: "system:serviceaccount:backup:agent", create: *frozen-configmap, expect: admit}
  - {name: admits an administrator, as: cluster-admin, create: *frozen-configmap, expect: admit}

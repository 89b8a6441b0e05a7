# What well-known controllers write in a tenant's namespace or on its Namespace. Each is imitated by its username and a
# cut of its cluster-wide rights. None of these cases was sent to Capsule. Tenant elm is cordoned, and ann has
# cluster-admin in the namespaces of both tenants.
shapes:
  - &cert-manager system:serviceaccount:cert-manager:cert-manager
  - &external-secrets system:serviceaccount:external-secrets:external-secrets
  - &istiod system:serviceaccount:istio-system:istiod
  - &istio-cni system:serviceaccount:istio-system:istio-cni
  - &linkerd system:serviceaccount:linkerd:linkerd-proxy-injector
  - &linkerd-cni system:serviceaccount:linkerd-cni:linkerd-cni
  - &velero system:serviceaccount:velero:velero
  - &keda system:serviceaccount:keda:keda-operator
  - &karpenter system:serviceaccount:kube-system:karpenter
  - &vpa system:serviceaccount:kube-system:vpa-updater
  - &aws system:serviceaccount:kube-system:aws-load-balancer-controller
  - &olm system:serviceaccount:olm:olm-operator-serviceaccount
  - &rancher system:serviceaccount:cattle-system:cattle
  - &kyverno system:serviceaccount:kyverno:kyverno-background-controller
  - &replicasets system:serviceaccount:kube-system:replicaset-controller
  - &refused-to-ann {as: ann, expect: deny}

  - &rbac rbac.authorization.k8s.io
  - &role {apiVersion: rbac.authorization.k8s.io/v1, kind: ClusterRole}
  - &grant {apiVersion: rbac.authorization.k8s.io/v1, kind: ClusterRoleBinding}
  - &ref {apiGroup: *rbac, kind: ClusterRole}
  - &write [create, update, patch, delete]
  - &events {apiGroups: [''], resources: [events], verbs: [create, patch]}

  - &oak /api/v1/namespaces/oak-a
  - &policy /apis/networking.k8s.io/v1/namespaces/oak-a/networkpolicies/capsule-oak-0
  - &deployer /api/v1/namespaces/oak-a/serviceaccounts/deployer
  - &cordoned-pod /api/v1/namespaces/elm-a/pods/web
  - &marker {capsule-gitops/managed-by: git}
  - &app {name: app, image: registry.example.com/app:1}
  - &pod {apiVersion: v1, kind: Pod, metadata: {name: new, namespace: oak-a}}
  - &service {apiVersion: v1, kind: Service, spec: {type: LoadBalancer, ports: [{port: 80}]}}
  - &secret {apiVersion: v1, kind: Secret, metadata: {name: new, namespace: elm-a}}
  - &network-policy {apiVersion: networking.k8s.io/v1, kind: NetworkPolicy, spec: {podSelector: {}}}
  - &event
    apiVersion: v1
    kind: Event
    metadata: {name: web.1, namespace: elm-a}
    involvedObject: {apiVersion: v1, kind: Pod, name: web, namespace: elm-a}
    type: Normal
  - &outside-binding
    apiVersion: rbac.authorization.k8s.io/v1
    kind: RoleBinding
    metadata: {name: operator, namespace: oak-a}
    roleRef: {<<: *ref, name: config-reader}
    subjects: [{kind: ServiceAccount, name: operator, namespace: operators}]

given:
  - {<<: *role, metadata: {name: config-reader}, rules: [{apiGroups: [''], resources: [configmaps], verbs: [get]}]}
  - <<: *role
    metadata: {name: cert-manager}
    rules:
      - {apiGroups: [''], resources: [secrets], verbs: *write}
      - {apiGroups: [''], resources: [pods, services], verbs: [create, delete]}
  - <<: *role
    metadata: {name: external-secrets}
    rules:
      - {apiGroups: [''], resources: [secrets], verbs: *write}
      - {apiGroups: [''], resources: [namespaces], verbs: [update, patch]}
  - <<: *role
    metadata: {name: istiod}
    rules:
      - {apiGroups: [''], resources: [configmaps], verbs: [create, update]}
      - {apiGroups: [''], resources: [services, serviceaccounts], verbs: *write}
  - {<<: *role, metadata: {name: istio-cni}, rules: [{apiGroups: [''], resources: [pods/status], verbs: [update, patch]}]}
  - {<<: *role, metadata: {name: linkerd}, rules: [*events]}
  - {<<: *role, metadata: {name: linkerd-cni}, rules: [{apiGroups: [''], resources: [pods], verbs: [delete]}]}
  - <<: *role
    metadata: {name: keda}
    rules:
      - {apiGroups: ['*'], resources: ['*/scale'], verbs: [update, patch]}
      - {apiGroups: [autoscaling], resources: [horizontalpodautoscalers], verbs: *write}
      - {apiGroups: [batch], resources: [jobs], verbs: *write}
  - {<<: *role, metadata: {name: karpenter}, rules: [*events, {apiGroups: [''], resources: [pods], verbs: [delete]}]}
  - {<<: *role, metadata: {name: vpa}, rules: [{apiGroups: [''], resources: [pods, pods/resize], verbs: [patch]}]}
  - {<<: *role, metadata: {name: aws}, rules: [{apiGroups: [''], resources: [services, services/status, pods/status], verbs: [update, patch]}]}
  - {<<: *role, metadata: {name: olm}, rules: [{apiGroups: ['*'], resources: ['*'], verbs: [get, list, watch, create, update, patch, delete, escalate, bind]}]}
  - <<: *role
    metadata: {name: kyverno}
    rules:
      - {apiGroups: [''], resources: [configmaps], verbs: [get]}
      - {apiGroups: [''], resources: [resourcequotas, limitranges], verbs: *write}
      - {apiGroups: [networking.k8s.io], resources: [networkpolicies], verbs: *write}
      - {apiGroups: [*rbac], resources: [rolebindings], verbs: *write}
  - {<<: *grant, metadata: {name: cert-manager}, roleRef: {<<: *ref, name: cert-manager}, subjects: [{kind: User, name: *cert-manager}]}
  - {<<: *grant, metadata: {name: external-secrets}, roleRef: {<<: *ref, name: external-secrets}, subjects: [{kind: User, name: *external-secrets}]}
  - {<<: *grant, metadata: {name: istiod}, roleRef: {<<: *ref, name: istiod}, subjects: [{kind: User, name: *istiod}]}
  - {<<: *grant, metadata: {name: istio-cni}, roleRef: {<<: *ref, name: istio-cni}, subjects: [{kind: User, name: *istio-cni}]}
  - {<<: *grant, metadata: {name: linkerd}, roleRef: {<<: *ref, name: linkerd}, subjects: [{kind: User, name: *linkerd}]}
  - {<<: *grant, metadata: {name: linkerd-cni}, roleRef: {<<: *ref, name: linkerd-cni}, subjects: [{kind: User, name: *linkerd-cni}]}
  - {<<: *grant, metadata: {name: keda}, roleRef: {<<: *ref, name: keda}, subjects: [{kind: User, name: *keda}]}
  - {<<: *grant, metadata: {name: karpenter}, roleRef: {<<: *ref, name: karpenter}, subjects: [{kind: User, name: *karpenter}]}
  - {<<: *grant, metadata: {name: vpa}, roleRef: {<<: *ref, name: vpa}, subjects: [{kind: User, name: *vpa}]}
  - {<<: *grant, metadata: {name: aws}, roleRef: {<<: *ref, name: aws}, subjects: [{kind: User, name: *aws}]}
  - {<<: *grant, metadata: {name: olm}, roleRef: {<<: *ref, name: olm}, subjects: [{kind: User, name: *olm}]}
  - {<<: *grant, metadata: {name: kyverno}, roleRef: {<<: *ref, name: kyverno}, subjects: [{kind: User, name: *kyverno}]}
  - {<<: *grant, metadata: {name: velero}, roleRef: {<<: *ref, name: cluster-admin}, subjects: [{kind: User, name: *velero}]}
  - {<<: *grant, metadata: {name: rancher}, roleRef: {<<: *ref, name: cluster-admin}, subjects: [{kind: User, name: *rancher}]}

  - {<<: *secret, metadata: {name: copied, namespace: oak-a, labels: *marker}}
  - {<<: *service, metadata: {name: web, namespace: oak-a}}
  - {<<: *service, metadata: {name: web, namespace: elm-a}}
  - <<: *pod
    metadata: {name: web, namespace: elm-a}
    spec: {automountServiceAccountToken: false, containers: [{<<: *app, resources: {requests: {cpu: 100m}}}]}
  - apiVersion: apps/v1
    kind: Deployment
    metadata: {name: worker, namespace: elm-a}
    spec: {replicas: 0, selector: {matchLabels: {app: worker}}, template: {metadata: {labels: {app: worker}}, spec: {containers: [*app]}}}

cases:
  # cert-manager, which is exempt. cert-manager/cert-manager: deploy/charts/cert-manager/templates/rbac.yaml,
  # pkg/issuer/acme/http/pod.go and service.go
  - name: lets exempt cert-manager start a solver from a registry that is not listed
    as: *cert-manager
    create: &solver {<<: *pod, spec: {containers: [{name: acmesolver, image: quay.io/jetstack/cert-manager-acmesolver:v1.18.0}]}}
    expect: admit
  - {name: refuses the solver's image to an owner, create: *solver, <<: *refused-to-ann}
  - name: lets exempt cert-manager make the solver's NodePort Service, with a forbidden label
    as: *cert-manager
    create: &solver-service
      <<: *service
      metadata: {name: cm-acme-http-solver-a, namespace: oak-a, labels: {acme.cert-manager.io/http01-solver: 'true'}}
      spec: {type: NodePort, ports: [{port: 8089}]}
    expect: admit
  - {name: refuses the solver's Service to an owner, create: *solver-service, <<: *refused-to-ann}
  - {name: lets cert-manager store a certificate in a cordoned tenant, as: *cert-manager, create: *secret, expect: admit}

  # External Secrets. external-secrets/external-secrets: deploy/charts/external-secrets/templates/rbac.yaml,
  # pkg/controllers/externalsecret/externalsecret_controller_template.go,
  # pkg/controllers/clusterexternalsecret/clusterexternalsecret_controller.go
  - {name: lets External Secrets write a Secret in a cordoned tenant, as: *external-secrets, create: *secret, expect: admit}
  - {name: refuses an owner's Secret in a cordoned tenant, create: *secret, <<: *refused-to-ann}
  - {name: lets External Secrets copy our label to a Secret, as: *external-secrets, create: {<<: *secret, metadata: {name: new, namespace: oak-a, labels: *marker}}, expect: admit}
  - {name: lets an owner delete a Secret that only has our label, as: ann, delete: /api/v1/namespaces/oak-a/secrets/copied, expect: admit}
  - {name: lets External Secrets put its finalizer on the Namespace, as: *external-secrets, patch: *oak, merge: {metadata: {finalizers: [externalsecrets.external-secrets.io/ces-pull]}}, expect: admit}
  - {name: refuses External Secrets a Namespace label that a selector reads, as: *external-secrets, patch: *oak, merge: {metadata: {labels: {zone: edge}}}, expect: deny}

  # Istio. istio/istio: manifests/charts/istio-control/istio-discovery/templates/clusterrole.yaml,
  # manifests/charts/istio-cni/templates/clusterrole.yaml, pilot/pkg/serviceregistry/kube/controller/namespacecontroller.go,
  # cni/pkg/util/podutil.go. An injected container is part of the request of whoever creates the Pod.
  - name: lets istiod publish its root certificate in a cordoned tenant
    as: *istiod
    create: &root-certificate {apiVersion: v1, kind: ConfigMap, metadata: {name: istio-ca-root-cert, namespace: elm-a, labels: {istio.io/config: 'true'}}}
    expect: admit
  - {name: refuses that ConfigMap to an owner, create: *root-certificate, <<: *refused-to-ann}
  - {name: lets Istio's node agent annotate a cordoned Pod through status, as: *istio-cni, patch: /api/v1/namespaces/elm-a/pods/web/status, merge: {metadata: {annotations: {ambient.istio.io/redirection: enabled}}}, expect: admit}
  - {name: refuses Istio's sidecar while its registry is not listed, as: *replicasets, create: {<<: *pod, spec: {containers: [*app, {name: istio-proxy, image: registry.istio.io/release/proxyv2:1.30.0}]}}, expect: deny}
  - {name: lets istiod label a promoted account for a gateway, as: *istiod, patch: *deployer, merge: {metadata: {labels: {gateway.networking.k8s.io/gateway-name: web}}}, expect: admit}
  - {name: refuses istiod the end of a promotion, as: *istiod, patch: *deployer, merge: {metadata: {labels: {projectcapsule.dev/promote: null}}}, expect: deny}

  # Linkerd. linkerd/linkerd2: charts/linkerd-control-plane/templates/proxy-injector-rbac.yaml and values.yaml,
  # controller/proxy-injector/webhook.go, charts/linkerd2-cni/templates/cni-plugin.yaml
  - {name: admits Linkerd's sidecar since its registry is listed, as: *replicasets, create: {<<: *pod, spec: {containers: [*app, {name: linkerd-proxy, image: cr.l5d.io/linkerd/proxy:edge-25.1.1}]}}, expect: admit}
  - name: refuses a proxy image that an owner's annotation took from elsewhere
    as: *replicasets
    create:
      <<: *pod
      metadata: {name: new, namespace: oak-a, annotations: {config.linkerd.io/proxy-image: other.example.com/proxy}}
      spec: {containers: [*app, {name: linkerd-proxy, image: other.example.com/proxy:edge-25.1.1}]}
    expect: deny
  - {name: lets Linkerd's injector record an Event in a cordoned tenant, as: *linkerd, create: {<<: *event, reason: Injected}, expect: admit}
  - {name: lets Linkerd's repair controller delete a cordoned Pod, as: *linkerd-cni, delete: *cordoned-pod, expect: admit}

  # Velero, which has cluster-admin and so is an administrator. vmware-tanzu/velero: pkg/install/resources.go,
  # pkg/restore/restore.go, pkg/restore/actions/pod_volume_restore_action.go
  - name: lets Velero restore a rendered object
    as: *velero
    create: &restored {<<: *network-policy, metadata: {name: capsule-oak-1, namespace: oak-a, labels: {<<: *marker, velero.io/restore-name: monday}}}
    expect: admit
  - {name: refuses an owner who restores a rendered object, create: *restored, <<: *refused-to-ann}
  - {name: lets Velero merge pull secrets into a promoted account, as: *velero, patch: *deployer, merge: &pull-secrets {imagePullSecrets: [{name: pull}]}, expect: admit}
  - {name: refuses an owner's change to an account that Git promotes, patch: *deployer, merge: *pull-secrets, <<: *refused-to-ann}
  - {name: refuses Velero's restore helper while it is neither listed nor exempt, as: *velero, create: {<<: *pod, spec: {initContainers: [{name: restore-wait, image: velero/velero:v1.16.0}], containers: [*app]}}, expect: deny}

  # KEDA. kedacore/keda: config/rbac/role.yaml, controllers/keda/hpa.go, pkg/scaling/executor/scale_scaledobjects.go
  # and scale_jobs.go
  - {name: lets KEDA scale from zero in a cordoned tenant, as: *keda, patch: &scale /apis/apps/v1/namespaces/elm-a/deployments/worker/scale, merge: &one {spec: {replicas: 1}}, expect: admit}
  - {name: refuses an owner who scales in a cordoned tenant, patch: *scale, merge: *one, <<: *refused-to-ann}
  - name: lets KEDA copy our label to its autoscaler
    as: *keda
    create:
      apiVersion: autoscaling/v2
      kind: HorizontalPodAutoscaler
      metadata: {name: keda-hpa-worker, namespace: oak-a, labels: *marker}
      spec: {scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: worker}, maxReplicas: 3}
    expect: admit
  - name: warns KEDA of a Job whose Pods would be refused
    as: *keda
    create:
      apiVersion: batch/v1
      kind: Job
      metadata: {name: queue-a, namespace: oak-a}
      spec: {template: {spec: {restartPolicy: Never, containers: [{name: app, image: other.example.com/app:1}]}}}
    expect: warn

  # Karpenter. aws/karpenter-provider-aws: charts/karpenter/templates/clusterrole-core.yaml. kubernetes-sigs/karpenter:
  # pkg/controllers/node/termination/terminator/eviction.go, pkg/controllers/provisioning/scheduling/events.go
  - {name: lets Karpenter delete a cordoned Pod when its node's time is up, as: *karpenter, delete: *cordoned-pod, expect: admit}
  - {name: refuses an owner who deletes a cordoned Pod, delete: *cordoned-pod, <<: *refused-to-ann}
  - {name: lets Karpenter record an Event in a cordoned tenant, as: *karpenter, create: {<<: *event, reason: Nominated}, expect: admit}

  # The Vertical Pod Autoscaler. kubernetes/autoscaler, in vertical-pod-autoscaler/: deploy/vpa-rbac.yaml,
  # pkg/updater/restriction/pods_inplace_restriction.go
  - {name: lets the VPA resize a cordoned Pod, as: *vpa, patch: &resize /api/v1/namespaces/elm-a/pods/web/resize, merge: &larger {spec: {containers: [{<<: *app, resources: {requests: {cpu: 200m}}}]}}, expect: admit}
  - {name: refuses an owner who resizes a cordoned Pod, patch: *resize, merge: *larger, <<: *refused-to-ann}
  - {name: lets the VPA annotate the Pod that it resized, as: *vpa, patch: *cordoned-pod, merge: &resized {metadata: {annotations: {vpaInPlaceUpdated: 'true'}}}, expect: admit}
  - {name: refuses an owner who annotates a cordoned Pod, patch: *cordoned-pod, merge: *resized, <<: *refused-to-ann}

  # The AWS load balancer controller. kubernetes-sigs/aws-load-balancer-controller: config/rbac/role.yaml,
  # controllers/service/service_controller.go, pkg/shared_constants/finalizers.go
  - {name: lets the AWS controller put its finalizer on a cordoned Service, as: *aws, patch: /api/v1/namespaces/elm-a/services/web, merge: {metadata: {finalizers: [service.k8s.aws/resources]}}, expect: admit}
  - {name: lets the AWS controller publish a cordoned Service's address, as: *aws, patch: &address /api/v1/namespaces/elm-a/services/web/status, merge: &hostname {status: {loadBalancer: {ingress: [{hostname: lb.example.com}]}}}, expect: admit}
  - {name: refuses an owner who writes a cordoned Service's address, patch: *address, merge: *hostname, <<: *refused-to-ann}
  # This controller only reads such annotations. It stands here for those that write them back.
  - {name: lets a load balancer controller set a forbidden annotation through status, as: *aws, patch: &service-status /api/v1/namespaces/oak-a/services/web/status, merge: &public {metadata: {annotations: {service.beta.kubernetes.io/aws-load-balancer-scheme: internet-facing}}}, expect: admit}
  - {name: refuses an owner's forbidden annotation through status, patch: *service-status, merge: *public, <<: *refused-to-ann}

  # OLM, whose wildcard role makes it an administrator. operator-framework/operator-lifecycle-manager:
  # deploy/chart/templates, pkg/controller/operators/olm/operator.go and operatorgroup.go
  - {name: lets OLM put an OperatorGroup's forbidden label on the Namespace, as: *olm, patch: *oak, merge: &group {metadata: {labels: {olm.operatorgroup.uid/00000000-0000-4000-8000-000000000001: ''}}}, expect: admit}
  - {name: refuses an OperatorGroup's label to an owner, patch: *oak, merge: *group, <<: *refused-to-ann}
  - {name: lets OLM bind an operator's account from outside, as: *olm, create: *outside-binding, expect: admit}
  - {name: refuses an owner who binds an operator's account, create: *outside-binding, <<: *refused-to-ann}

  # Rancher, whose agent may do everything and so is an administrator. rancher/rancher: pkg/systemtemplate/template.go,
  # pkg/controllers/managementuser/rbac/namespace_handler.go, pkg/controllers/managementagent/nslabels/labels.go and
  # endpoints/service_endpoints.go
  - name: lets Rancher put forbidden annotations and its finalizer on the Namespace
    as: *rancher
    patch: *oak
    merge: {metadata: {annotations: {lifecycle.cattle.io/create.namespace-auth: 'true'}, finalizers: [controller.cattle.io/namespace-auth]}}
    expect: admit
  - {name: lets Rancher put the Namespace in a project, as: *rancher, patch: *oak, merge: &project {metadata: {labels: {field.cattle.io/projectId: p-a}, annotations: {field.cattle.io/projectId: 'c-a:p-a'}}}, expect: admit}
  - {name: refuses an owner who chooses the project, patch: *oak, merge: *project, <<: *refused-to-ann}
  - {name: refuses Rancher a forbidden Service annotation since it is not exempt, as: *rancher, patch: /api/v1/namespaces/oak-a/services/web, merge: {metadata: {annotations: {field.cattle.io/publicEndpoints: '[]'}}}, expect: deny}

  # Kyverno's generate rules. It is exempt here, to show that the guards still hold. kyverno/kyverno:
  # charts/kyverno/templates/background-controller/clusterrole.yaml, pkg/background/common/labels.go;
  # https://kyverno.io/docs/policy-types/cluster-policy/generate
  - {name: lets Kyverno generate a binding for an outside account, as: *kyverno, create: *outside-binding, expect: admit}
  - {name: lets Kyverno label a rendered object as the source of a clone, as: *kyverno, patch: *policy, merge: &source {metadata: {labels: {generate.kyverno.io/clone-source: ''}}}, expect: admit}
  - {name: refuses that label on a rendered object to an owner, patch: *policy, merge: *source, <<: *refused-to-ann}
  - {name: refuses Kyverno a clone of a rendered network policy that keeps our label, as: *kyverno, create: {<<: *network-policy, metadata: {name: clone, namespace: oak-a, labels: *marker}}, expect: deny}
  - {name: refuses exempt Kyverno a change to what a rendered quota says, as: *kyverno, patch: /api/v1/namespaces/oak-a/resourcequotas/capsule-oak-0, merge: {spec: {hard: {pods: '100'}}}, expect: deny}
  - {name: refuses exempt Kyverno the deletion of a rendered limit range, as: *kyverno, delete: /api/v1/namespaces/oak-a/limitranges/capsule-oak-0, expect: deny}

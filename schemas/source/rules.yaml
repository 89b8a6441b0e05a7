# The entries of a Tenant's `spec.rules`.

Match:
  properties: &match
    exact: {items: {type: string}, minItems: 1, description: Values that match as written.}
    exp:
      type: string
      minLength: 1
      description: An RE2 pattern. With no anchor it must match the whole value to admit, and matches anywhere to refuse or audit.
    negate: {type: boolean, default: false, description: Match the values that exact and exp do not.}

RegistryMatch:
  properties:
    <<: *match
    policy:
      description: The pull policies that an image allowed by this entry may have. By default any.
      items: {$ref: PullPolicy}

MetadataKeyRule:
  properties:
    required: {type: boolean, default: false, description: 'Under allow, the key must be present.'}
    values: {items: {$ref: Match}, description: The values that the action applies to.}
    default: {type: string, description: The value for an object that lacks the key.}
    managed: {type: string, description: The value that the key is always set to.}

MetadataRule:
  required: [kinds]
  properties:
    apiGroups: {$ref: StringList, description: 'Groups or group/version pairs, with * as a wildcard. By default the core group.'}
    kinds:
      description: Kinds, with * as a wildcard. Namespace counts only when it is spelled out.
      minItems: 1
      items: {type: string, minLength: 1}
    labels:
      description: Rules by label key. A key may be a pattern, which must match the whole key.
      additionalProperties: {$ref: MetadataKeyRule}
    annotations:
      description: Rules by annotation key. A key may be a pattern, which must match the whole key.
      additionalProperties: {$ref: MetadataKeyRule}

WorkloadRules:
  properties:
    targets:
      description: The parts of a Pod that the rule looks at. By default all.
      items: {enum: [pod, pod/initcontainers, pod/ephemeralcontainers, pod/containers, pod/volumes]}
    registries: {items: {$ref: RegistryMatch}, description: 'Image references, with their path and tag.'}
    qosClasses: {items: {enum: [Guaranteed, Burstable, BestEffort]}, description: Quality-of-service classes.}
    schedulers: {items: {$ref: Match}, description: Scheduler names.}
    resources:
      description: What to do with requests and limits, by resource name.
      properties:
        requests:
          additionalProperties:
            required: [policy]
            properties:
              policy: {enum: [Preserve, Default, Remove]}
              value: {$ref: Quantity, description: The request that Default fills in.}
        limits:
          additionalProperties:
            required: [policy]
            properties:
              policy: {enum: [Preserve, Default, Remove, MatchRequest, Ratio]}
              value: {$ref: Quantity, description: 'The limit that Default fills in, or the multiple of the request for Ratio.'}

ServiceRules:
  properties:
    types: {items: {enum: [ClusterIP, NodePort, LoadBalancer, ExternalName]}, description: Service types.}
    loadBalancers:
      properties:
        cidrs: {$ref: StringList, description: Ranges for loadBalancerIP and loadBalancerSourceRanges.}
    externalNames:
      properties:
        hostnames: {items: {$ref: Match}, description: The names that an ExternalName Service points to.}
    nodePorts:
      properties:
        ports:
          description: Ranges of node ports, both ends included.
          items:
            required: [from, to]
            properties:
              from: {type: integer, minimum: 1, maximum: 65535}
              to: {type: integer, minimum: 1, maximum: 65535}

EnforceSpec:
  properties:
    action:
      enum: [allow, deny, audit]
      default: deny
      description: What a match does; deny by default. The last allow or deny that matches decides, and audit only warns.
    workloads: {$ref: WorkloadRules, description: Rules for Pods.}
    services: {$ref: ServiceRules, description: Rules for Services.}
    ingress:
      description: Rules for the hostnames of Ingresses, Routes and Gateway API objects. Both fields are needed.
      properties:
        types:
          minItems: 1
          items: {enum: [Ingress, Route, ListenerSet, HTTPRoute, Gateway, TLSRoute, GRPCRoute]}
        hostnames: {items: {$ref: Match}, minItems: 1}
    metadata: {items: {$ref: MetadataRule}, description: Rules for the labels and annotations of any kind.}

RuleSpec:
  properties:
    namespaceSelector: {$ref: Selector, description: The namespaces of the tenant that the rule is for. By default all.}
    audience:
      description: The callers that enforce is for. By default everyone.
      items:
        required: [kind, name]
        properties:
          kind: {enum: [User, Group, ServiceAccount, Custom]}
          name:
            type: string
            description: 'A username or group. For Custom: Administrator, TenantOwner, CapsuleUser or Controller.'
    enforce: {$ref: EnforceSpec, description: 'What is allowed, denied or audited.'}
    permissions:
      description: Roles to grant in the selected namespaces.
      properties:
        bindings: {items: {$ref: RoleBindingSpec}, description: RoleBindings to make.}
        promotions:
          description: Roles for the ServiceAccounts that an owner labels projectcapsule.dev/promote=true.
          items:
            properties:
              clusterRoles: {$ref: StringList, description: The ClusterRoles to bind.}
              selector: {$ref: Selector, description: Labels that the account must also have.}
    quota: {items: {$ref: NamedQuotaSpec}, description: Budgets that the selected namespaces share.}

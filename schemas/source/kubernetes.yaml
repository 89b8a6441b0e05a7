# The parts of Kubernetes objects that a Tenant holds for its namespaces.

QuotaScope:
  enum: [Terminating, NotTerminating, BestEffort, NotBestEffort, PriorityClass, CrossNamespacePodAffinity, VolumeAttributesClass]

QuotaSpec:
  properties: &quota
    hard: {$ref: ResourceList, description: 'The most that may be used of each resource, such as limits.cpu or pods.'}
    scopes:
      description: Count only the objects that are in all these scopes.
      items: {$ref: QuotaScope}
    scopeSelector:
      description: Count only the objects that meet all these conditions.
      properties:
        matchExpressions:
          items:
            required: [scopeName, operator]
            properties:
              scopeName: {$ref: QuotaScope}
              operator: {enum: [In, NotIn, Exists, DoesNotExist]}
              values: {$ref: StringList}

NamedQuotaSpec:
  required: [name]
  properties:
    name: {type: string, minLength: 1, maxLength: 63, description: A DNS label that no other quota of the tenant has.}
    <<: *quota

LimitRangeItem:
  required: [type]
  properties:
    type: {enum: [Container, Pod, PersistentVolumeClaim]}
    min: {$ref: ResourceList, description: The least that one may ask for.}
    max: {$ref: ResourceList, description: The most that one may ask for.}
    default: {$ref: ResourceList, description: The limits of a container that states none.}
    defaultRequest: {$ref: ResourceList, description: The requests of a container that states none.}
    maxLimitRequestRatio: {$ref: ResourceList, description: How many times its request a limit may be.}

LimitRangeSpec:
  required: [limits]
  properties:
    limits:
      items: {$ref: LimitRangeItem}

NetworkPeer:
  properties:
    podSelector: {$ref: Selector, description: 'Pods, in the same namespace unless namespaceSelector is given.'}
    namespaceSelector: {$ref: Selector, description: Namespaces.}
    ipBlock:
      description: An address range. It stands alone in its entry.
      required: [cidr]
      properties:
        cidr: {type: string}
        except: {$ref: StringList, description: Smaller ranges to leave out.}

NetworkPort:
  properties:
    protocol: {enum: [TCP, UDP, SCTP], default: TCP}
    port: {type: [string, integer], description: 'A number, or the name of a port of the Pod.'}
    endPort: {type: integer, minimum: 1, maximum: 65535, description: The last port of a range that starts at port.}

NetworkPolicySpec:
  properties:
    podSelector: {$ref: Selector, description: The Pods that the policy is for. Empty means all.}
    policyTypes:
      description: The directions in which traffic that is not listed is dropped.
      items: {enum: [Ingress, Egress]}
    ingress:
      description: Traffic that may come in.
      items:
        properties:
          from: {items: {$ref: NetworkPeer}}
          ports: {items: {$ref: NetworkPort}}
    egress:
      description: Traffic that may go out.
      items:
        properties:
          to: {items: {$ref: NetworkPeer}}
          ports: {items: {$ref: NetworkPort}}

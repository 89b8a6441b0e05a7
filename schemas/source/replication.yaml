# GlobalTenantResource and TenantResource. Their copies are rendered, so neither has a CRD.

ResourceReference:
  required: [apiVersion, kind]
  properties: &reference
    apiVersion: {type: string, minLength: 1}
    kind: {type: string, minLength: 1}
    name: {type: string, description: 'One object. Without it, all that the selector matches.'}
    namespace: {type: string, description: Where to look.}
    selector: {$ref: Selector, description: The labels of the objects. It is not read beside a name.}
    optional: {type: boolean, description: A reference that matches nothing in Git is an error either way.}

ContextReference:
  required: [apiVersion, kind]
  properties:
    <<: *reference
    index: {type: string, description: 'The key under which generators find the list. By default its position, such as "0".'}

TemplateGenerator:
  properties:
    template: {type: string, description: A Go template that gives any number of YAML documents.}
    missingKey: {enum: [zero, error, invalid], default: zero, description: What reading a key that is not there does.}

CopyPolicy:
  properties:
    creation: {enum: [Owner, Merge], default: Owner, description: 'Merge, which writes into the objects of others, is refused.'}
    protect: {type: boolean, default: true, description: Whether only administrators may change the copies.}
    force: {type: boolean, description: It has no effect.}
    deletion:
      enum: [Remove, Orphan]
      description: Whether a copy that is no longer rendered is pruned. By default all are, except claims and custom kinds.
    condition: {type: string, description: It is refused.}

ResourceBlock:
  properties:
    namespaceSelector: {$ref: Selector, description: 'The namespaces of the tenant that get the copies. Without it, all.'}
    rawItems:
      description: 'Whole objects, in which {{tenant.name}} and {{namespace}} are replaced.'
      items: {type: object}
    namespacedItems:
      description: Objects of the repository to copy.
      items: {$ref: ResourceReference}
    generators:
      items: {$ref: TemplateGenerator}
    context:
      properties:
        resources:
          description: Objects of the repository that the generators can read.
          items: {$ref: ContextReference}
    additionalMetadata: {$ref: AddedMetadata, description: Labels and annotations for every copy of this block.}
    policy: {$ref: CopyPolicy}

TenantResourceSpec:
  required: [resources]
  properties: &replication
    resources:
      items: {$ref: ResourceBlock}
    pruningOnDelete:
      type: boolean
      description: Whether a copy that is no longer rendered is pruned. By default all are, except claims and custom kinds.
    dependsOn:
      description: Others of this kind, which must be in the repository.
      items:
        required: [name]
        properties:
          name: {type: string}
    settings:
      properties:
        adopt: {type: boolean, description: It is refused.}
        force: {type: boolean, description: It has no effect.}
    cordoned: {type: boolean, description: It is refused.}
    serviceAccount:
      description: It has no effect.
      properties:
        name: {type: string}
        namespace: {type: string}
    resyncPeriod: {type: string, description: It has no effect.}
    triggers: {items: {type: object}, description: They have no effect.}
    triggerMinInterval: {type: string, description: It has no effect.}
    healthChecks: {type: object, description: They have no effect.}

GlobalTenantResourceSpec:
  required: [resources]
  properties:
    tenantSelector: {$ref: Selector, description: 'The Tenants that get copies, by their labels. Without it, all.'}
    scope:
      enum: [Namespace, Tenant, None]
      default: Namespace
      description: Whether a block runs for each namespace, for each Tenant, or once.
    <<: *replication

# A schema whose name ends in Body is for the fields of a copy of that kind, apart from its header.

ResourceQuotaBody:
  required: [spec]
  properties:
    spec: {$ref: QuotaSpec}

LimitRangeBody:
  required: [spec]
  properties:
    spec: {$ref: LimitRangeSpec}

NetworkPolicyBody:
  required: [spec]
  properties:
    spec: {$ref: NetworkPolicySpec}

BindingBody:
  required: [roleRef]
  properties:
    roleRef:
      required: [kind, name]
      properties:
        apiGroup: {enum: [rbac.authorization.k8s.io, '']}
        kind: {enum: [ClusterRole, Role]}
        name: {type: string, minLength: 1}
    subjects:
      items:
        required: [kind, name]
        properties:
          apiGroup: {enum: [rbac.authorization.k8s.io, '']}
          kind: {$ref: IdentityKind}
          name: {type: string, minLength: 1}
          namespace: {type: string}

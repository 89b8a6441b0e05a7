# Whole documents, one for each kind and version that is read.

TenantV1beta2:
  description: A team, its namespaces and what it may do in them.
  required: [apiVersion, kind, metadata]
  properties:
    apiVersion: {enum: [capsule.clastix.io/v1beta2]}
    kind: {enum: [Tenant]}
    metadata: {$ref: Metadata}
    spec: {$ref: TenantSpec}

TenantV1beta1:
  required: [apiVersion, kind, metadata, spec]
  properties:
    apiVersion: {enum: [capsule.clastix.io/v1beta1]}
    kind: {enum: [Tenant]}
    metadata: {$ref: Metadata}
    spec: {$ref: TenantSpecV1beta1}

TenantV1alpha1:
  required: [apiVersion, kind, metadata, spec]
  properties:
    apiVersion: {enum: [capsule.clastix.io/v1alpha1]}
    kind: {enum: [Tenant]}
    metadata: {$ref: Metadata}
    spec: {$ref: TenantSpecV1alpha1}

TenantOwnerV1beta2:
  description: An identity that owns every tenant that selects it.
  required: [apiVersion, kind, metadata, spec]
  properties:
    apiVersion: {enum: [capsule.clastix.io/v1beta2]}
    kind: {enum: [TenantOwner]}
    metadata: {$ref: Metadata}
    spec: {$ref: TenantOwnerSpec}

CapsuleConfigurationV1beta2:
  description: What holds for all tenants.
  required: [apiVersion, kind, metadata]
  properties:
    apiVersion: {enum: [capsule.clastix.io/v1beta2]}
    kind: {enum: [CapsuleConfiguration]}
    metadata: {$ref: Metadata}
    spec: {$ref: CapsuleConfigurationSpec}

CapsuleConfigurationV1alpha1:
  required: [apiVersion, kind, metadata]
  properties:
    apiVersion: {enum: [capsule.clastix.io/v1alpha1]}
    kind: {enum: [CapsuleConfiguration]}
    metadata: {$ref: Metadata}
    spec: {$ref: CapsuleConfigurationSpecV1alpha1}

GlobalTenantResourceV1beta2:
  description: Objects that are rendered for each tenant or namespace that it selects.
  required: [apiVersion, kind, metadata, spec]
  properties:
    apiVersion: {enum: [capsule.clastix.io/v1beta2]}
    kind: {enum: [GlobalTenantResource]}
    metadata: {$ref: Metadata}
    spec: {$ref: GlobalTenantResourceSpec}

TenantResourceV1beta2:
  description: Objects that are rendered for the namespaces of the tenant in whose namespace it stands.
  required: [apiVersion, kind, metadata, spec]
  properties:
    apiVersion: {enum: [capsule.clastix.io/v1beta2]}
    kind: {enum: [TenantResource]}
    metadata:
      required: [name, namespace]
      properties:
        name: {type: string}
        namespace: {type: string, description: A namespace that Git declares for the tenant.}
        labels: {$ref: StringMap}
        annotations: {$ref: StringMap}
    spec: {$ref: TenantResourceSpec}

SettingsV1:
  description: How capsule-gitops renders this repository. It is never sent to a cluster.
  required: [apiVersion, kind]
  properties:
    apiVersion: {enum: [capsule-gitops/v1]}
    kind: {enum: [Settings]}
    metadata:
      description: Optional. Kustomize needs a name.
      properties:
        name: {type: string}
        labels: {$ref: StringMap}
        annotations: {$ref: StringMap}
    spec: {$ref: SettingsSpec}

NamespaceV1:
  required: [apiVersion, kind, metadata]
  properties:
    apiVersion: {enum: [v1]}
    kind: {enum: [Namespace]}
    metadata:
      required: [name]
      properties:
        name: {type: string}
        labels: {$ref: StringMap, description: The label capsule.clastix.io/tenant gives the namespace to a tenant.}
        annotations: {$ref: StringMap}
        finalizers: {$ref: StringList}
    spec:
      properties:
        finalizers: {$ref: StringList}

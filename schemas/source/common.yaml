# Named JSON Schemas. `npm run generate` makes the CRDs, the editor schemas, the types and the validators
# from this folder. `$ref: Name` refers to a name in any file here. A schema with `properties` is an object
# that takes no other field, one with `items` is a list, and one with `enum` is a string.

StringList:
  items: {type: string}

StringMap:
  additionalProperties: {type: string}

Quantity:
  type: [string, number]

ResourceList:
  additionalProperties: {$ref: Quantity}

Metadata:
  required: [name]
  properties:
    name: {type: string, description: 'The name, unique among objects of this kind.'}
    labels: {$ref: StringMap}
    annotations: {$ref: StringMap}

SelectorRequirement:
  required: [key, operator]
  properties:
    key: {type: string, description: The label to look at.}
    operator: {enum: [In, NotIn, Exists, DoesNotExist]}
    values: {$ref: StringList, description: The values for In and NotIn.}

Selector:
  properties:
    matchLabels: {$ref: StringMap, description: Labels that must all be present with these values.}
    matchExpressions:
      description: Conditions on labels that must all hold.
      items: {$ref: SelectorRequirement}

IdentityKind:
  enum: [User, Group, ServiceAccount]

IdentityName:
  type: string
  description: 'The name as the API server sees it. For a ServiceAccount, system:serviceaccount:<namespace>:<name>.'

IdentitySpec:
  required: [kind, name]
  properties:
    kind: {$ref: IdentityKind}
    name: {$ref: IdentityName}

OwnerRoles:
  description: The ClusterRoles bound in each namespace of the tenant. By default admin and capsule-namespace-deleter.
  items: {type: string}

RoleBindingSpec:
  required: [clusterRoleName, subjects]
  properties:
    clusterRoleName: {type: string, description: The ClusterRole to bind.}
    subjects:
      description: Who gets the role.
      minItems: 1
      items:
        required: [kind, name]
        properties:
          kind: {$ref: IdentityKind}
          name: {type: string, description: 'The name of the user or group, or the short name of the ServiceAccount.'}
          namespace: {type: string, description: Where the ServiceAccount lives.}
          apiGroup: {type: string, description: 'rbac.authorization.k8s.io for a user or group, empty for a ServiceAccount.'}
    labels: {$ref: StringMap, description: Labels for the RoleBinding.}
    annotations: {$ref: StringMap, description: Annotations for the RoleBinding.}

AddedMetadata:
  properties:
    labels: {$ref: StringMap}
    annotations: {$ref: StringMap}

ForbiddenList:
  properties:
    denied: {$ref: StringList, description: Keys that are refused.}
    deniedRegex: {type: string, description: An RE2 pattern. A key that contains a match is refused.}

AllowedList:
  properties:
    allowed: &allowed {$ref: StringList, description: Names that are allowed.}
    allowedRegex: &allowedRegex
      type: string
      description: An RE2 pattern for further names. With no anchor it must match the whole name.

SelectedClasses:
  properties: &selectedClasses
    allowed: *allowed
    allowedRegex: *allowedRegex
    matchLabels: {$ref: StringMap, description: Also allow the classes that have all these labels.}
    matchExpressions:
      description: Also allow the classes whose labels meet all these conditions.
      items: {$ref: SelectorRequirement}

DefaultedClasses:
  properties:
    <<: *selectedClasses
    default: {type: string, description: The class for an object that names none. It is always allowed.}

PullPolicy:
  enum: [Always, Never, IfNotPresent]

Conditions:
  items:
    required: [type, status]
    properties:
      type: {type: string}
      status: {type: string}
      reason: {type: string}
      message: {type: string}
      lastTransitionTime: {type: string}
      observedGeneration: {type: integer}

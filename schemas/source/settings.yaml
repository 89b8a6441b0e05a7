SettingsSpec:
  properties:
    kubeVersion:
      type: string
      default: '1.36'
      description: The Kubernetes version to render for, 1.33 or later. --kube-version and Argo CD's KUBE_VERSION override it.
    unmatched:
      enum: [deny, admit]
      default: deny
      description: What happens to a value that no allow or deny rule matches, where an allow rule applies.
    sharedNamespaces: {$ref: StringList, description: Namespaces whose ServiceAccounts any tenant may bind to a role.}
    ownersMayBind:
      items: {enum: [User, Group, ServiceAccount]}
      description: The kinds of subject that a tenant's people may name in RoleBindings of their own. Without this field, all three.
    exempt: {$ref: StringList, description: 'Usernames of controllers whose own writes skip the rules of every tenant, and never the guards.'}
    tenantResourceKinds:
      $ref: StringList
      description: Further kinds that a TenantResource may copy, such as Service or ExternalSecret.external-secrets.io.
    clusterDefaults:
      description: The default classes of the cluster, so that the default of a tenant can replace them.
      properties:
        storageClass: {type: string}
        ingressClass: {type: string}
        priorityClass: {type: string}
    ignore: {$ref: StringList, description: 'Globs for files and folders not to read, relative to this file.'}
    waive: {$ref: StringList, description: Field paths or Capsule kinds that you accept as not enforced.}
    silence: {$ref: StringList, description: The codes of notes that lint is not to print.}
    webhook:
      description: The optional server, for what needs memory of other objects.
      properties:
        enabled: {type: boolean, default: false}
        image: {type: string, minLength: 1, description: The image to run.}
        replicas: {type: integer, minimum: 1, description: How many Pods to run.}
        port: {type: integer, minimum: 1, maximum: 65535, default: 9443, description: The port on which its Pods listen.}
        podTemplate: {type: object, description: 'A strategic merge patch of its Pod template, in which the container is named capsule-webhook.'}
        url: {type: string, minLength: 1, description: The https address of a webhook that runs outside the cluster.}
        copySecrets:
          type: boolean
          description: Whether it copies Secrets into self-service namespaces, for which it gets rights on every Secret.
        certificate:
          enum: [self-signed, cert-manager]
          default: self-signed
          description: Where the serving certificate comes from.

// The repository that `init` writes.
import editorSchema from '../../../schemas/capsule.schema.json' with {type: 'json'};

const schemaFile = '.capsule/schema.json';

const settings = (kubeVersion: string): string => `# yaml-language-server: $schema=${schemaFile}
# Settings of this repository. They are never sent to a cluster.
apiVersion: capsule-gitops/v1
kind: Settings
spec:
  kubeVersion: "${kubeVersion}"
  # People get access only through Git, so nobody keeps it after leaving.
  ownersMayBind: [ServiceAccount]
`;

const configuration = `# yaml-language-server: $schema=${schemaFile}
apiVersion: capsule.clastix.io/v1beta2
kind: CapsuleConfiguration
metadata:
  name: default
spec:
  # Every namespace starts with the name of its tenant.
  forceTenantPrefix: true
`;

const tenant = `# yaml-language-server: $schema=../${schemaFile}
apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: solar
  annotations:
    capsule-gitops/namespaces: solar-dev,solar-prod
spec:
  # Owners are admins of the namespaces. Put your own users or groups here.
  owners:
    - kind: User
      name: alice
  # Without this label an owner could run a privileged Pod and take over its node.
  namespaceOptions:
    additionalMetadata:
      labels:
        pod-security.kubernetes.io/enforce: baseline
  # An image that no rule allows is refused.
  rules:
    - enforce:
        action: allow
        workloads:
          registries:
            - exp: 'registry\\.k8s\\.io/.*'
            - exp: 'ghcr\\.io/solar/.*'
  # One budget for the tenant, split over its namespaces.
  resourceQuotas:
    items:
      - hard:
          pods: "20"
`;

/** The text of each file, by its path. The schema is a copy so that completion needs no network. */
export function starterFiles(kubeVersion: string): Record<string, string> {
  return {
    'capsule.yaml': settings(kubeVersion),
    'configuration.yaml': configuration,
    'tenants/solar.yaml': tenant,
    [schemaFile]: `${JSON.stringify(editorSchema, null, 2)}\n`,
  };
}

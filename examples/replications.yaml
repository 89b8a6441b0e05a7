# Every namespace of every tenant gets a ConfigMap that says whose it is. The copies are rendered with the rest.
apiVersion: capsule.clastix.io/v1beta2
kind: GlobalTenantResource
metadata:
  name: tenant-info
spec:
  resources:
    - rawItems:
        - apiVersion: v1
          kind: ConfigMap
          metadata:
            name: tenant-info
          data:
            tenant: '{{tenant.name}}'
            namespace: '{{namespace}}'

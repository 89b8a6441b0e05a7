# Adds the plugin to the repo server. Set the image, then use this as a Kustomize patch, or run:
#   kubectl -n argocd patch deployment argocd-repo-server --patch-file repo-server-patch.yaml
apiVersion: apps/v1
kind: Deployment
metadata:
  name: argocd-repo-server
spec:
  template:
    spec:
      containers:
        - name: capsule
          # Built from plugin/Dockerfile.
          image: registry.example/capsule-gitops:0.1.0
          command: [/var/run/argocd/argocd-cmp-server]
          securityContext:
            runAsNonRoot: true
            runAsUser: 999
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities:
              drop: [ALL]
            seccompProfile:
              type: RuntimeDefault
          resources:
            requests:
              cpu: 100m
              memory: 256Mi
          volumeMounts:
            - name: var-files
              mountPath: /var/run/argocd
            - name: plugins
              mountPath: /home/argocd/cmp-server/plugins
            # Its own, never that of the repo server, which holds the clones of every repository.
            - name: capsule-tmp
              mountPath: /tmp
      volumes:
        - name: capsule-tmp
          emptyDir: {}

# Values for the argo-cd Helm chart that add the plugin to the repo server. Set the image.
# Helm replaces lists, so merge these with any extraContainers and volumes that you have.
repoServer:
  extraContainers:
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

# One image for the Argo CD sidecar and for the webhook. Build it from the top of the repository:
#   docker build -f plugin/Dockerfile -t registry.example/capsule-gitops:0.1.0 .

FROM registry.k8s.io/kustomize/kustomize:v5.6.0 AS kustomize

# The bundles are the same for every platform.
FROM --platform=$BUILDPLATFORM node:24-alpine AS build
WORKDIR /src
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . ./
RUN npm run build

FROM node:24-alpine
# Kustomize fetches a remote base with it.
RUN apk add --no-cache git
COPY --from=kustomize /app/kustomize /usr/local/bin/kustomize
COPY --from=build /src/package.json /src/LICENSE /opt/capsule-gitops/
COPY --from=build /src/dist /opt/capsule-gitops/dist
COPY plugin/plugin.yaml /home/argocd/cmp-server/config/plugin.yaml
RUN for name in capsule-cmp capsule-webhook kubectl-capsule; do ln -s /opt/capsule-gitops/dist/$name.js /usr/local/bin/$name; done
# Argo CD requires this user of its sidecars.
USER 999
CMD ["capsule-webhook"]

apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: routes
  annotations: {capsule-gitops/namespaces: routes}
spec:
  owners: [{kind: User, name: alice, clusterRoles: [admin, router]}]
  gatewayOptions: {allowedClasses: {allowed: [shared], default: inner}}
  ingressOptions: {allowedHostnames: {allowed: [www.example.com]}}
  rules:
    - enforce:
        action: allow
        ingress: {types: [Gateway, HTTPRoute, Route], hostnames: [{exp: '[a-z]+\.routes\.example'}]}
    - enforce:
        action: audit
        ingress: {types: [HTTPRoute], hostnames: [{exact: [old.routes.example]}]}
---
apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: fenced
  annotations: {capsule-gitops/namespaces: fenced}
spec:
  owners: [{kind: User, name: alice}]
  networkPolicies:
    items:
      - podSelector: {}
        ingress: [{from: [{namespaceSelector: {matchLabels: {role: ingress}}}]}]
  rules:
    - enforce:
        action: deny
        services:
          loadBalancers: {cidrs: [192.0.2.0/24, "2001:db8::/32"]}
          externalNames: {hostnames: [{exact: [vault.corp.example]}]}

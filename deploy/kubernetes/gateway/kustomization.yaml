apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: turbonomic
resources:
  - ../base
  - panel.yaml
  # Remove this line if an HTTPRoute already sends this host to Turbonomic.
  - turbonomic.yaml

# Set your Gateway's name and Turbonomic's host. Turbokeys needs the same host to share the session.
# A Gateway in another namespace routes nothing, and reports no error, unless its listener has
# allowedRoutes that admit the namespace turbonomic: see docs/hosting.md.
patches:
  - target:
      kind: HTTPRoute
    patch: |
      - op: add
        path: /spec/parentRefs
        value: [{ name: gateway, namespace: gateway-system, sectionName: https }]
      - op: add
        path: /spec/hostnames
        value: [turbonomic.example.com]

# For ingress-nginx, which was retired in March 2026. On a new cluster, use ../gateway.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: turbonomic
resources:
  - ../base
  - panel.yaml
  # Remove this line if an Ingress already sends this host to Turbonomic.
  - turbonomic.yaml

# Set the ingress class, the host and the TLS secret. Turbokeys needs Turbonomic's host to share its
# session.
patches:
  - target:
      kind: Ingress
    patch: |
      - op: add
        path: /spec/ingressClassName
        value: nginx
      - op: add
        path: /spec/rules/0/host
        value: turbonomic.example.com
      - op: add
        path: /spec/tls
        value: [{ hosts: [turbonomic.example.com], secretName: turbonomic-tls }]

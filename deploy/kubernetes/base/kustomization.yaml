apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: turbonomic
resources:
  - deployment.yaml
  - service.yaml

# The image that you built from deploy/Containerfile.
images:
  - name: turbokeys
    newName: registry.example.com/turbokeys
    newTag: 0.2.0

# docs/hosting.md lists the settings. A change here restarts the pod.
configMapGenerator:
  - name: turbokeys
    literals:
      - PANEL_PATH=/oauth-clients/
      - API_BASE=/api/v3
      - TOKEN_PATH=/oauth2/token

apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  name: turbokeys
spec:
  rules:
    - matches:
        - path:
            type: PathPrefix
            value: /oauth-clients
      backendRefs:
        - name: turbokeys
          port: 8080

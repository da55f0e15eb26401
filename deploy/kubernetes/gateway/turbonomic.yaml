apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  name: turbokeys-turbonomic
spec:
  rules:
    - matches:
        - path:
            type: PathPrefix
            value: /
      backendRefs:
        - name: nginx
          port: 443
      # Turn off the timeout, because the gateway's default would apply to all of Turbonomic.
      timeouts:
        request: 0s
---
# Turbonomic's nginx uses HTTPS. BackendTLSPolicy needs Gateway API 1.4 or later.
apiVersion: gateway.networking.k8s.io/v1
kind: BackendTLSPolicy
metadata:
  name: turbokeys-turbonomic
spec:
  targetRefs:
    - group: ""
      kind: Service
      name: nginx
      sectionName: https-nginx
  validation:
    # Set this to the name in the certificate of Turbonomic's nginx.
    hostname: turbonomic.example.com
    # kubectl -n turbonomic create configmap turbonomic-ca --from-file=ca.crt
    caCertificateRefs:
      - group: ""
        kind: ConfigMap
        name: turbonomic-ca

apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: turbokeys
spec:
  rules:
    - http:
        paths:
          - path: /oauth-clients
            pathType: Prefix
            backend:
              service:
                name: turbokeys
                port:
                  name: http

apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: turbokeys-turbonomic
  annotations:
    # Turbonomic's nginx speaks HTTPS. Other controllers have their own way to say so.
    nginx.ingress.kubernetes.io/backend-protocol: HTTPS
spec:
  rules:
    - http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service:
                name: nginx
                port:
                  name: https-nginx

apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: turbokeys-turbonomic
  annotations:
    # Turbonomic's nginx uses HTTPS. Other ingress controllers have a different setting for this.
    nginx.ingress.kubernetes.io/backend-protocol: HTTPS
    # Lift the default limits (1 MB and 60 seconds), which would apply to all of Turbonomic.
    # Turbonomic's own nginx still enforces its limits.
    nginx.ingress.kubernetes.io/proxy-body-size: "0"
    nginx.ingress.kubernetes.io/proxy-request-buffering: "off"
    nginx.ingress.kubernetes.io/proxy-read-timeout: "3600"
    nginx.ingress.kubernetes.io/proxy-send-timeout: "3600"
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

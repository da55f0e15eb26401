apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: turbokeys-turbonomic
  annotations:
    # Turbonomic's nginx speaks HTTPS. Other controllers have their own way to say so.
    nginx.ingress.kubernetes.io/backend-protocol: HTTPS
    # The defaults, 1 MB and 60 seconds, would limit all of Turbonomic. Its own nginx keeps its limits.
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

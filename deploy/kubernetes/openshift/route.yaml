# A path cannot share a host with a passthrough Route: see docs/hosting.md.
apiVersion: route.openshift.io/v1
kind: Route
metadata:
  name: turbokeys
spec:
  # Set this to the host of Turbonomic's own Route.
  host: turbonomic.example.com
  path: /oauth-clients
  to:
    kind: Service
    name: turbokeys
  port:
    targetPort: http
  tls:
    termination: edge
    insecureEdgeTerminationPolicy: Redirect

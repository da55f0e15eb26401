apiVersion: apps/v1
kind: Deployment
metadata:
  name: turbokeys
  labels:
    app.kubernetes.io/name: turbokeys
spec:
  replicas: 1
  # Use Recreate, because during a rolling update one page load could get files from both versions.
  strategy:
    type: Recreate
  selector:
    matchLabels:
      app.kubernetes.io/name: turbokeys
  template:
    metadata:
      labels:
        app.kubernetes.io/name: turbokeys
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # No runAsUser: OpenShift assigns its own.
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: turbokeys
          image: turbokeys
          envFrom:
            - configMapRef:
                name: turbokeys
          ports:
            - name: http
              containerPort: 8080
          readinessProbe:
            httpGet:
              path: /healthz
              port: http
            periodSeconds: 5
          livenessProbe:
            httpGet:
              path: /healthz
              port: http
            periodSeconds: 20
          resources:
            requests:
              cpu: 10m
              memory: 16Mi
            limits:
              memory: 64Mi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: tmp
          emptyDir: {}

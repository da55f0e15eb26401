apiVersion: v1
kind: Service
metadata:
  name: turbokeys
  labels:
    app.kubernetes.io/name: turbokeys
spec:
  selector:
    app.kubernetes.io/name: turbokeys
  ports:
    - name: http
      port: 8080
      targetPort: http

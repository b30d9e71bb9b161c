apiVersion: v1
kind: Service
metadata:
  name: turnpike-master
spec:
  selector: {app.kubernetes.io/name: turnpike, app.kubernetes.io/component: master}
  ports:
    - {name: grpc, port: 7470, targetPort: grpc}
    - {name: http, port: 7471, targetPort: http}

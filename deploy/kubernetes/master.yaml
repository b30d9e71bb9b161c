apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: turnpike-master
spec:
  serviceName: turnpike-master
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/name: turnpike, app.kubernetes.io/component: master}
  template:
    metadata:
      labels: {app.kubernetes.io/name: turnpike, app.kubernetes.io/component: master}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "7471"}
    spec:
      # Kubernetes would otherwise set variables named TURNPIKE_MASTER_..., after the Service.
      enableServiceLinks: false
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, runAsUser: 10001, fsGroup: 10001, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: master
          image: turnpike
          args: [master, --host=0.0.0.0, --http-port=7471, --data=/data]
          env:
            - name: TURNPIKE_TOKEN
              valueFrom:
                secretKeyRef: {name: turnpike-token, key: token}
          ports:
            - {name: grpc, containerPort: 7470, protocol: TCP}
            - {name: http, containerPort: 7471, protocol: TCP}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 2
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /data}
  volumeClaimTemplates:
    - apiVersion: v1
      kind: PersistentVolumeClaim
      metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 5Gi}

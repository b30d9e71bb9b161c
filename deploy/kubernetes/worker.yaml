apiVersion: apps/v1
kind: Deployment
metadata:
  name: turnpike-worker
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/name: turnpike, app.kubernetes.io/component: worker}
  template:
    metadata:
      labels: {app.kubernetes.io/name: turnpike, app.kubernetes.io/component: worker}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "7471"}
    spec:
      enableServiceLinks: false
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, runAsUser: 10001, seccompProfile: {type: RuntimeDefault}}
      # Longer than the worker's own grace, so that it drains before it is killed.
      terminationGracePeriodSeconds: 60
      containers:
        - name: worker
          image: turnpike
          args: [worker, "--master=turnpike-master:7470", --host=0.0.0.0, --http-port=7471, --threads=$(CPUS), --grace=50]
          env:
            - name: CPUS
              valueFrom:
                resourceFieldRef: {resource: requests.cpu}
            - name: TURNPIKE_TOKEN
              valueFrom:
                secretKeyRef: {name: turnpike-token, key: token}
          ports:
            - {name: http, containerPort: 7471, protocol: TCP}
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            initialDelaySeconds: 20
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: http}
          resources:
            requests: {cpu: "2", memory: 512Mi}
            limits: {memory: 512Mi}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}

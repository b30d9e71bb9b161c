# A master, its workers and their monitoring, on one machine. See docs/deployment.md.

x-turnpike: &turnpike
  build:
    context: .
    args:
      BUILDER_IMAGE: ${BUILDER_IMAGE:-maven:3.9-eclipse-temurin-17}
      RUNTIME_IMAGE: ${RUNTIME_IMAGE:-eclipse-temurin:17-jre}
  init: true
  restart: unless-stopped
  stop_grace_period: 20s
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  master:
    <<: *turnpike
    ports:
      - 127.0.0.1:7470:7470
      - 127.0.0.1:7471:7471
    volumes:
      - data:/data
      - token:/token

  worker:
    <<: *turnpike
    command: [worker, "--master=master:7470", --host=0.0.0.0, --http-port=7471, "--threads=${WORKER_THREADS:-1}"]
    deploy:
      replicas: 2
    volumes:
      - token:/token:ro
    depends_on:
      master:
        condition: service_healthy

  prometheus:
    image: ${PROMETHEUS_IMAGE:-prom/prometheus:v3.5.0}
    command: [--config.file=/etc/prometheus/prometheus.yml, --storage.tsdb.path=/prometheus]
    user: "65534:65534"
    restart: unless-stopped
    ports:
      - 127.0.0.1:9090:9090
    volumes:
      - ./deploy/prometheus:/etc/prometheus:ro
      - metrics:/prometheus
    healthcheck:
      test: [CMD, promtool, query, instant, "http://127.0.0.1:9090", up]
      interval: 10s

  grafana:
    image: ${GRAFANA_IMAGE:-grafana/grafana:12.1.0}
    user: "472"
    restart: unless-stopped
    # Anyone on this machine may look, and there is no account with which to change anything.
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/provisioning/dashboards/turnpike.json
    ports:
      - 127.0.0.1:3000:3000
    volumes:
      - ./deploy/grafana:/etc/grafana/provisioning:ro
    healthcheck:
      test: [CMD, wget, -q, --spider, "http://127.0.0.1:3000/api/health"]
      interval: 10s
    depends_on: [prometheus]

volumes:
  data:
  token:
  metrics:

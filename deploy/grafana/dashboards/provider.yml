apiVersion: 1
providers:
  - name: Turnpike
    type: file
    options:
      path: /etc/grafana/provisioning/dashboards

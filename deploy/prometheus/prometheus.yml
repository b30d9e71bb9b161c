# For docker-compose. Elsewhere, put your own hosts in place of the two names.
global:
  scrape_interval: 5s
  evaluation_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: turnpike-master
    static_configs:
      - targets: ["master:7471"]

  # The name has one address for each worker.
  - job_name: turnpike-worker
    dns_sd_configs:
      - names: [worker]
        type: A
        port: 7471
        refresh_interval: 5s

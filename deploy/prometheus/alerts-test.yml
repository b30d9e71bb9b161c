# promtool test rules alerts-test.yml
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - name: no workers matters only while jobs wait
    interval: 1m
    input_series:
      - {series: 'turnpike_workers{instance="m"}', values: "0x30"}
      - {series: 'turnpike_jobs{instance="m", state="queued"}', values: "0x10 2x20"}
      - {series: 'turnpike_jobs{instance="m", state="succeeded"}', values: "9x30"}
    alert_rule_test:
      - {eval_time: 10m, alertname: TurnpikeNoWorkers}
      - eval_time: 20m
        alertname: TurnpikeNoWorkers
        exp_alerts:
          - exp_labels: {instance: m, severity: warning}
            exp_annotations: {summary: "Jobs are waiting, and no worker is connected."}

  - name: a job stalls once answers stop
    interval: 1m
    input_series:
      - {series: 'turnpike_last_progress_timestamp_seconds{instance="m"}', values: "0+60x60 3600x60"}
      - {series: 'turnpike_jobs{instance="m", state="running"}', values: "1x120"}
    alert_rule_test:
      - {eval_time: 80m, alertname: TurnpikeJobStalled}
      - eval_time: 110m
        alertname: TurnpikeJobStalled
        exp_alerts:
          - exp_labels: {instance: m, severity: warning}
            exp_annotations: {summary: "A job is running, but no task has been answered for a long time."}

  - name: losses are a storm, and stragglers are not
    interval: 1m
    input_series:
      - {series: 'turnpike_requeues_total{instance="m", reason="straggler"}', values: "0+100x40"}
      - {series: 'turnpike_requeues_total{instance="m", reason="lost"}', values: "0x20 0+20x20"}
    alert_rule_test:
      - {eval_time: 20m, alertname: TurnpikeRequeueStorm}
      - eval_time: 35m
        alertname: TurnpikeRequeueStorm
        exp_alerts:
          - exp_labels: {instance: m, severity: warning}
            exp_annotations: {summary: Workers keep dying or falling silent with tasks in hand.}

  - name: one failed write is enough
    interval: 1m
    input_series:
      - {series: 'turnpike_store_failures_total{instance="m"}', values: "0x10 1x10"}
    alert_rule_test:
      - {eval_time: 9m, alertname: TurnpikeStoreFailing}
      - eval_time: 12m
        alertname: TurnpikeStoreFailing
        exp_alerts:
          - exp_labels: {instance: m, severity: critical}
            exp_annotations: {summary: The master cannot save its jobs. Its disk may be full.}

groups:
  - name: turnpike
    rules:
      - alert: TurnpikeNoWorkers
        expr: turnpike_workers == 0 and on (instance) sum by (instance) (turnpike_jobs{state=~"queued|running"}) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Jobs are waiting, and no worker is connected.

      # Raise the half hour if one evaluation can take that long.
      - alert: TurnpikeJobStalled
        expr: time() - turnpike_last_progress_timestamp_seconds > 1800 and on (instance) turnpike_jobs{state="running"} > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: A job is running, but no task has been answered for a long time.

      - alert: TurnpikeRequeueStorm
        expr: sum by (instance) (increase(turnpike_requeues_total{reason=~"lost|silent"}[10m])) > 50
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Workers keep dying or falling silent with tasks in hand.

      - alert: TurnpikeStoreFailing
        expr: increase(turnpike_store_failures_total[5m]) > 0
        labels: {severity: critical}
        annotations:
          summary: The master cannot save its jobs. Its disk may be full.

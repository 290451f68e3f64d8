# Prometheus alert rules. They expect a target for each replica, in a job of any name.
groups:
  - name: jerud
    rules:
      # A target that fails; a job whose targets have all vanished; no replica anywhere.
      # One target of many may vanish, as it does when an autoscaler removes it.
      - alert: JerudDown
        expr: >
          up{job="jerud"} == 0
          or (up == 0 and on (job, instance) last_over_time(jerud_build_info[1d]))
          or (group by (job) (last_over_time(jerud_build_info[1d]))
            unless on (job) (up and on (job, instance) last_over_time(jerud_build_info[1d])))
          or (absent(last_over_time(jerud_build_info[1d])) unless on () up{job="jerud"})
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: '{{ or $labels.instance $labels.job "jerud" }} does not answer.'

      - alert: JerudSandboxViolation
        expr: increase(jerud_sandbox_violations_total[15m]) > 0
        labels: {severity: critical}
        annotations:
          summary: "A worker on {{ $labels.instance }} made a forbidden system call."

      - alert: JerudCannotStartWorkers
        expr: rate(jerud_spawn_failures_total[2m]) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} is short of processes, descriptors or memory."

      - alert: JerudInternalErrors
        expr: sum by (instance) (increase(jerud_runs_total{status="internal_error"}[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "Workers on {{ $labels.instance }} are dying. Is its memory below its budget?"

      - alert: JerudStoreFailing
        expr: rate(jerud_store_failures_total[5m]) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} cannot use its database, so it refuses submissions."

      - alert: JerudQueueFull
        expr: sum by (job) (rate(jerud_refusals_total{cause="queue_full"}[2m])) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Requests are being refused for lack of room. Add replicas.

      - alert: JerudSlowQueue
        expr: >
          histogram_quantile(0.95, sum by (job, le) (rate(jerud_queue_wait_seconds_bucket[5m]))) > 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: One request in twenty waits over a second for a worker. Add replicas.

# For `promtool test rules`: no alert fires for a healthy replica, and all do for an ailing one.
rule_files: [../../deploy/alerts.yaml]
tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="jerud",instance="well"}', values: 1x20}
      - {series: 'jerud_sandbox_violations_total{job="jerud",instance="well"}', values: 3x20}
      - {series: 'jerud_spawn_failures_total{job="jerud",instance="well"}', values: 3x20}
      - {series: 'jerud_store_failures_total{job="jerud",instance="well"}', values: 3x20}
      - {series: 'jerud_runs_total{job="jerud",instance="well",status="ok"}', values: 0+99x20}
      - {series: 'jerud_refusals_total{job="jerud",cause="bad_request"}', values: 0+9x20}
      - {series: 'jerud_queue_wait_seconds_bucket{job="jerud",le="1"}', values: 0+99x20}
      - {series: 'jerud_queue_wait_seconds_bucket{job="jerud",le="5"}', values: 0+100x20}
      - {series: 'jerud_queue_wait_seconds_bucket{job="jerud",le="+Inf"}', values: 0+100x20}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 20m, exp_samples: []}

  - interval: 1m
    input_series:
      - {series: 'up{job="jerud",instance="ill"}', values: 0x20}
      - {series: 'jerud_sandbox_violations_total{job="jerud",instance="ill"}', values: 0x15 1x5}
      - {series: 'jerud_spawn_failures_total{job="jerud",instance="ill"}', values: 0+1x20}
      - {series: 'jerud_store_failures_total{job="jerud",instance="ill"}', values: 0+1x20}
      - series: 'jerud_runs_total{job="jerud",instance="ill",status="internal_error"}'
        values: 0x15 1x5
      - {series: 'jerud_refusals_total{job="jerud",cause="queue_full"}', values: 0+9x20}
      - {series: 'jerud_queue_wait_seconds_bucket{job="jerud",le="1"}', values: 0+90x20}
      - {series: 'jerud_queue_wait_seconds_bucket{job="jerud",le="5"}', values: 0+100x20}
      - {series: 'jerud_queue_wait_seconds_bucket{job="jerud",le="+Inf"}', values: 0+100x20}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="JerudDown"}', value: 1}
          - {labels: '{alertname="JerudSandboxViolation"}', value: 1}
          - {labels: '{alertname="JerudCannotStartWorkers"}', value: 1}
          - {labels: '{alertname="JerudInternalErrors"}', value: 1}
          - {labels: '{alertname="JerudStoreFailing"}', value: 1}
          - {labels: '{alertname="JerudQueueFull"}', value: 1}
          - {labels: '{alertname="JerudSlowQueue"}', value: 1}

  # Under other job names: a target that fails, a job that vanishes, a replica that is scaled away,
  # and a failing target that is not ours.
  - interval: 1m
    input_series:
      - {series: 'up{job="pods",instance="failed"}', values: 1x5 0x15}
      - {series: 'jerud_build_info{job="pods",instance="failed"}', values: 1x5 stale}
      - {series: 'up{job="gone",instance="only"}', values: 1x5 stale}
      - {series: 'jerud_build_info{job="gone",instance="only"}', values: 1x5 stale}
      - {series: 'up{job="scaled",instance="kept"}', values: 1x20}
      - {series: 'jerud_build_info{job="scaled",instance="kept"}', values: 1x20}
      - {series: 'up{job="scaled",instance="removed"}', values: 1x5 stale}
      - {series: 'jerud_build_info{job="scaled",instance="removed"}', values: 1x5 stale}
      - {series: 'up{job="pods",instance="stranger"}', values: 0x20}
      # In a job that is shared with other programs.
      - {series: 'up{job="shared",instance="ours"}', values: 1x5 stale}
      - {series: 'jerud_build_info{job="shared",instance="ours"}', values: 1x5 stale}
      - {series: 'up{job="shared",instance="stranger"}', values: 1x20}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 5m, exp_samples: []}
      - expr: count by (job, instance) (ALERTS{alertname="JerudDown",alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - {labels: '{job="pods",instance="failed"}', value: 1}
          - {labels: '{job="gone"}', value: 1}
          - {labels: '{job="shared"}', value: 1}

  # No replica was ever scraped.
  - interval: 1m
    input_series:
      - {series: 'up{job="other",instance="stranger"}', values: 1x20}
    alert_rule_test:
      - alertname: JerudDown
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: jerud does not answer.}

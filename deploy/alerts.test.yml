# The metrics are healthy for ten minutes, and then unhealthy.
rule_files: [alerts.yml]
tests:
  - interval: 1m
    input_series:
      - { series: 'up{job="pagebell"}', values: 1x9 0x40 }
      - { series: 'pagebell_stalled_jobs', values: 0x9 1x40 }
      - { series: 'pagebell_crawler_lanes', values: 128x9 0x40 }
      - { series: 'pagebell_broker_alarm', values: 0x9 1x40 }
      - { series: 'pagebell_oldest_owed_alert_seconds', values: 2x9 0+60x40 }
      - { series: 'pagebell_parked_messages', values: 0x9 3x40 }
      - { series: 'pagebell_check_lateness_seconds_bucket{le="300"}', values: 0+10x9 90x40 }
      - { series: 'pagebell_check_lateness_seconds_bucket{le="900"}', values: 0+10x50 }
      - { series: 'pagebell_check_lateness_seconds_bucket{le="+Inf"}', values: 0+10x50 }
      - { series: 'pagebell_checks_total{outcome="unchanged"}', values: 0+10x9 90x40 }
      - { series: 'pagebell_checks_total{outcome="timeout"}', values: 0x9 0+10x40 }
    alert_rule_test:
      - { eval_time: 9m, alertname: PagebellDown }
      - eval_time: 45m
        alertname: PagebellDown
        exp_alerts:
          - exp_labels: { severity: critical, job: pagebell }
            exp_annotations:
              summary: A process does not answer. Read its log, and run pagebell doctor.
      - { eval_time: 9m, alertname: PagebellStalled }
      - eval_time: 45m
        alertname: PagebellStalled
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: A process has stopped making progress. Its /healthz says in what.
      - { eval_time: 9m, alertname: PagebellNoCrawler }
      - eval_time: 45m
        alertname: PagebellNoCrawler
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: No crawler is running, so no page is checked.
      - { eval_time: 9m, alertname: PagebellBrokerAlarm }
      - eval_time: 45m
        alertname: PagebellBrokerAlarm
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: RabbitMQ is short of memory or disk, and all checks wait for it.
      - { eval_time: 9m, alertname: PagebellAlertsUndelivered }
      - eval_time: 45m
        alertname: PagebellAlertsUndelivered
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: An alert has waited for 15 minutes. The log of the bot shows what Telegram answers.
      - { eval_time: 9m, alertname: PagebellMessagesParked }
      - eval_time: 45m
        alertname: PagebellMessagesParked
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: Messages are parked. pagebell dead-letters shows why.
      - { eval_time: 9m, alertname: PagebellChecksLate }
      - eval_time: 45m
        alertname: PagebellChecksLate
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: Most checks start over 5 minutes late. Add crawlers, or lengthen intervals.
      - { eval_time: 9m, alertname: PagebellChecksFailing }
      - eval_time: 45m
        alertname: PagebellChecksFailing
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: Most checks fail. Check the network of the crawlers, and the proxy.

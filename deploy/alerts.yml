# Prometheus rules. Scrape /metrics of every process under the job name "pagebell".
groups:
  - name: pagebell
    rules:
      - alert: PagebellDown
        expr: up{job="pagebell"} == 0
        for: 3m
        labels: { severity: critical }
        annotations:
          summary: A process does not answer. Read its log, and run pagebell doctor.
      - alert: PagebellStalled
        expr: pagebell_stalled_jobs > 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: A process has stopped making progress. Its /healthz says in what.
      - alert: PagebellNoCrawler
        expr: max(pagebell_crawler_lanes) == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: No crawler is running, so no page is checked.
      - alert: PagebellBrokerAlarm
        expr: max(pagebell_broker_alarm) > 0
        labels: { severity: critical }
        annotations:
          summary: RabbitMQ is short of memory or disk, and all checks wait for it.
      - alert: PagebellAlertsUndelivered
        expr: max(pagebell_oldest_owed_alert_seconds) > 900
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: An alert has waited for 15 minutes. The log of the bot shows what Telegram answers.
      - alert: PagebellMessagesParked
        expr: max(pagebell_parked_messages) > 0
        labels: { severity: warning }
        annotations:
          summary: Messages are parked. pagebell dead-letters shows why.
      - alert: PagebellChecksLate
        expr: histogram_quantile(0.5, sum by (le) (rate(pagebell_check_lateness_seconds_bucket[10m]))) > 300
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Most checks start over 5 minutes late. Add crawlers, or lengthen intervals.
      - alert: PagebellChecksFailing
        expr: sum(rate(pagebell_checks_total{outcome!~"read|unchanged"}[10m])) / sum(rate(pagebell_checks_total[10m])) > 0.5
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Most checks fail. Check the network of the crawlers, and the proxy.

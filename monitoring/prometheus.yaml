# For commands on this machine, each started with its --metrics-port.
global:
  scrape_interval: 15s
  evaluation_interval: 15s
rule_files:
  - alerts.yaml
scrape_configs:
  - job_name: rotorstream
    static_configs:
      - targets:
          - 127.0.0.1:9471 # run
          - 127.0.0.1:9472 # gateway
          - 127.0.0.1:9473 # forward
          - 127.0.0.1:9474 # console

# For compose.yaml. Elsewhere, keep the job's name and list each node: static_configs: [{targets: ["127.0.0.1:9740"]}]
global: {scrape_interval: 30s, evaluation_interval: 30s}
rule_files: [alerts.yaml]
scrape_configs:
  - job_name: epinet
    dns_sd_configs: [{names: [epinet-nodes], type: A, port: 9740}]

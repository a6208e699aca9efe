apiVersion: 1
providers:
  - {name: EpiNet, folder: EpiNet, type: file, options: {path: /etc/grafana/dashboards}}

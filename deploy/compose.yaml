# One node, Prometheus and Grafana:
#   docker compose -f deploy/compose.yaml up
# Two nodes on PostgreSQL in place of the one:
#   POSTGRES_PASSWORD=... docker compose -f deploy/compose.yaml --profile cluster up --scale epinet=0
# Ports are published on the loopback address only, since neither EpiNet nor Prometheus asks for a password.
name: epinet

x-node: &node
  build: ..
  command: [serve, --config, /etc/epinet]
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  # Prometheus finds every node that is running under this one name.
  networks: {default: {aliases: [epinet-nodes]}}

x-cluster-node: &cluster-node
  <<: *node
  profiles: [cluster]
  depends_on: [postgres]
  environment:
    EPINET_DATABASE: Host=postgres;Username=epinet;Database=epinet
    PGPASSWORD: ${POSTGRES_PASSWORD:-}

services:
  epinet:
    <<: *node
    ports: ["127.0.0.1:9740:9740"]
    volumes: ["epinet:/var/lib/epinet", "${EPINET_CONFIG_FOLDER:-../config}:/etc/epinet:ro"]

  node-a:
    <<: *cluster-node
    ports: ["127.0.0.1:9741:9740"]
    volumes: ["node-a:/var/lib/epinet", "${EPINET_CONFIG_FOLDER:-../config}:/etc/epinet:ro"]

  node-b:
    <<: *cluster-node
    ports: ["127.0.0.1:9742:9740"]
    volumes: ["node-b:/var/lib/epinet", "${EPINET_CONFIG_FOLDER:-../config}:/etc/epinet:ro"]

  postgres:
    image: postgres:15
    profiles: [cluster]
    restart: unless-stopped
    # The image refuses to start without a password.
    environment: {POSTGRES_USER: epinet, POSTGRES_PASSWORD: "${POSTGRES_PASSWORD:-}"}
    volumes: ["postgres:/var/lib/postgresql/data"]

  prometheus:
    image: prom/prometheus:v2.53.0
    restart: unless-stopped
    command: [--config.file=/etc/prometheus/prometheus.yaml, --storage.tsdb.path=/prometheus, --storage.tsdb.retention.time=2y]
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["./prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]

  grafana:
    image: grafana/grafana:11.1.0
    restart: unless-stopped
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ./grafana/provisioning:/etc/grafana/provisioning:ro
      - ./grafana/dashboards:/etc/grafana/dashboards:ro
      - grafana:/var/lib/grafana

volumes: {epinet: {}, node-a: {}, node-b: {}, postgres: {}, prometheus: {}, grafana: {}}

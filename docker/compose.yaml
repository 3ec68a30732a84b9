# The whole stack with a simulated system feeding it: docker compose --file docker/compose.yaml up --build
# Nothing here has a password, so every port is published on loopback only.
# The project is named in .env, since Compose 1 refuses a name here.

x-kneepoint: &kneepoint
  build: { context: .., dockerfile: docker/Dockerfile }
  init: true
  restart: unless-stopped
  depends_on: [kafka]
  environment:
    KNEEPOINT_BROKERS: kafka:19092
    KNEEPOINT_INFLUX: http://influxdb:8086/kneepoint
    KNEEPOINT_PARTITIONS: '6'
    KNEEPOINT_HEALTH_PORT: '8080'

x-stage: &stage
  <<: *kneepoint
  healthcheck:
    test: [CMD, node, --eval, "fetch('http://127.0.0.1:8080/readyz').then(({ ok }) => process.exit(ok ? 0 : 1))"]
    interval: 10s
    start_period: 60s

services:
  kafka:
    image: apache/kafka:4.4.0
    ports: ['127.0.0.1:9092:9092']
    volumes: [kafka:/var/lib/kafka/data]
    environment:
      KAFKA_NODE_ID: '1'
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: HOST://:9092,STACK://:19092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,STACK://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,STACK:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: STACK
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: '1'
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: '1'
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: '1'
      KAFKA_LOG_DIRS: /var/lib/kafka/data

  influxdb:
    image: influxdb:1.12.4
    ports: ['127.0.0.1:8086:8086']
    volumes: [influxdb:/var/lib/influxdb]
    environment:
      INFLUXDB_REPORTING_DISABLED: 'true'

  grafana:
    image: grafana/grafana:13.3.1
    ports: ['127.0.0.1:3000:3000']
    volumes: ['./grafana:/etc/grafana/provisioning:ro']
    depends_on: [influxdb]
    environment:
      INFLUX_URL: http://influxdb:8086
      INFLUX_DATABASE: kneepoint
      GF_AUTH_ANONYMOUS_ENABLED: 'true'
      GF_ANALYTICS_REPORTING_ENABLED: 'false'
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/provisioning/dashboards/kneepoint/fleet.json

  ingest:
    <<: *stage
    command: [ingest, --window, 30s]

  # With --profile spans, for a Collector whose Kafka exporter sends to 127.0.0.1:9092.
  ingest-spans:
    <<: *stage
    profiles: [spans]
    command: [ingest, --window, 30s, --span-topic, otlp_spans, --system, spans]

  predictor:
    <<: *stage
    command: [predictor]

  demo:
    <<: *kneepoint
    entrypoint: [sh, -c]
    command:
      - kneepoint simulate examples/models/web-shop.json --duration 365d --system demo | kneepoint publish - --speed 1x --shift-to-now

volumes:
  kafka:
  influxdb:

# Kafka and InfluxDB for development, at the addresses that `npm run services -- start` uses.
name: kneepoint
services:
  kafka:
    # The image's defaults are one KRaft node that advertises localhost:9092.
    image: apache/kafka:4.1.1
    ports: ['127.0.0.1:9092:9092']
  influxdb:
    image: influxdb:1.12.4
    environment:
      INFLUXDB_REPORTING_DISABLED: 'true'
    ports: ['127.0.0.1:8086:8086']

apiVersion: 1
datasources:
  - name: Kneepoint
    type: influxdb
    uid: kneepoint
    access: proxy
    url: $INFLUX_URL
    user: $INFLUX_USER
    jsonData:
      dbName: $INFLUX_DATABASE
      httpMode: POST
      timeInterval: 10s
    secureJsonData:
      password: $INFLUX_PASSWORD

apiVersion: 1
providers:
  - name: Kneepoint
    folder: Kneepoint
    type: file
    options:
      path: /etc/grafana/provisioning/dashboards/kneepoint

config:
  alicloud:region: cn-hangzhou
  hbase:instanceId: hb-sandbox

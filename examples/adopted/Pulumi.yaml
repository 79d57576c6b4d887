name: adopted
description: What `apsaradb-hbase pull` prints for the tables of legacy.hbase
runtime: nodejs
main: index.ts

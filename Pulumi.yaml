name: shop
description: An order table on ApsaraDB for HBase
runtime: nodejs
main: examples/shop/index.ts

name: time-series
description: Metrics, keyed by series and then time
runtime: nodejs
main: index.ts

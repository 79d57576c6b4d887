name: read-write-splitting
description: Handlers kept apart for writes, gets and scans
runtime: nodejs
main: index.ts

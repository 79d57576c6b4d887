name: orders
description: Orders, found by customer, newest first
runtime: nodejs
main: index.ts

name: salted-log
description: A log whose writes a salt spreads
runtime: nodejs
main: index.ts

name: environments
description: Production and staging from one schema document
runtime: nodejs
main: index.ts

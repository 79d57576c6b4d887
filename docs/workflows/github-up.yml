# Copy to .github/workflows/. It applies each merge, and runs again off-peak for work that waits for its window.
name: HBase up
on:
  push:
    branches: [main]
  schedule:
    # UTC. Keep it inside hbase:offPeak: this is 01:30 in Asia/Shanghai.
    - cron: "30 17 * * *"
permissions:
  contents: read
# A run is never cancelled halfway by the next.
concurrency: hbase-up
jobs:
  run:
    # A runner inside the instance's VPC, with a RAM role.
    runs-on: self-hosted
    env:
      PULUMI_ACCESS_TOKEN: ${{ secrets.PULUMI_ACCESS_TOKEN }}
      STACK: production
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - uses: pulumi/actions@v6
      - run: npm ci
      - run: pulumi up --yes --stack "$STACK"

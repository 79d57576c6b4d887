import { defineConfig } from "vitest/config";

const onServers = { testTimeout: 300_000, hookTimeout: 300_000, globalSetup: "test/support/shared-sandbox.ts" };

export default defineConfig({
  test: {
    env: { ALIBABA_CLOUD_ECS_METADATA_DISABLED: "true" },
    maxWorkers: 3,
    projects: [
      { extends: true, test: { name: "unit", include: ["test/unit/**/*.test.ts"], testTimeout: 30_000 } },
      { extends: true, test: { name: "cli", include: ["test/cli/**/*.test.ts"], testTimeout: 120_000 } },
      {
        extends: true,
        test: { name: "servers", include: ["test/{integration,e2e,compatibility}/**/*.test.ts"], ...onServers },
      },
    ],
  },
});

import { defineConfig } from "vitest/config";

// Apart from the root's projects, so that `npm test` never reaches anyone's instance.
export default defineConfig({ test: { include: ["test/contract/*.test.ts"], testTimeout: 600_000 } });

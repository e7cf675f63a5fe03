import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/global-setup.ts",
    // Limits against a hang, not measures of speed: some tests compile a layer while others emulate a machine.
    testTimeout: 1_800_000,
    hookTimeout: 1_800_000,
    // One more than there are cores, as many tests only wait: for the guest, or for a driver that hangs.
    maxWorkers: 3,
    maxConcurrency: 2,
  },
});

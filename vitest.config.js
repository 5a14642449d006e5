import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    // Tests wait for states. These only end one whose state never comes.
    testTimeout: 300_000,
    hookTimeout: 120_000,
    maxWorkers: 3,
    maxConcurrency: 4,
  },
});

import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    // Tests wait for states. These only end one whose state never comes.
    testTimeout: 300_000,
    hookTimeout: 120_000,
    // A larger young generation saves garbage collection.
    execArgv: ['--max-semi-space-size=64'],
    maxWorkers: 4,
    maxConcurrency: 4,
  },
});

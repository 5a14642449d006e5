import { defineConfig } from 'vitest/config';

// `npm run test:install` needs no servers. It waits for npm, and for two installations to be erased.
export default defineConfig({
  test: { include: ['test/cli/install.test.ts'], testTimeout: 900_000, hookTimeout: 900_000 },
});

import { defineConfig } from 'vitest/config';

// `npm run test:install` needs no servers, and waits for npm.
export default defineConfig({
  test: { include: ['test/cli/install.test.ts'], testTimeout: 900_000 },
});

import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/install/*.test.ts'],
    // An install from Git fetches the development tools and builds.
    hookTimeout: 900_000,
    testTimeout: 300_000,
  },
});

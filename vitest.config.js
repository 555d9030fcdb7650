import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // These need editors or the network, and have commands of their own.
    exclude: ['test/editors/**', 'test/install/**', '**/node_modules/**'],
    globalSetup: 'test/support/build.ts',
    // Most tests wait for a process of their own, so Vitest need not keep a core for itself.
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});

import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/editors/*.test.ts'],
    globalSetup: 'test/support/build.ts',
    // VS Code and its browser take all that a small machine has.
    fileParallelism: false,
    // Chromium now and then ends by itself. No other failure gets a second try.
    retry: { count: 2, condition: /browser has been closed|Target crashed|Page crashed/ },
    testTimeout: 400_000,
    hookTimeout: 400_000,
  },
});

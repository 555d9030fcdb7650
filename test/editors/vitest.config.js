import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/editors/*.test.ts'],
    globalSetup: 'test/support/build.ts',
    // VS Code and its browser take all that a small machine has.
    fileParallelism: false,
    testTimeout: 400_000,
    hookTimeout: 400_000,
  },
});

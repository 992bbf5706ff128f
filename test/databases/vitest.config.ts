import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { alias } from '../vitest.config.js';

export default defineConfig({
  root: fileURLToPath(new URL('../..', import.meta.url)),
  resolve: { alias },
  test: {
    include: ['test/databases/*.test.ts'],
    // Each file starts its own server, and Trino needs the whole machine.
    fileParallelism: false,
    // No result may depend on the client's zone.
    env: { TZ: 'America/New_York' },
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});

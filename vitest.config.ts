import { defineConfig } from 'vitest/config';
import { aliases } from './build/aliases.ts';

export default defineConfig({
  resolve: { alias: aliases },
  test: {
    testTimeout: 60_000,
    hookTimeout: 60_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'node',
          maxWorkers: '100%',
          include: ['test/**/*.test.ts'],
          exclude: ['test/{window,release}/**'],
        },
      },
      {
        extends: true,
        test: {
          name: 'window',
          include: ['test/window/**/*.test.ts'],
          maxWorkers: '100%',
          testTimeout: 120_000,
          expect: { poll: { timeout: 30_000, interval: 200 } },
        },
      },
      {
        extends: true,
        test: {
          name: 'release',
          include: ['test/release/**/*.test.ts'],
          maxWorkers: '100%',
          testTimeout: 1_800_000,
        },
      },
    ],
  },
});

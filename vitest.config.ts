import { defineConfig } from 'vitest/config';
import { aliases } from './build/aliases.ts';

/** These replace modules or globals. The rest share a process, and so load the source once. */
const MOCKING = ['test/main/desktop/*', 'test/main/formats/exports.test.ts', 'test/renderer/*'];
/** Left to the release's tests, to keep `npm test` short. */
const SLOW = [
  'test/window/{editor,experiments,feel,jobs,navigation,oddRuns,partialRuns,runs,scenarios,tracks,views}.test.ts',
];
const poll = { timeout: 30_000, interval: 200 };

export default defineConfig({
  resolve: { alias: aliases },
  test: {
    testTimeout: 60_000,
    hookTimeout: 60_000,
    restoreMocks: true,
    projects: [
      {
        extends: true,
        test: {
          name: 'node',
          maxWorkers: '100%',
          include: ['test/**/*.test.ts'],
          exclude: ['test/{window,release}/**', ...MOCKING],
          isolate: false,
        },
      },
      {
        extends: true,
        test: {
          name: 'isolated',
          include: ['test/window/**/*.test.ts', ...MOCKING],
          exclude: SLOW,
          maxWorkers: '100%',
          testTimeout: 120_000,
          expect: { poll },
        },
      },
      {
        extends: true,
        test: {
          name: 'release',
          include: ['test/release/**/*.test.ts', ...SLOW],
          // Each uses every core.
          fileParallelism: false,
          testTimeout: 1_800_000,
          expect: { poll },
        },
      },
    ],
  },
});

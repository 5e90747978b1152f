import { defineConfig } from 'vitest/config'

const SLOW = ['test/**/*.e2e.test.js', 'test/simulation/*.test.js']
const PACKAGES = '**/node_modules/**'

export default defineConfig({
  test: {
    projects: [
      {
        extends: true,
        test: { name: 'quick', include: ['test/**/*.test.js'], exclude: [...SLOW, PACKAGES] },
      },
      { extends: true, test: { name: 'slow', include: SLOW, exclude: [PACKAGES] } },
    ],
    maxWorkers: 3,
    // Deadlines only end a hung test; no test measures speed.
    testTimeout: 90_000,
    hookTimeout: 90_000,
    expect: { poll: { timeout: 20_000, interval: 25 } },
  },
})

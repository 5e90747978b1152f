import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: { include: ['test/boot/*.boot.js'], testTimeout: 300_000, hookTimeout: 300_000 },
})

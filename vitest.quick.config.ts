import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'vitest/config'
import { sourceAliases } from './scripts/source-aliases.js'

// npm run test:quick: the unit tests and the basics of the server. They need nothing but Node.
export default defineConfig({
  plugins: [vue()],
  resolve: { alias: sourceAliases },
  test: {
    testTimeout: 60_000,
    // By default Vitest leaves one core idle, which on two cores doubles the time.
    maxWorkers: '100%',
    include: [
      '{src,app,cli,examples}/**/*.test.ts',
      'test/api/surface.test.ts',
      'test/contract/{mock,recipes}.test.ts',
      'test/server/sqlite-basics.test.ts',
    ],
  },
})

import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { brotliCompressSync, constants, gzipSync } from 'node:zlib'
import { svelte } from '@sveltejs/vite-plugin-svelte'
import { defineConfig, type Plugin, type UserConfig } from 'vite'

/** Thirty students load the page at once, so it is compressed here and not for each of them. */
const precompress: Plugin = {
  name: 'cohort-precompress',
  writeBundle({ dir = '' }) {
    for (const name of readdirSync(join(dir, 'assets')).filter((n) => /\.(js|css)$/.test(n))) {
      const file = join(dir, 'assets', name)
      const bytes = readFileSync(file)
      const params = { [constants.BROTLI_PARAM_QUALITY]: 9 }
      writeFileSync(`${file}.gz`, gzipSync(bytes, { level: 9 }))
      writeFileSync(`${file}.br`, brotliCompressSync(bytes, { params }))
    }
  },
}

const page: UserConfig = {
  root: 'client',
  base: './',
  plugins: [svelte({ configFile: false }), precompress],
  // One bundle on purpose: a class must be able to go on after the server has stopped.
  build: { outDir: '../dist/client', emptyOutDir: true, chunkSizeWarningLimit: 1_200 },
}

const server: UserConfig = {
  publicDir: false,
  build: { ssr: 'signaling-server/cli.ts', outDir: 'dist/server', target: 'node20' },
}

export default defineConfig(({ mode }) => (mode === 'server' ? server : page))

import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { brotliCompressSync, constants, gzipSync } from 'node:zlib'
import { svelte } from '@sveltejs/vite-plugin-svelte'
import { defineConfig, runnerImport, type Plugin, type UserConfig } from 'vite'
import { BUILD_TARGET } from './scripts/compat/oldest-browsers.ts'
import { holdToOldestBrowsers } from './scripts/compat/plugin.ts'
import { CHUNKS, listStages } from './scripts/stages.ts'
import { oneFile, readyLectures } from './scripts/study-files.ts'

/** Thirty students load the page at once, so it is compressed here and not for each of them. */
const precompress: Plugin = {
  name: 'cohort-precompress',
  writeBundle({ dir = '' }) {
    for (const name of readdirSync(join(dir, 'assets')).filter((n) => /\.(js|css|wasm)$/.test(n))) {
      const file = join(dir, 'assets', name)
      const bytes = readFileSync(file)
      const params = { [constants.BROTLI_PARAM_QUALITY]: 9 }
      writeFileSync(`${file}.gz`, gzipSync(bytes, { level: 9 }))
      writeFileSync(`${file}.br`, brotliCompressSync(bytes, { params }))
    }
  },
}

/** Puts the page that a newcomer sees into the HTML, where it shows before any script has come. */
const prerender: Plugin = {
  name: 'cohort-prerender',
  apply: 'build',
  async transformIndexHtml(html) {
    const { module } = await runnerImport<{ firstPage(): string }>('/prerender.ts', {
      root: 'client',
      plugins: [
        svelte({ configFile: false, emitCss: false, compilerOptions: { dev: false, hmr: false } }),
      ],
    })
    // The page reads its address as it starts.
    Object.assign(globalThis, { location: new URL('http://localhost/') })
    const page = module.firstPage()
    Reflect.deleteProperty(globalThis, 'location')
    return html.replace('</body>', () => `${page}</body>`)
  },
}

const require = createRequire(import.meta.url)
const checks = { pluginTimings: false }

const page: UserConfig = {
  root: 'client',
  base: './',
  plugins: [
    svelte({ configFile: false }),
    holdToOldestBrowsers(),
    listStages,
    prerender,
    precompress,
    readyLectures,
    oneFile,
  ],
  // Its published entry is CommonJS, from which the unused decompositions cannot be left out.
  resolve: { alias: { 'ml-matrix': join(dirname(require.resolve('ml-matrix')), 'src/index.js') } },
  worker: {
    plugins: () => [holdToOldestBrowsers()],
    // The workshop's worker takes a textbook file from several labs' entries, and nothing else.
    rolldownOptions: {
      treeshake: { moduleSideEffects: (id) => /polyfills|core-js/.test(id) },
      checks,
    },
  },
  build: {
    target: BUILD_TARGET,
    outDir: '../dist/client',
    emptyOutDir: true,
    // client/later.ts fetches ahead.
    modulePreload: false,
    chunkSizeWarningLimit: 2_000,
    // The projector window copies the page's styles once.
    cssCodeSplit: false,
    rolldownOptions: {
      checks,
      // So that a part of the kit or of Svelte comes with the first stage that uses it.
      treeshake: {
        moduleSideEffects: [
          { test: /kit.index\.ts$|svelte.src.(reactivity|internal.client)/, sideEffects: false },
        ],
      },
      // For Safari 15, class fields are rewritten: as assignments, and not as calls to a helper.
      transform: { assumptions: { setPublicClassFields: true } },
      output: {
        // A browser decodes and holds a script at half the cost if it is all ASCII.
        charset: 'ascii',
        codeSplitting: { groups: CHUNKS },
      },
    },
  },
}

const server: UserConfig = {
  publicDir: false,
  build: {
    ssr: true,
    outDir: 'dist/server',
    target: 'node20',
    rolldownOptions: {
      input: {
        cli: 'cli/cohort.ts',
        playwright: 'e2e/fixture.ts',
        simulator: 'shared/index.ts',
        'workshop-worker': 'cli/check/worker.ts',
      },
      // All in one folder, so that each finds the page at ../client.
      output: { chunkFileNames: '[name]-[hash].js' },
      checks,
    },
  },
}

export default defineConfig(({ mode }) => (mode === 'server' ? server : page))

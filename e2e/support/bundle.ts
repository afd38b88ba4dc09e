import { fileURLToPath } from 'node:url'
import { build, type Rolldown } from 'vite'

/** A script that, evaluated in a page, puts the file's exports on `window[name]`. */
export async function bundleForPage(file: URL, name: string): Promise<string> {
  const [built] = (await build({
    configFile: false,
    logLevel: 'error',
    build: { write: false, lib: { entry: fileURLToPath(file), name, formats: ['iife'] } },
  })) as Rolldown.RolldownOutput[]
  return `${built?.output[0].code}; window.${name} = ${name}; undefined`
}

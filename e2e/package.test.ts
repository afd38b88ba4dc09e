// Installs the package outside the checkout, and runs the examples in docs/maintainer/library.md against it.

import { execSync, spawnSync } from 'node:child_process'
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, onTestFinished, test, vi } from 'vitest'
import { ROOT, tool } from '../scripts/lib/run.js'
import { startCommand } from './support/command'
import { solution } from './support/workshop'

vi.setConfig({ testTimeout: 900_000 })

const INSTALL = 'npm install --prefer-offline --no-audit --no-fund'
const manifest = JSON.parse(
  readFileSync(join(ROOT, 'node_modules/@playwright/test/package.json'), 'utf8'),
)
const offline =
  spawnSync('npm view valibot version --fetch-retries 0', { shell: true }).status !== 0

function emptyProject() {
  const cwd = mkdtempSync(join(tmpdir(), 'cohort-user-'))
  onTestFinished(() => rmSync(cwd, { recursive: true }))
  const write = (name: string, text: string) => writeFileSync(join(cwd, name), text)
  write('package.json', '{ "type": "module" }')
  return {
    cwd,
    write,
    sh: (command: string) => execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe' }),
  }
}

function example(name: string): string {
  const docs = readFileSync(join(ROOT, 'docs/maintainer/library.md'), 'utf8')
  return docs
    .split('```')
    .find((block) => block.includes(`// ${name}\n`))!
    .replace(/^\w+/, '')
}

/** The installed command must serve the page, and the installed fixture a working room. */
async function expectWorkingRoom({ cwd, write, sh }: ReturnType<typeof emptyProject>) {
  expect(sh('npx --no-install cohort --help')).toContain('--port')
  write('ada.js', solution('causal-vectors.js'))
  expect(sh('npx --no-install cohort check causal ada.js')).toContain('ada.js: passes')
  sh('npx --no-install cohort site site')
  expect(readFileSync(join(cwd, 'site/cohort.html'), 'utf8')).toContain('"lectures":[{')
  const server = await startCommand(
    ['--port', '0'],
    [],
    join(cwd, 'node_modules/cohort-lab/dist/server/cli.js'),
  )
  const page = await (await fetch(`http://127.0.0.1:${server.port}/`)).text().finally(server.stop)
  expect(page).toContain('<title>Cohort</title>')

  write('chat.spec.ts', example('chat.spec.ts'))
  write(
    'playwright.config.ts',
    'export default { timeout: 90000, use: { launchOptions: { executablePath: process.env.COHORT_CHROMIUM } } }',
  )
  const cli = join(cwd, 'node_modules/@playwright/test/cli.js')
  expect(
    sh(`node "${join(ROOT, 'scripts/browser.js')}" "${cli}" test --config "${cwd}"`),
  ).toContain('1 passed')
}

test('the tarball gives the command, the fixture and the simulator, with their types', async ({
  skip,
}) => {
  skip(offline, 'The npm registry cannot be reached.')
  const project = emptyProject()
  const { cwd, write, sh } = project
  execSync(`npm pack --pack-destination "${cwd}"`, { cwd: ROOT, stdio: 'pipe' })
  const tarball = readdirSync(cwd).find((name) => name.endsWith('.tgz'))
  sh(`${INSTALL} ./${tarball} @playwright/test@${manifest.version}`)
  await expectWorkingRoom(project)

  write('flood.mjs', example('flood.mjs'))
  expect(sh('node flood.mjs').trim()).toBe('[{"check":"at-most-once","judged":5}]')
  write('flood.mjs', example('flood.mjs').replace(/.*seen\.has.*/, ''))
  expect(sh('node flood.mjs')).toContain('Heard twice.')

  write('wrong.ts', example('chat.spec.ts').replace("send('hello')", 'send(42)'))
  const [node, tsc] = tool('typescript')
  const flags = [
    '--noEmit',
    '--strict',
    '--skipLibCheck',
    '--module',
    'nodenext',
    'chat.spec.ts',
    'wrong.ts',
  ]
  const { stdout } = spawnSync(node, [tsc, ...flags], { cwd, encoding: 'utf8' })
  expect(stdout.trim().split('\n')).toEqual([
    expect.stringMatching(/^wrong\.ts.*'number' is not assignable/),
  ])
})

test('a git URL gives a working room', async ({ skip }) => {
  skip(offline, 'The npm registry cannot be reached.')
  skip(!existsSync(join(ROOT, '.git')), 'This is not a git checkout.')
  const project = emptyProject()
  const commit = execSync('git rev-parse HEAD', { cwd: ROOT, encoding: 'utf8' }).trim()
  project.sh(
    `${INSTALL} "git+${pathToFileURL(ROOT).href}#${commit}" @playwright/test@${manifest.version}`,
  )
  await expectWorkingRoom(project)
})

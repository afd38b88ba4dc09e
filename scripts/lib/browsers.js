import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { fail, runOrExit, succeeds, tool } from './run.js'

const isLinuxRoot = process.platform === 'linux' && process.getuid?.() === 0

/** @param {string[]} names */
export function onPath(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean)
  const endings = process.platform === 'win32' ? ['.exe'] : ['']
  return names
    .flatMap((name) => folders.flatMap((folder) => endings.map((e) => join(folder, name + e))))
    .find((path) => existsSync(path))
}

/** @param {string[]} packages */
function aptInstall(...packages) {
  if (!isLinuxRoot || !onPath('apt-get')) return false
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' }
  succeeds(['apt-get', 'update', '-qq'], { env })
  return succeeds(['apt-get', 'install', '-y', '-qq', '--no-install-recommends', ...packages], {
    env,
  })
}

async function findChromium() {
  const { chromium } = await import('@playwright/test')
  const usual = [
    chromium.executablePath(),
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    '/Applications/Chromium.app/Contents/MacOS/Chromium',
    join(process.env.PROGRAMFILES ?? '', 'Google/Chrome/Application/chrome.exe'),
  ]
  const names = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome']
  return onPath(...names) ?? usual.find((path) => existsSync(path))
}

async function ensureChromium() {
  const setting = process.env.COHORT_CHROMIUM
  if (setting) {
    return existsSync(setting) ? setting : fail(`COHORT_CHROMIUM names no file: ${setting}`)
  }
  const found = await findChromium()
  if (found) return found
  console.log('No Chromium was found, so one is being installed.')
  if (
    !aptInstall('chromium', 'chromium-headless-shell', 'fonts-dejavu-core') ||
    !(await findChromium())
  ) {
    succeeds(tool('playwright', 'install', '--no-shell', 'chromium'))
  }
  return (await findChromium()) ?? fail('Install Chromium, or set COHORT_CHROMIUM to its path.')
}

/** Chromium without its windows and toolbars. Most browser tests run in it. */
function findHeadlessShell() {
  return onPath('chromium-headless-shell', 'chrome-headless-shell')
}

/**
 * A shell line that brings a network device up. An IPv6 address would appear a second later, and
 * Chromium aborts its requests at any change.
 * @param {string} device
 */
export const upWithoutIpv6 = (device) =>
  `ip link set ${device} addrgenmode none || true; ip link set ${device} up`

/**
 * Runs a command that opens browsers. As root on Linux it gets a LAN of its own, with
 * no way out, in a new network namespace.
 * @param {string[]} command
 */
export async function runWithBrowsers(command) {
  const env = {
    COHORT_HEADLESS_SHELL: (!process.env.COHORT_CHROMIUM && findHeadlessShell()) || '',
    ...process.env,
    COHORT_CHROMIUM: await ensureChromium(),
  }
  if (isLinuxRoot && !(onPath('ip') && onPath('nft'))) aptInstall('iproute2', 'nftables')
  const isolated = isLinuxRoot && onPath('ip') && succeeds(['unshare', '--net', 'true'])
  if (!isolated) return runOrExit(command, { env })
  const lan = [
    'ip link set lo up',
    'ip link add lan0 type veth peer name lan1',
    'ip address add 10.77.0.1/24 dev lan0',
    upWithoutIpv6('lan0'),
    upWithoutIpv6('lan1'),
    'ip route add default dev lan0',
    'exec "$@"',
  ]
  runOrExit(['unshare', '--net', 'sh', '-ec', lan.join('\n'), 'sh', ...command], { env })
}

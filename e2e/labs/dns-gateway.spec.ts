import { execFile, spawn, spawnSync } from 'node:child_process'
import { promisify } from 'node:util'
import { attach, expect, test, waitForMesh, type Tab } from '../fixture'
import { card } from './dns.steps'

test('dig gets its answers from the tabs, and they see it ask', async ({ context }) => {
  test.skip(spawnSync('dig', ['-v']).status !== 0, 'dig is not installed (Debian: dnsutils)')
  const flags = ['--port', '0', '--dns-port', '0', '--dns-room', 'lab1']
  const server = spawn(process.execPath, ['dist/server/cli.js', ...flags])
  try {
    let printed = ''
    server.stdout.on('data', (chunk) => (printed += chunk))
    await expect.poll(() => printed, { timeout: 30_000 }).toMatch(/dig @127\.0\.0\.1 -p \d+ /)
    const [, url, port] = /(http:\/\/localhost:\d+).* -p (\d+)/s.exec(printed)!
    const dig = async (...args: string[]) =>
      (await promisify(execFile)('dig', ['@127.0.0.1', '-p', port!, ...args])).stdout
    expect(await dig('www.example')).toContain('status: SERVFAIL')

    const tabs: Tab[] = []
    for (const name of ['Ada', 'Ben', 'Cleo']) {
      const page = await context.newPage()
      await page.goto(`${url}/?room=lab1&name=${name}`)
      tabs.push(await attach(page))
    }
    await waitForMesh(tabs)
    const [ada, ben] = tabs as [Tab, Tab]
    await ada.show('dns')
    await ben.cohort.dns.importZone('www CNAME café\ncafé A 192.0.2.7', 'example')
    for (const transport of ['+notcp', '+tcp']) {
      expect(await dig(transport, '+short', '+noidnout', 'WWW.example')).toBe(
        'xn--caf-dma.example.\n192.0.2.7\n',
      )
    }
    await expect(card(ada, 'The ring')).toContainText(/gateway\s+www\.example A/)
    expect(await dig('nobody.example')).toContain('status: NXDOMAIN')

    // Tabs take turns, and a crashed one passes.
    await ben.cohort.faults.crash()
    await waitForMesh(tabs.filter((tab) => tab !== ben))
    await ada.cohort.dns.change({ name: 'café.example', type: 'A', data: '192.0.2.8' })
    for (const turn of tabs.keys())
      expect(await dig('+short', 'www.example'), `turn ${turn}`).toContain('192.0.2.8')
  } finally {
    server.kill()
  }
})

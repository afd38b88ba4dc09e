import { hasLdapTools, ldapsearch } from '../../signaling-server/testing/programs'
import { expect, test, waitForMesh, type Tab } from '../fixture'
import { LAN_HOST } from '../support/chromium'
import { startCommand } from '../support/command'
import { card, joinAt } from '../support/page'

test('ldapsearch gets its answers from the tabs, and they see it ask @own-processes', async ({
  context,
}) => {
  test.skip(!hasLdapTools, 'ldapsearch is not installed (Debian: ldap-utils)')
  const server = await startCommand(['--port', '0', '--ldap-port', '0', '--ldap-room', 'class'])
  try {
    const port = Number(/ldap:\/\/127\.0\.0\.1:(\d+) /.exec(server.output)![1])
    const search = (...args: string[]) => ldapsearch(port, '-b', 'o=Cohort', ...args)
    expect((await search()).output).toContain('Server is unavailable (52)')

    const tabs: Tab[] = []
    for (const name of ['Ada', 'Ben', 'Cleo']) {
      tabs.push(await joinAt(context, `http://${LAN_HOST}:${server.port}/`, name))
    }
    await waitForMesh(tabs)
    const [ada, ben] = tabs as [Tab, Tab]
    await ada.show('directory')
    await expect.poll(() => ben.cohort.directory.mine()).not.toBeNull()
    const dn = 'cn=Ben,ou=Class,o=Cohort'
    const setHobby = (tab: Tab, hobby: string) =>
      tab.cohort.directory.modify(dn, [
        { operation: 'replace', attribute: 'hobby', values: [hobby] },
      ])
    await setHobby(ben, 'a <b>chess</b>')
    expect((await search('(hobby=*<b>*)', 'hobby')).output).toBe(
      `dn: ${dn}\nhobby: a <b>chess</b>\n\n`,
    )
    const shown = card(ada, 'Searches through the gateway')
    await expect(shown).toContainText(
      /gateway\s+\(hobby=\*<b>\*\)\s+from\s+o=Cohort\s+5 inspected, 1 sent/,
    )
    const replica = card(ada, 'Your replica')
    await expect(replica).toContainText(/cn=Ben\s+✓ match/)
    await search('(cn=Cleo)')
    await expect(replica).toContainText(/cn=Cleo\s+✓ match/)
    await shown.getByRole('button', { name: 'hobby' }).first().click()
    await expect(replica).toContainText(/cn=Ben\s+✓ match/)

    // More than a socket message holds.
    const description = 'x'.repeat(1_200_000)
    await ben.cohort.directory.add({ dn: 'cn=Long,o=Cohort', attributes: { description } })
    expect((await search('(cn=Long)')).stdout.includes(`: ${description}\n`)).toBe(true)

    // Tabs take turns. One that sleeps is passed over, and its old replica with it.
    const devtools = await context.newCDPSession(ben.page)
    await devtools.send('Debugger.enable')
    await devtools.send('Debugger.pause')
    await waitForMesh(tabs.filter((tab) => tab !== ben))
    await setHobby(ada, 'go')
    for (const turn of tabs.keys())
      expect((await search('(cn=Ben)')).output, `turn ${turn}`).toContain('hobby: go')
    await devtools.send('Debugger.disable')
  } finally {
    await server.stop()
  }
})

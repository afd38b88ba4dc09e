import { directory } from '../algorithms/naming/directory'
import { dns } from '../algorithms/naming/dns'
import { pastry } from '../algorithms/naming/pastry'
import { directoryNothingLost } from '../checks/directory-durability'
import { dnsClosestOwner } from '../checks/dns-closest-owner'
import { dnsNothingLost, dnsStaysDeleted } from '../checks/dns-durability'
import { directoryCommands, type DirectoryCommands } from '../commands/directory'
import { dnsCommands, type DnsCommands } from '../commands/dns'
import type { Topic } from './topic'

export const naming: Topic<{ dns: DnsCommands; directory: DirectoryCommands }> = {
  algorithms: [pastry, dns, directory],
  checks: [dnsNothingLost, dnsStaysDeleted, dnsClosestOwner, directoryNothingLost],
  commands: (member) => ({ dns: dnsCommands(member), directory: directoryCommands(member) }),
}

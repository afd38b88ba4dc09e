import { dns } from '../algorithms/naming/dns'
import { pastry } from '../algorithms/naming/pastry'
import { dnsClosestOwner } from '../checks/dns-closest-owner'
import { dnsNothingLost, dnsStaysDeleted } from '../checks/dns-durability'
import { dnsCommands, type DnsCommands } from '../commands/dns'
import type { Topic } from './topic'

export const naming: Topic<{ dns: DnsCommands }> = {
  algorithms: [pastry, dns],
  checks: [dnsNothingLost, dnsStaysDeleted, dnsClosestOwner],
  commands: (member) => ({ dns: dnsCommands(member) }),
}

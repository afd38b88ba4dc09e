import { defineLab } from '../../teaching/lab'
import { dnsClosestOwner, dnsNothingLost, dnsStaysDeleted } from './checks'
import { dnsCommands } from './commands'
import { dns } from './dns'
import { teaching } from './lessons'
import { pastry } from './pastry/pastry'

export { type DnsCommands } from './commands'
export { Hops } from './pastry/messages'
export { idRing } from './pastry/ring-picture'
export type { Hop, OverlayNode } from './textbook/pastry-routing'
export { LEAVES_CHANGED, pastry, UseLeafSet } from './pastry/pastry'

export const dnsLab = defineLab({
  id: 'dns',
  algorithms: [pastry, dns],
  checks: [dnsNothingLost, dnsStaysDeleted, dnsClosestOwner],
  commands: (member) => ({ dns: dnsCommands(member) }),
  teaching,
  housekeeping: [
    'hello',
    'welcome',
    'thanks',
    'state',
    'repair',
    'received',
    'join',
    'handover',
    'placed',
    'ready',
    'settled',
    'in-use',
  ],
  headlines: {
    stored: 'had a record stored',
    lost: 'gave some names up for lost',
    answered: 'got an answer',
  },
})

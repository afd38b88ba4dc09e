import * as v from 'valibot'
import type { PeerId } from '../../protocol/basics'
import { demand } from '../../protocol/decode'
import { oneLine } from '../../protocol/text'
import type { LabMember } from '../../runtime/lab-member'
import { location } from './location'
import type { Located } from './lookups'
import { MethodInUse, Shortening, type Method } from './options'
import { homeOf } from './textbook/entity'

const NAME_CHARS = 32

export interface Thing {
  /** Its identifier, which never changes. */
  entity: string
  name: string
  home: PeerId
  here: boolean
  /** Where this tab would send a lookup. */
  pointsTo: PeerId | null
}

export interface LocationCommands {
  /** Host only. Things stay where they are. */
  use(method: Method): Promise<void>
  /** Host only. Whether a lookup along forwarding pointers shortens the chain. */
  setShortening(on: boolean): Promise<void>
  /** The thing starts at this tab. That is its home, and the head of its chain. */
  create(name: string): Promise<void>
  /** Called at the tab that has it. Resolves once it has arrived. */
  move(name: string, to: PeerId): Promise<void>
  locate(name: string): Promise<Located>
  /** Every thing in the room, with what this tab knows of it. */
  things(): Thing[]
}

const Name = v.pipe(
  v.string('A thing’s name must be text.'),
  v.transform(oneLine),
  v.regex(/[^\p{Cf}\s]/u, 'Give the thing a name.'),
)
const NewName = v.pipe(
  Name,
  v.maxLength(NAME_CHARS, `A thing’s name can have at most ${NAME_CHARS} characters.`),
)

export function locationCommands(member: LabMember): LocationCommands {
  const { host } = member
  return {
    use: async (method) => host.setOption(MethodInUse, method),
    setShortening: async (on) => host.setOption(Shortening, on),
    async create(name) {
      member.requireVoice()
      return member.act(location).create(demand(NewName, name))
    },
    async move(name, to) {
      member.requireTab(to)
      return member.act(location).move(demand(Name, name), to)
    },
    locate: async (name) => member.act(location).locate(demand(Name, name)),
    things() {
      const process = member.read(location)
      const { here, pointers } = process.report()
      return process.titles.list().map(([entity, name]) => ({
        entity,
        name,
        home: process.ids.tabOf(homeOf(entity)),
        here: here.includes(entity),
        pointsTo: pointers[entity] ?? null,
      }))
    },
  }
}

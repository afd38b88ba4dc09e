import * as v from 'valibot'
import type { PeerId } from '../../protocol/basics'
import { demand } from '../../protocol/decode'
import { configurable, type Configurable, type SettingsOf } from '../../runtime/configurable'
import type { LabMember } from '../../runtime/lab-member'
import { ANSWER_MS } from './caller'
import { Key, Text } from './operations'
import { OPTIONS } from './options'
import { defaultServers, raft, type Raft, type RaftStatus } from './raft'
import type { Report } from './report'
import { SERVERS } from './schemas'

export type RaftSettings = SettingsOf<typeof OPTIONS>

export interface RaftCommands extends Configurable<RaftSettings> {
  /** Host only. Starts afresh with these tabs as the servers: by default the five longest present. */
  use(servers?: PeerId[]): Promise<void>
  /** Host only. For lessons: any number of tabs are the servers, and the timers stop. */
  useByHand(servers: PeerId[]): Promise<void>
  /** Both reject after 15 s with no answer. A put that has rejected may still take effect. */
  put(key: string, value: string): Promise<void>
  get(key: string): Promise<string | null>
  /** Asking counts as using the lab, so a script may poll this until there is a leader. */
  status(): RaftStatus
  /** The tab that each server is now, or last was. Empty until the lab has been used. */
  servers(): PeerId[]
  /** This server's state and the end of its log. Null at a tab that is only a client. */
  inspect(): Report | null
  /** A server's timer runs out: a leader sends heartbeats, and any other stands for election. */
  timeOut(tab?: PeerId): Promise<void>
  /** A fault. The first entries that a server got in its term reach it once more. */
  repeatOldMessage(tab?: PeerId): Promise<void>
  /** This tab sends its unanswered commands again, without waiting for its timer. */
  retry(): void
}

const LAB = raft.lab
const POLL_MS = 20
const NO_SERVERS = 'The host chose no servers in time. It cannot while the class is in groups.'
const HOW_MANY = `Name ${SERVERS.fewest} to ${SERVERS.most} different tabs as the servers, in a list of their ids.`
const Chosen = v.pipe(
  v.array(v.string(HOW_MANY), HOW_MANY),
  v.minLength(SERVERS.fewest, HOW_MANY),
  v.maxLength(SERVERS.most, HOW_MANY),
  v.check((tabs) => new Set(tabs).size === tabs.length, HOW_MANY),
)
const IN_A_LIST = 'Name the servers in a list of their ids.'
const AnyNumber = v.pipe(v.array(v.string(IN_A_LIST), IN_A_LIST), v.nonEmpty(IN_A_LIST))

export function raftCommands(member: LabMember): RaftCommands {
  const { host } = member

  function attended(): Raft {
    member.attend(LAB)
    return member.act(raft)
  }

  /** The first use of the lab has the host choose the servers, and waits for that. */
  function ask(key: string, text?: string): Promise<string | null> {
    member.requireVoice()
    return new Promise((resolve, reject) => {
      async function attempt(leftMs: number): Promise<void> {
        const process = attended()
        const caller = process.runningCaller()
        if (process.servers.length > 0) return resolve(caller.ask(key, text, leftMs))
        if (leftMs <= 0) throw new Error(NO_SERVERS)
        member.after(POLL_MS, () => void attempt(leftMs - POLL_MS).catch(reject))
      }
      attempt(ANSWER_MS).catch(reject)
    })
  }

  function startWith(servers: PeerId[]): Promise<void> {
    for (const tab of servers) member.requireTab(tab)
    return host.resetLab(LAB, {}, servers)
  }

  /** A student acts on their own tab, and only the host on another. */
  const atTab =
    (name: string, act: () => void) =>
    async (tab = member.id): Promise<void> => {
      if (tab === member.id) return act()
      host.require('act on another tab')
      member.requireTab(tab)
      await host.call(tab, [LAB, name], [])
    }

  return {
    ...configurable<RaftSettings>(member, OPTIONS),
    async use(tabs) {
      host.require('choose the servers')
      const all = defaultServers(member.everyone())
      // A room with fewer tabs than Raft is meant for may still name them all.
      const isAll = Array.isArray(tabs) && tabs.toSorted().join() === all.toSorted().join()
      const servers = tabs === undefined ? all : isAll ? [...tabs] : demand(Chosen, tabs)
      await startWith(servers)
    },
    async useByHand(tabs) {
      const servers = [...new Set(demand(AnyNumber, tabs))]
      await Promise.all([startWith(servers), host.setOption(OPTIONS.timersRun, false)])
    },
    put: async (key, value) => void (await ask(demand(Key, key), demand(Text, value))),
    get: async (key) => ask(demand(Key, key)),
    status() {
      member.attend(LAB)
      return member.read(raft).status()
    },
    servers() {
      const { servers, ids } = member.read(raft)
      return servers.map(ids.tabOf)
    },
    inspect: () => member.read(raft).report() ?? null,
    timeOut: atTab('timeOut', () => attended().runningServer().forceTimeout()),
    repeatOldMessage: atTab('repeatOldMessage', () => {
      member.requireFaults()
      attended().runningServer().repeatOldMessage()
    }),
    retry: () => attended().runningCaller().retries.runOut(),
  }
}

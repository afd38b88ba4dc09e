import * as v from 'valibot'
import type { PeerId } from '../../protocol/basics'
import type { TraceEvent } from '../../protocol/trace'
import type { Member } from '../../runtime/member'
import { LessonHold } from '../../runtime/pacing'
import type { Fate } from '../../runtime/room/stepper'
import { actorFor } from './actors'
import { RoomChanged, type Audience } from './audience'
import { Scene } from './beat'
import { Findings } from './findings'
import { release } from './held-messages'
import type { Actor, Showing, Stage, Which } from './lesson'
import { MessageLog, type LoggedMessage } from './message-log'
import { Sketch } from './sketch'

const POLL_MS = 100
const PATIENCE_POLLS = 600

export interface StagePorts {
  lab: string
  /** How many tabs the script needs. */
  tabs: number
  /** The tabs that play, in the order in which they get roles. */
  players: PeerId[]
  /** With none, the act plays straight through. */
  audience?: Audience
  say(line: string): void
  variant(): number
  isHousekeeping(event: TraceEvent): boolean
  /** Throws once the lesson has been called off. */
  requireRunning(): void
}

export interface RunningStage extends Stage {
  /** What has happened since the last beat, as a picture. */
  record(): Promise<Scene>
  /** Stops holding messages, and runs what the script left for `afterwards`. */
  undo(): Promise<void>
}

export function stageFor(member: Member, ports: StagePorts): RunningStage {
  const { roster, room, life, membership } = member
  const { lab, audience, players: ids } = ports
  const tabs = ids.map((id) => actorFor(member, id, ports.requireRunning, Boolean(audience)))
  const roles = new Map<Actor, string>()
  const undoings: (() => Promise<unknown>)[] = []
  const checks = new Set<string>()
  const drawnDead = new Set<PeerId>()
  let lastShowing: Showing = {}
  let held: { types: string[]; view: string } | undefined

  const log = new MessageLog(
    ids,
    (id, afterSeq) =>
      actor(id)
        .cohort.trace.own(lab, afterSeq)
        .catch(() => []),
    ports.isHousekeeping,
  )
  let sketch = new Sketch({}, log, tabs, roles)

  function actor(id: PeerId | null | undefined): Actor {
    const found = tabs.find((tab) => tab.id === id)
    if (!found) throw new RoomChanged()
    return found
  }

  function castAs(role: string, id: PeerId | null | undefined): Actor {
    roles.set(actor(id), role)
    return actor(id)
  }

  function requireSameRoom(): void {
    ports.requireRunning()
    if (held && held.view !== membership.view.key) throw new RoomChanged()
    if (ids.some((id) => room.statuses.isPhone(id) && !roster.isPresent(id)))
      throw new RoomChanged()
  }

  const wait = (ms: number): Promise<void> =>
    new Promise<void>((resolve) => life.after(ms, resolve)).then(requireSameRoom)

  async function until<T>(
    what: string,
    read: () => Promise<T | false | undefined | null>,
  ): Promise<T> {
    for (let polls = 0; polls < PATIENCE_POLLS; polls++) {
      const found = await read()
      if (found) return found
      // It may never come now, and the script's own faults may be holding up the class.
      if (roster.everyone().length < ports.tabs) throw new RoomChanged()
      await wait(POLL_MS)
    }
    throw new Error(`The lesson gave up waiting for ${what}.`)
  }

  async function sent(which: Which = () => true): Promise<LoggedMessage[]> {
    await log.read()
    requireSameRoom()
    return log.messages.filter(which)
  }

  async function settle(
    which: Which | undefined,
    fateOf: (message: LoggedMessage) => Fate,
  ): Promise<LoggedMessage[]> {
    const messages = (await sent(which)).filter(
      ({ type, arrivedAt, dropped }) =>
        held?.types.includes(type) && arrivedAt === undefined && !dropped,
    )
    if (messages.length > 0) await release(messages, { stepper: room.stepper, log, wait, fateOf })
    return messages
  }

  async function record(showing = lastShowing): Promise<Scene> {
    await sent()
    const down = ids.filter(
      (id) => drawnDead.has(id) || room.statuses.faultsOf(id).condition !== 'running',
    )
    const drawn = await sketch.nextBeat(showing, down)
    requireSameRoom()
    const scene = { ...drawn, checks: [...checks], decisions: { ...log.decisions } }
    // The other tabs would drop such a beat without a word.
    const [issue] = v.safeParse(Scene, scene).issues ?? []
    if (issue) throw new Error(`A beat cannot be shown: ${v.getDotPath(issue)}: ${issue.message}`)
    return scene
  }

  return {
    tabs,
    actor,
    castAs,
    wait,
    until,
    sent,
    record,
    host: actor(member.id),
    tab(index) {
      const tab = tabs[index]
      if (!tab) throw new Error(`This needs at least ${index + 1} tabs.`)
      return tab
    },
    cast: <Roles extends string[]>(...names: Roles) =>
      names.map((role) => {
        const free = tabs.find((tab) => !roles.has(tab))
        if (!free) throw new Error(`The room has no tab left to be ${role}.`)
        return castAs(role, free.id)
      }) as { [K in keyof Roles]: Actor },
    amongCast: ({ from, to }) => roles.has(actor(from)) && roles.has(actor(to)),
    async watch(picture) {
      sketch = new Sketch(picture, log, tabs, roles)
      await log.read()
      log.clear()
    },
    async beat(sentence, showing = {}) {
      requireSameRoom()
      ports.say(sentence)
      if (audience) await audience.beat(sentence, await record(showing))
      requireSameRoom()
    },
    ending(sentence, showing) {
      lastShowing = showing
      return sentence
    },
    async event(tab, text, name) {
      await sent()
      const dot = sketch.addEvent(tab.id)
      sketch.write(dot, text, name)
      return dot
    },
    drawDead: ({ id }, dead) => void (dead ? drawnDead.add(id) : drawnDead.delete(id)),
    write: (place, text, name) => sketch.write(place, text, name),
    async turn(tab, button) {
      await audience?.turn({ tab: tab.id, role: roles.get(tab) ?? '', button })
      requireSameRoom()
    },
    async hold(...types) {
      requireSameRoom()
      const { key, members } = membership.view
      if (members.some((id) => !ids.includes(id))) throw new RoomChanged()
      held = { types, view: key }
      await room.host.setOption(LessonHold, types.length > 0 ? { lab, types } : null)
      if (types.length === 0) held = undefined
    },
    deliver: (which) => settle(which, () => 'deliver'),
    async deliverAll(which) {
      while ((await settle(which, () => 'deliver')).length > 0);
    },
    drop: (which) => settle(which, () => 'drop'),
    async offer(which) {
      if (!audience) return settle(which, () => 'deliver')
      let messages: LoggedMessage[] = []
      await audience.decisions(async (cutShort) => {
        // The host is busy teaching, unless it is a student in a group.
        messages = await settle(which, ({ to }) =>
          cutShort() || (to === member.id && !roster.self.group) ? 'repeat' : 'offer',
        )
        // A round also ends when the last student to be waited for leaves, but is then not over.
        if (!ids.every((id) => roster.isPresent(id))) throw new RoomChanged()
      })
      return messages
    },
    decisions: () => log.read().then(() => log.decisions),
    report(findings) {
      ports.requireRunning()
      void room.host.setClassState(Findings, { lab, epoch: room.settings.epochOf(lab), findings })
    },
    variant: ports.variant,
    async check(id, status) {
      checks.add(id)
      await until(`the check "${id}" to ${status}`, async () =>
        room.monitor.digest.verdicts.some(
          ({ check, judged, violation }) =>
            check === id && (status === 'fail' ? violation : judged > 0 && !violation),
        ),
      )
    },
    afterwards: (undo) => void undoings.push(undo),
    async undo() {
      held = undefined
      ports.requireRunning()
      if (member.option(LessonHold)) await room.host.setOption(LessonHold, null)
      // A tab that has left needs nothing undone, and must not keep the others from theirs.
      for (const undo of undoings.splice(0)) await undo().catch(() => undefined)
    },
  }
}

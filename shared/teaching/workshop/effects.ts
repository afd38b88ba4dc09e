import { grouped, shorten } from '../../helpers/wording'
import type { PeerId } from '../../protocol/basics'
import { PREVIEW_CHARS } from '../../protocol/trace'
import { Random } from '../../helpers/random'
import { storedAsJson, type Effect, type Input, type Setup, type Stored } from './machine'

const MESSAGE_CHARS = 100_000
const STORED_CHARS = 100_000
/** Added to the seed at each restart, so that a node does not draw the same numbers again. */
const SEEDS_TO_A_CRASH = 1_000_003
const TEXT_CHARS = 64
const LONGEST_DELAY_MS = 86_400_000
/** The most that one step may do, as `weightOf` counts it. */
const MOST_IN_A_STEP = 1_000

/** What an effect costs: one for each copy of a message, and more for a long one. */
export function weightOf(effect: Effect): number {
  return effect.kind === 'send' ? effect.to.length * Math.ceil(effect.json.length / 10_000) : 1
}

/** The interpreter passes `{ shown }` in place of a value that JSON would change, such as NaN. */
function shown(value: unknown): string {
  const inWords = (value as { shown?: unknown } | null | undefined)?.shown
  return shorten(typeof inWords === 'string' ? inWords : (JSON.stringify(value) ?? 'undefined'), 60)
}

/** Checks what an algorithm asks of its `node`, and collects the effects of one step. */
export class Effects {
  /** Set once a step has asked for too much. Catching the error does not undo it. */
  flood?: string
  private list: Effect[] = []
  private weight = 0
  private nowMs = 0
  private lastTimer = 0
  private random?: Random
  private crashes = 0
  private stored: Stored = {}

  constructor(private readonly setup: Setup) {}

  /** Returns the list that this step's effects are added to. */
  begin(input: Input, nowMs: number): Effect[] {
    if (input.kind === 'start' && input.restart) {
      this.stored = input.restart.stored
      this.crashes = input.restart.crashes
    }
    this.nowMs = nowMs
    this.weight = 0
    return (this.list = [])
  }

  /** Carries out `node[method](...args)`. It throws if the arguments are wrong. */
  ask(method: string, [first, second]: unknown[]): number | undefined {
    const { id, members, seed } = this.setup
    if (method === 'now') return this.nowMs
    if (method === 'random')
      return (this.random ??= new Random(seed + this.crashes * SEEDS_TO_A_CRASH)).next()
    if (method === 'after') return this.after(first)
    if (method === 'cancel') this.add({ kind: 'cancel', timer: Number(first) })
    else if (method === 'log')
      this.add({ kind: 'log', text: shorten(String(first), PREVIEW_CHARS) })
    else if (method === 'store' && this.setup.storage) this.store(first)
    else if (method === 'send') this.send(Array.isArray(first) ? first : [first], second)
    else if (method === 'broadcast') {
      const others = members.filter((member) => member !== id)
      this.send(others, first)
    } else this.output(method, first, second)
    return undefined
  }

  private after(delayMs: unknown): number {
    if (typeof delayMs !== 'number' || !(delayMs >= 0 && delayMs <= LONGEST_DELAY_MS)) {
      throw new Error(`node.after takes milliseconds, from 0 to a day, not ${shown(delayMs)}.`)
    }
    this.add({ kind: 'after', timer: ++this.lastTimer, delayMs })
    return this.lastTimer
  }

  private send(receivers: unknown[], message: unknown): void {
    const to = receivers.map((receiver) => this.member('send', receiver))
    const { type } = (message ?? {}) as { type?: unknown }
    if (typeof type !== 'string' || type === '' || type.length > TEXT_CHARS) {
      throw new Error(
        `A message is an object with a short type, like { type: 'hello' }, not ${shown(message)}.`,
      )
    }
    const json = JSON.stringify(message)
    if (json.length > MESSAGE_CHARS) {
      throw new Error(`A message can have at most ${grouped(MESSAGE_CHARS)} characters of JSON.`)
    }
    if (to.length > 0) this.add({ kind: 'send', to, type, json })
  }

  private store(fields: unknown): void {
    if (typeof fields !== 'object' || !fields || Array.isArray(fields))
      throw new Error(`node.store takes an object, like { term: 1 }, not ${shown(fields)}.`)
    const changes = Object.entries(fields)
      .map(([name, value]) => [name, JSON.stringify(value)] as const)
      .filter(([name, json]) => this.stored[name] !== json)
    if (changes.length === 0) return
    const changed = Object.fromEntries(changes)
    const stored = { ...this.stored, ...changed }
    if (storedAsJson(stored).length > STORED_CHARS)
      throw new Error(`A node can store at most ${grouped(STORED_CHARS)} characters of JSON.`)
    this.add({ kind: 'store', changed })
    this.stored = stored
  }

  private index(name: string, value: unknown): number {
    if (typeof value === 'number' && Number.isSafeInteger(value) && value >= 0) return value
    throw new Error(
      `node.${name} takes a text, and then a whole number as its index, not ${shown(value)}.`,
    )
  }

  private output(name: string, value: unknown, index: unknown): void {
    const takes = this.setup.outputs[name]
    if (takes === 'nothing') this.add({ kind: 'output', name, args: [] })
    else if (takes === 'member')
      this.add({ kind: 'output', name, args: [this.member(name, value)] })
    else if (typeof value === 'string' && value.length <= TEXT_CHARS) {
      const place = takes === 'text and index' && { index: this.index(name, index) }
      this.add({ kind: 'output', name, args: [value], ...place })
    } else {
      throw new Error(
        `node.${name} takes a text of at most ${TEXT_CHARS} characters, not ${shown(value)}.`,
      )
    }
  }

  private member(method: string, value: unknown): PeerId {
    const member = this.setup.members.find((id) => id === value)
    if (member) return member
    const hint =
      shown(value) === 'NaN' ? ' An id is a text, so Math.max and the like give NaN.' : ''
    throw new Error(`node.${method} takes an id from node.members, not ${shown(value)}.${hint}`)
  }

  private add(effect: Effect): void {
    this.weight += weightOf(effect)
    if (this.weight > MOST_IN_A_STEP) {
      this.flood = `Too many messages: one step made over ${grouped(MOST_IN_A_STEP)} messages, timers and log lines.`
      throw new Error(this.flood)
    }
    this.list.push(effect)
  }
}

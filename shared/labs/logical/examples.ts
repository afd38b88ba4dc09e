import type { Actor, Example, Script, Stage } from '../../teaching/lessons/lesson'
import type { Commands } from './lesson-events'
import type { LogicalEvent } from './notes'

/** Sends a message, and returns its send event and its receive event. */
async function pass(
  { until }: Stage<Commands>,
  from: Actor<Commands>,
  to: Actor<Commands>,
): Promise<[LogicalEvent, LogicalEvent]> {
  const sent = await from.cohort.logical.send(to.id)
  const received = await until('the message', async () =>
    (await to.cohort.logical.events()).find(
      (event) => event.from?.node === from.id && event.from.index === sent.index,
    ),
  )
  return [sent, received]
}

async function tick({ cohort }: Actor<Commands>, step: number, times: number): Promise<void> {
  await cohort.logical.setStep(step)
  for (let count = 0; count < times; count++) await cohort.logical.event()
}

const threeClocks: Script<Commands> = async (stage) => {
  const { tab, beat, wait } = stage
  const [p0, p1, p2] = [tab(0), tab(1), tab(2)]
  await beat('The three clocks move 6, 8 and 10 on each event.')
  await Promise.all([tick(p0, 6, 9), tick(p1, 8, 7), tick(p2, 10, 5)])
  const lines: string[] = []
  for (const [from, to] of [
    [p2, p1],
    [p1, p0],
  ] as const) {
    await wait(1_500)
    const { lamport } = await to.cohort.logical.now()
    const [sent, received] = await pass(stage, from, to)
    lines.push(
      `Sent at ${sent.lamport}, it finds ${to.name} at ${lamport} and moves it to ${received.lamport}.`,
    )
  }
  return lines.join(' ')
}

const concurrentEvents: Script<Commands> = async (stage) => {
  const { tab, beat } = stage
  const { logical } = tab(0).cohort
  await beat(
    `${tab(0).name} writes to ${tab(1).name}, while ${tab(2).name} does something of its own.`,
  )
  const [, received] = await pass(stage, tab(0), tab(1))
  const apart = await tab(2).cohort.logical.event()
  const { order } = await logical.compare(apart, received)
  return `${tab(2).name}'s event has time ${apart.lamport} and the receipt ${received.lamport}, yet by their vectors they are ${order}.`
}

export const examples: Example<Commands>[] = [
  {
    id: 'three-clocks',
    title: 'Clocks that tick 6, 8 and 10',
    tabs: 3,
    play: threeClocks,
    shows: /at 60, .* at 56 and moves it to 61\. Sent at 69, .* at 54 and moves it to 70/,
  },
  {
    id: 'concurrent-events',
    title: 'A lower Lamport time that is no cause',
    tabs: 3,
    play: concurrentEvents,
    shows: /time 1 and the receipt 2, .* concurrent/,
  },
]

import { linesOf } from '../../teaching/lessons/code'
import type { Script, Teaching } from '../../teaching/lessons/lesson'
import { examples } from './examples'
import { namedEvents, type Commands } from './lesson-events'
import { walkThroughs } from './walk-throughs'

const lamport = linesOf('logical/textbook/lamport-clock')

const fastToSlow =
  (receiveRule: boolean): Script<Commands> =>
  async (stage) => {
    const { host, cast, hold, watch, beat, ending, turn, check } = stage
    const [fast, slow] = cast('counts in tens', 'counts in ones')
    const { local, send, receive } = namedEvents(stage, ({ lamport }) => String(lamport))
    await host.cohort.logical.setReceiveRule(receiveRule)
    await Promise.all([fast.cohort.logical.setStep(10), slow.cohort.logical.setStep(1)])
    await hold('message')
    await watch({ label: ({ body }) => (receiveRule ? `stamp ${body.lamport}` : 'message') })
    await local(fast)
    const b = await local(fast)
    await local(slow)
    const d = await local(slow)
    await beat(
      receiveRule
        ? 'We start again, with the same counters and one new rule for messages.'
        : 'Each line is a tab, and each dot an event. A tab numbers its events with its own counter.',
      { code: lamport('tick(step) {') },
    )
    await turn(fast, 'Send a message')
    const sent = await send(fast, slow)
    await beat(
      receiveRule
        ? `Sending is an event too. This time the message carries its number, ${sent.lamport}, as a stamp.`
        : `Sending is an event too, so ${fast.name} gives it the next number, ${sent.lamport}.`,
      {
        working: [`${sent.name}: ${b.lamport} + 10 = ${sent.lamport}`],
        code: lamport('tick(step) {'),
      },
    )
    const got = await receive(sent)
    await check('lamport-order', receiveRule ? 'pass' : 'fail')
    if (!receiveRule)
      return ending(
        `The message was sent at time ${sent.lamport} and received at time ${got.lamport}.`,
        {
          working: [
            `${got.name}: ${d.lamport} + 1 = ${got.lamport}, which is less than ${sent.lamport}`,
            `${sent.name} is ${fast.name}’s event ${sent.index}, and ${got.name} is ${slow.name}’s event ${got.index}`,
          ],
          code: lamport('tick(step) {'),
        },
      )
    const rule = 'receipt = max(own counter, stamp) + 1'
    await beat(`${slow.name} takes the larger of its counter and the stamp, and adds 1.`, {
      working: [rule, `${got.name}: max(${d.lamport}, ${sent.lamport}) + 1 = ${got.lamport}`],
      code: lamport('receive(stamp) {'),
    })
    await turn(slow, 'Send a reply')
    const own = await local(fast)
    const reply = await send(slow, fast)
    await beat(
      `Both count on from where they are, and ${slow.name}’s reply carries ${reply.lamport}.`,
      {
        working: [
          `${own.name}: ${sent.lamport} + 10 = ${own.lamport}`,
          `${reply.name}: ${got.lamport} + 1 = ${reply.lamport}`,
        ],
        code: lamport('tick(step) {'),
      },
    )
    const last = await receive(reply)
    return ending(
      `A receipt takes the larger number and adds 1, so ${fast.name} gets ${last.lamport}. The numbers now rise along every line and every arrow.`,
      {
        working: [
          'any other event = own counter + step',
          rule,
          `${last.name}: max(${own.lamport}, ${reply.lamport}) + 1 = ${last.lamport}`,
        ],
        code: lamport('receive(stamp) {'),
      },
    )
  }

export const teaching: Teaching<Commands> = {
  safeguardsOn: ({ logical }) => logical.setReceiveRule(true),
  examples,
  lessons: [
    {
      id: 'separate-counters',
      title: 'Two counters and one message',
      kind: 'experiment',
      tabs: 2,
      practice: { kind: 'events' },
      problem:
        'An event is anything that a tab does, such as sending or receiving. Each tab numbers its own with a counter, and some count faster than others. We want a cause to get a lower number than its effect. Numbers that manage this are called “Lamport times”.',
      question: {
        text: 'A tab whose counter is ahead sends a message to one that is behind. What do the numbers say?',
        answers: {
          'It was received after it was sent':
            'It really was, but the two counters know nothing of each other.',
          'It was received before it was sent': null,
          'It was sent and received at the same time':
            'A plain counter does not copy the number that a message carries.',
        },
      },
      acts: [
        {
          id: 'anomaly',
          title: 'Separate counters',
          why: 'Nothing ties one counter to another, so an effect can get a lower number than its cause.',
          play: fastToSlow(false),
        },
        {
          id: 'cure',
          title: 'Again, with Lamport clocks',
          why: 'This is a Lamport clock. The step is normally 1: the tens only made the fault plain. If lines and arrows lead from one event to another, it “happened before”, and its number is lower.',
          play: fastToSlow(true),
        },
      ],
    },
    ...walkThroughs,
  ],
}

import { entry, type Vector } from '../../helpers/vector'
import { linesOf } from '../../teaching/lessons/code'
import type { Actor, Lesson, Script, Showing } from '../../teaching/lessons/lesson'
import { walkThroughLesson } from '../../teaching/lessons/one-act'
import { writeVector } from '../../teaching/problems/notation'
import { namedEvents, type Commands, type Named } from './lesson-events'

const vectorClock = linesOf('logical/textbook/vector-clock')

const vectors: Script<Commands> = async (stage) => {
  const { host, cast, hold, watch, beat, ending, turn, check } = stage
  const roles = cast('first entry', 'second entry', 'third entry')
  const [first, second, third] = roles
  const entries = (vector: Vector): number[] => roles.map(({ id }) => entry(vector, id))
  const V = ({ vector }: { vector: Vector }): string => writeVector(entries(vector))
  const { local, send, receive } = namedEvents(stage, V)

  function receiving(before: Named, sent: Named, got: Named): Showing {
    const larger = roles.map(({ id }) => Math.max(entry(before.vector, id), entry(sent.vector, id)))
    return {
      working: [
        `max of own ${V(before)} and stamp ${V(sent)} = ${writeVector(larger)}`,
        `1 more in its own entry: ${got.name} = ${V(got)}`,
      ],
      code: vectorClock('function receive(stamp: Vector): void {'),
    }
  }

  async function comparing(a: Named, b: Named): Promise<Showing> {
    const { order } = await host.cohort.logical.compare(a, b)
    const isBefore = (one: Named, other: Named): string => {
      const tests = roles.map(({ id }) => {
        const [left, right] = [entry(one.vector, id), entry(other.vector, id)]
        return `${left} ≤ ${right} ${left <= right ? '✓' : '✕'}`
      })
      return `${one.name} ${V(one)} before ${other.name} ${V(other)}? ${tests.join(', ')}`
    }
    const verdict = order === 'concurrent' ? 'is concurrent with' : `happened ${order}`
    return {
      lit: [a.dot, b.dot],
      working: [
        isBefore(a, b),
        ...(order === 'before' ? [] : [isBefore(b, a)]),
        `so ${a.name} ${verdict} ${b.name}`,
      ],
      code: vectorClock('export function orderOf(a: Vector, b: Vector): Order {'),
    }
  }

  await hold('message')
  await watch({ label: ({ body }) => V(body as { vector: Vector }) })
  const [a, b, c] = [await local(first), await local(second), await local(third)]
  await beat(
    'Each line is a tab, and each dot an event. A vector starts at (0, 0, 0), and at each event the tab adds 1 to its own entry.',
    {
      code: vectorClock('function tick(): void {'),
    },
  )
  await turn(first, 'Send a message')
  const d = await send(first, second)
  await beat('Sending is an event too. The message carries the sender’s new vector as its stamp.', {
    working: [`1 more in its own entry: ${d.name} = ${V(d)}`],
    code: vectorClock('function tick(): void {'),
  })
  const e = await receive(d)
  await beat(
    `On receipt, ${second.name} takes the larger number in each entry, and then adds 1 to its own.`,
    receiving(b, d, e),
  )
  await turn(second, 'Send a message')
  const f = await send(second, third)
  const g = await receive(f)
  await beat(
    `${second.name} writes to ${third.name}, who has never heard from ${first.name}, yet now knows that ${first.name} has had ${entry(g.vector, first.id)} events.`,
    receiving(c, f, g),
  )
  await beat(
    `No entry of event ${a.name} is larger than the same entry of event ${g.name}, so it happened before ${g.name}. Lines and arrows do lead there.`,
    await comparing(a, g),
  )
  const h = await local(first)
  await check('vector-order', 'pass')
  return ending(
    `Events ${h.name} and ${g.name} each have the larger number in some entry, so they are concurrent. No path leads from either to the other.`,
    await comparing(h, g),
  )
}

const cuts: Script<Commands> = async (stage) => {
  const { cast, hold, watch, beat, ending, turn } = stage
  const [top, middle, bottom] = cast('', '', '')
  const { local, send, receive } = namedEvents(stage, () => '')
  const all: Named[] = []
  const kept = async (event: Promise<Named>): Promise<Named> => {
    all.push(await event)
    return event
  }
  async function pass(from: Actor<Commands>, to: Actor<Commands>): Promise<[Named, Named]> {
    await turn(from, 'Send a message')
    const sent = await kept(send(from, to))
    return [sent, await kept(receive(sent))]
  }

  /** The cut just after these events, and where it leaves each of these messages. */
  function cutAfter(last: Named[], ...messages: [Named, Named][]): Showing {
    const has = ({ node, index }: Named): boolean =>
      last.some((event) => event.node === node && event.index >= index)
    const side = (event: Named): string => `${event.name} ${has(event) ? 'inside' : 'outside'}`
    const verdict = (sent: Named, got: Named): string =>
      has(sent) === has(got) ? 'does not cross' : has(sent) ? 'in flight' : 'received, never sent ✕'
    const wrong = messages.filter(([sent, got]) => has(got) && !has(sent))
    const inside = all.filter(has).map(({ name }) => name)
    return {
      cut: last.map(({ dot }) => dot),
      lit: (wrong.length > 0 ? wrong : messages).flat().map(({ dot }) => dot),
      working: [
        `the cut just after ${last.map(({ name }) => name).join(', ')} has ${inside.join(', ')} inside`,
        ...messages.map(
          ([sent, got]) => `send ${side(sent)}, receipt ${side(got)}: ${verdict(sent, got)}`,
        ),
      ],
    }
  }

  await hold('message')
  await watch({ label: () => '' })
  const [a, b] = [await kept(local(top)), await kept(local(bottom))]
  await beat('Each line is a tab, with time running to the right, and each dot is an event there.')
  const [c, d] = await pass(top, middle)
  await beat(
    `An arrow is a message. This one is sent at event ${c.name}, and received at ${d.name}.`,
  )
  const [e, f] = await pass(middle, bottom)
  const g = await kept(local(top))
  await beat(
    `Another goes from ${e.name} to ${f.name}. We will now cut this one run in several ways.`,
  )
  await beat(
    'A cut stops each line somewhere, and all to its left (shaded) is inside. No arrow crosses this one, so it is consistent.',
    cutAfter([g, d, b], [c, d], [e, f]),
  )
  await beat(
    `This cut has the send ${e.name}, but not its receipt. The message is on its way, or “in flight”, so the cut is still consistent.`,
    cutAfter([c, e, b], [e, f]),
  )
  await beat(
    `This cut has the receipt ${f.name}, but not its send. No message can arrive unsent, so the cut is inconsistent.`,
    cutAfter([c, d, f], [e, f]),
  )
  await beat(
    `This cut takes in ${e.name}, but moves back on ${top.name}’s line. Now ${d.name} is inside without its send ${c.name}, so it is inconsistent too.`,
    cutAfter([a, e, f], [e, f], [c, d]),
  )
  return ending(
    `The earliest consistent cut that has ${f.name} has all that leads to ${f.name} along lines and arrows, and no more.`,
    cutAfter([c, e, f], [e, f], [c, d]),
  )
}

export const walkThroughs: Lesson<Commands>[] = [
  walkThroughLesson({
    id: 'vector-clocks',
    title: 'Vector clocks and concurrency',
    tabs: 3,
    problem:
      'One event “happened before” another if news of it could have got there, by messages or within a tab. If neither did, they are “concurrent”. To tell which, each tab keeps a vector: a list that counts, for every tab, how many of its events are known here.',
    question: {
      text: 'One event has the vector (3, 0, 0), and another has (2, 3, 2). How are they related?',
      answers: {
        'The first happened before, since its sum is lower':
          'A lower sum is not enough. In the first entry 3 is more than 2, so (2, 3, 2) has not heard of (3, 0, 0).',
        'The second happened before, since its first entry is lower':
          'Every entry counts, and (3, 0, 0) is lower in the other two.',
        'They are concurrent': null,
      },
    },
    act: 'Vector clocks',
    why: 'A vector counts all that led to its event. So an event is before another if no entry is higher, after it if none is lower, and else concurrent. Equal vectors are the same event.',
    play: vectors,
    practice: { kind: 'vectors' },
  }),
  walkThroughLesson({
    id: 'consistent-cuts',
    title: 'Consistent cuts',
    tabs: 3,
    problem:
      'Tabs share no clock, so each saves what it knows (its “state”) at a moment of its own. Those moments make a “cut”. What came before them is inside it, and the rest is outside. A cut is “consistent” if all the saved states could have been true at once.',
    question: {
      text: 'Which of these makes a cut inconsistent?',
      answers: {
        'A message is sent inside the cut, and received outside':
          'That message is on its way, which happens all the time.',
        'A message is received inside the cut, and sent outside': null,
        'The tabs save their states at different times':
          'They always do. Only messages tie one tab’s time to another’s.',
      },
    },
    act: 'Cuts through one run',
    why: 'A cut is consistent if it has the send of every receipt that it has. An arrow may leave the cut, but none may enter it.',
    play: cuts,
    practice: { kind: 'events' },
  }),
]

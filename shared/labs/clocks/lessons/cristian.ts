import { signed } from '../../../helpers/figures'
import { linesOf } from '../../../teaching/lessons/code'
import type { Actor, Script, Stage, Which } from '../../../teaching/lessons/lesson'
import { walkThroughLesson } from '../../../teaching/lessons/one-act'
import type { Grid } from '../../../teaching/problems/picture'
import { cristianEstimate } from '../textbook/cristian'
import type { Exchange } from '../textbook/exchange'
import { chosenExchange, exchangeLines, facesOf, seniorOf, setToThree, slowLink } from './common'
import { timeOfDay, type Commands } from './common'

const BEHIND_MS = 4_000
const FIRST_TRIES = 5

const lines = linesOf('clocks/textbook/cristian')
const time = (ms: number): string => timeOfDay(ms, 3)

/** The client's round trips, by the replies in its trace: the first few, and the one that it chose. */
async function triesOf(
  { sent }: Stage<Commands>,
  client: Actor<Commands>,
  chosen: Exchange,
): Promise<Grid> {
  const { hardwareOffsetMs } = await client.cohort.clock.status()
  const replies = await sent(({ to, type }) => to === client.id && type === 'reply')
  const rows = replies.flatMap(({ body, arrivedAt }, index) => {
    const t1 = Math.round(Number(body.t1))
    const isChosen = t1 === chosen.t1
    if (arrivedAt === undefined || (index >= FIRST_TRIES && !isChosen)) return []
    const tripMs = (isChosen ? chosen.t4 : Math.round(arrivedAt + hardwareOffsetMs)) - t1
    const trip = { id: isChosen ? 'shortest' : undefined, text: `${tripMs} ms` }
    const said = time(Math.round(Number(body.t3)))
    return [[{ text: `${index + 1}` }, { text: said }, trip, { text: `±${tripMs / 2} ms` }]]
  })
  const columns = ['Try', 'The reply said', 'Round trip', 'Accuracy']
  return {
    type: 'grid',
    caption: `${rows.length < replies.length ? 'Some of ' : ''}${client.name}’s ${replies.length} tries`,
    columns,
    rows,
  }
}

// A held message would spoil the timing, so the sync runs at full speed, and the beats retell it.
const play: Script<Commands> = async (stage) => {
  const { host, cast, castAs, watch, beat, turn, write, ending } = stage
  const server = castAs('the time server', await seniorOf(stage))
  const [client] = cast('the client')
  await setToThree(stage, (tab) => (tab === client ? -BEHIND_MS : 0))
  await slowLink(client, server)
  await watch({})
  await beat(
    `${server.name} has the right time, and ${client.name}’s clock is wrong. We have slowed the link between them.`,
    { pictures: [await facesOf(stage, { server, client })], messages: false },
  )
  await turn(client, 'Ask for the time')
  await host.cohort.clock.sync('cristian')
  const { stamps, request, reply } = await chosenExchange(stage, client)
  const { t1, t3, t4 } = stamps
  const { offsetMs, boundMs } = cristianEstimate(stamps)
  const [tripMs, setTo] = [t4 - t1, time(Math.round(t4 + offsetMs))]
  const only: Which = (message) => message === request || message === reply

  write(request.sendDot, time(t1), 'sent')
  await beat(`${client.name} notes the time on its own clock, and sends a request.`, {
    only: (message) => message === request,
    code: exchangeLines("node.send(peer, { type: 'request'"),
  })
  write(reply.sendDot, time(t3), 'server’s time')
  write(reply.receiveDot, time(t4), 'received')
  await beat(
    `${server.name} replies at once with its time. ${client.name} notes when the reply arrives.`,
    {
      only,
      working: ['(not to scale: the request spends no time at the server)'],
      code: exchangeLines("node.send(from, { type: 'reply'", 'else node.exchanged('),
    },
  )
  await beat(
    `The round trip is from sending to receiving. Both are read from ${client.name}’s clock, so it does not matter that this clock is wrong.`,
    {
      only,
      lit: [request.sendDot, reply.receiveDot],
      working: [`round trip = ${time(t4)} − ${time(t1)} = ${tripMs} ms`],
      code: lines('const roundTripMs ='),
    },
  )
  await beat(
    `The server’s time has grown old on the way back. ${client.name} guesses that the way back was half the round trip, and adds that.`,
    {
      only,
      lit: [reply.sendDot, reply.receiveDot],
      working: [
        'new time = server’s time + round trip / 2',
        `${time(t3)} + ${tripMs} ms / 2 ${tripMs % 2 === 0 ? '=' : '≈'} ${setTo}`,
      ],
      code: lines('const serverTimeNow ='),
    },
  )
  await beat(
    'The correction is how far the clock must move. For a clock that is ahead, it comes out negative.',
    {
      only,
      lit: [reply.receiveDot],
      working: [
        'correction = new time − received',
        `${setTo} − ${time(t4)} = ${signed(Math.round(t4 + offsetMs) - t4)} ms`,
      ],
      code: lines('if (estimate) node.adjust('),
    },
  )
  await beat(
    `Half is a guess: the way back took anything from no time to the whole round trip. So the new time is wrong by at most half the round trip.`,
    {
      only,
      lit: [reply.sendDot, reply.receiveDot],
      working: [
        `at the earliest, it is ${time(t3)} + 0 ms`,
        `at the latest, it is ${time(t3)} + ${tripMs} ms = ${time(t3 + tripMs)}`,
        `accuracy = ±${tripMs} ms / 2 = ±${boundMs} ms`,
      ],
      code: lines('return { offsetMs: serverTimeNow'),
    },
  )
  return ending(
    `${client.name} asked several times, and we followed the try that it used: the one with the shortest round trip, ${tripMs} ms.`,
    {
      only: stage.amongCast,
      messages: false,
      pictures: [await triesOf(stage, client, stamps)],
      lit: ['shortest'],
      code: lines('export const cristianFilter', '.map(cristianEstimate)', '.reduce((best, next)'),
    },
  )
}

export const cristianLesson = walkThroughLesson({
  id: 'cristian',
  title: 'How Cristian’s algorithm works',
  tabs: 2,
  problem:
    'A client wants the time from a time server, whose clock is right. But a reply takes a while to arrive, and the client can time only the round trip: from its request to the reply.',
  question: {
    text: 'The server’s reply says 10:00:00.000, and the round trip took 80 ms. To what time should the client set its clock?',
    answers: {
      'To 10:00:00.000': 'That was the time when the reply left. It has been on its way since.',
      'To 10:00:00.040': null,
      'To 10:00:00.080':
        'The server read its clock after the request’s half of the trip. Only the way back counts.',
    },
  },
  act: 'Cristian’s algorithm',
  why: 'Nobody can time one way alone without clocks that already agree. Half the round trip is the guess that is least wrong at worst.',
  play,
  practice: { kind: 'cristian' },
})

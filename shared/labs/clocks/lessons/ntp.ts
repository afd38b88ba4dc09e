import { groupBy } from '../../../helpers/collections'
import { figure, signed } from '../../../helpers/figures'
import { linesOf } from '../../../teaching/lessons/code'
import type { Script, Stage, Which } from '../../../teaching/lessons/lesson'
import { walkThroughLesson } from '../../../teaching/lessons/one-act'
import type { Picture, Plane } from '../../../teaching/problems/picture'
import { exchangePicture } from '../problems/exchange-picture'
import type { Exchange } from '../textbook/exchange'
import { CLIENTS_EACH, delayOf, ntpEstimate } from '../textbook/ntp'
import { chosenExchange, exchangeLines, facesOf, setToThree, slowLink } from './common'
import { term, timeOfDay, type Commands } from './common'

const BEHIND_MS = 600
const ASKED: Exchange = { t1: 100, t2: 160, t3: 165, t4: 125 }
/** Stratum 1, its clients, and the clients of the first of those. */
const TABS_IN_TREE = 1 + 2 * CLIENTS_EACH

const lines = linesOf('clocks/textbook/ntp')
const offsetLines = lines('return { offsetMs: (t2 - t1')

const offsetSum = ({ t1, t2, t3, t4 }: Exchange): string =>
  `((${t2} − ${t1}) + (${t3} − ${t4})) / 2`
const delaySum = ({ t1, t2, t3, t4 }: Exchange): string => `(${t4} − ${t1}) − (${t3} − ${t2})`
/** Half of a whole number, exactly. */
const half = (ms: number): string => signed(ms, Number.isInteger(ms) ? 0 : 1)

function askedPicture(): Picture {
  const stamp = (number: 1 | 2 | 3 | 4): { id: string; label: string } => ({
    id: `T${number}`,
    label: `T${number} = ${ASKED[`t${number}`]}`,
  })
  return exchangePicture([[stamp(1), stamp(2), stamp(3), stamp(4)]])
}

/** Who followed whom, as each tab tells it. */
async function strataOf(
  { actor }: Stage<Commands>,
  members: string[],
): Promise<{ tree: Plane; working: string[] }> {
  const all = await Promise.all(
    members.map(actor).map(async ({ name, cohort }) => {
      const {
        stratum = 1,
        boundMs = 0,
        probing,
      } = (await cohort.clock.status()).lastCorrection ?? {}
      const server = probing && actor(probing.server).name
      return { name, stratum, boundMs: Math.round(boundMs), server }
    }),
  )
  const drawn = all.slice(0, TABS_IN_TREE)
  const rows = [...groupBy(drawn, ({ stratum }) => stratum).values()]
  const points = rows.flatMap((row) =>
    row.map(({ name, stratum, boundMs }, place) => ({
      id: name,
      x: place - (row.length - 1) / 2 - (stratum > 2 ? 1 : 0),
      y: -0.75 * stratum,
      note: `±${boundMs}`,
    })),
  )
  const links = drawn.flatMap(({ name, server }) =>
    server ? { from: server, to: name, directed: true } : [],
  )
  const caption = `Each clock’s accuracy, in ms.${all.length > drawn.length ? ` Only ${drawn.length} are drawn.` : ''}`
  const counts = [...groupBy(all, ({ stratum }) => stratum)].map(
    ([stratum, { length }]) => `${length} in stratum ${stratum}`,
  )
  const last = drawn.at(-1)
  const above = drawn.find(({ name }) => name === last?.server)
  const working = [`tabs: ${counts.join(', ')}`]
  if (last && above)
    working.push(
      `${last.name}: ${above.boundMs} from ${above.name} + ${last.boundMs - above.boundMs} from its own delay = ±${last.boundMs} ms`,
    )
  return { tree: { type: 'plane', caption, points, links }, working }
}

// A held message would spoil the timing, so the sync runs at full speed, and the beats retell it.
const play: Script<Commands> = async (stage) => {
  const { host, castAs, watch, beat, turn, write, ending } = stage
  const { members } = await host.cohort.room.view()
  const [server, client] = [castAs('the server', members[0]), castAs('the client', members[1])]
  await setToThree(stage, (tab) => (tab === client ? -BEHIND_MS : 0))
  await slowLink(client, server)
  await watch({})
  await beat(
    `${client.name} wants to know its offset: how far ${server.name}’s clock is ahead of its own. We have slowed the link between them.`,
    { pictures: [await facesOf(stage, { server, client }, 1)], messages: false },
  )
  await turn(client, 'Ask for the time')
  await host.cohort.clock.sync('ntp')
  const { stamps: whole, request, reply } = await chosenExchange(stage, client)
  const since = 1_000 * Math.floor(Math.min(whole.t1, whole.t2) / 1_000)
  const [t1, t2, t3, t4] = [whole.t1 - since, whole.t2 - since, whole.t3 - since, whole.t4 - since]
  const stamps = { t1, t2, t3, t4 }
  const [{ offsetMs, boundMs }, delayMs] = [ntpEstimate(stamps), delayOf(stamps)]
  const only: Which = (message) => message === request || message === reply
  const dots = [request.sendDot, request.receiveDot, reply.sendDot, reply.receiveDot]
  const [out, back] = [
    `T2 − T1 = ${t2} − ${t1} = ${figure(t2 - t1)} = offset + the way there`,
    `T3 − T4 = ${t3} − ${t4} = ${figure(t3 - t4)} = offset − the way back`,
  ]

  write(request.sendDot, `${t1}`, 'T1')
  write(request.receiveDot, `${t2}`, 'T2')
  await beat(
    `A request leaves at T1 by ${client.name}’s clock, and arrives at T2 by ${server.name}’s. The difference is the offset plus the time on the way.`,
    {
      only: (message) => message === request,
      working: [`(times are in ms after ${timeOfDay(since)})`, out],
      code: exchangeLines("node.send(peer, { type: 'request'"),
    },
  )
  write(reply.sendDot, `${t3}`, 'T3')
  write(reply.receiveDot, `${t4}`, 'T4')
  await beat(
    'The reply leaves at T3, and arrives at T4. Again we take the server’s stamp minus the client’s. This time, the way makes that smaller.',
    {
      only,
      working: [...(t2 === t3 ? ['(this server replied at once, so T3 = T2)'] : []), out, back],
      code: exchangeLines("node.send(from, { type: 'reply'", 'else node.exchanged('),
    },
  )
  await beat(
    `If both ways take equally long, they cancel in the mean of the two differences. ${client.name} adds that offset to its clock.`,
    {
      only,
      lit: dots,
      working: [
        'offset = ((T2 − T1) + (T3 − T4)) / 2',
        `(${figure(t2 - t1)} + ${term(t3 - t4)}) / 2 = ${half(offsetMs)} ms`,
        `new time at T4 = ${t4} ${half(offsetMs).replace(/^./, '$& ')} = ${t4 + offsetMs}`,
      ],
      code: offsetLines,
    },
  )
  await beat(
    'The delay is the time on both ways together: the client’s wait, less the time at the server. The offset is wrong by at most half the delay.',
    {
      only,
      lit: dots,
      working: [
        'delay = (T4 − T1) − (T3 − T2)',
        `${delaySum(stamps)} = ${figure(delayMs)} ms`,
        `accuracy = ±${figure(delayMs)} / 2 = ±${boundMs} ms`,
      ],
      code: lines('export const delayOf'),
    },
  )
  const { tree, working } = await strataOf(stage, members)
  await beat(
    'NTP’s machines form layers, called strata. Stratum 1, at the top, has the right time, and each stratum serves the next. Errors add up on the way down.',
    {
      only,
      messages: false,
      pictures: [tree],
      working,
      code: lines('state.stratum = offer.stratum + 1', 'state.boundMs = offer.boundMs'),
    },
  )
  const solved = await client.cohort.clock.solve(ASKED)
  return ending(
    `With the stamps from the question, the server is ${solved.offsetMs} ms ahead, and the delay is ${solved.delayMs} ms.`,
    {
      only,
      messages: false,
      pictures: [askedPicture()],
      working: [
        `offset = ${offsetSum(ASKED)} = ${signed(solved.offsetMs)} ms`,
        `delay = ${delaySum(ASKED)} = ${solved.delayMs} ms`,
      ],
      code: offsetLines,
    },
  )
}

export const ntpLesson = walkThroughLesson({
  id: 'ntp',
  title: 'How NTP works',
  tabs: 2,
  problem:
    'In the Network Time Protocol, NTP, a client asks a server for the time. The request and the reply are each stamped as they leave and as they arrive. So any wait at the server can be told apart from the time on the way.',
  question: {
    text: 'By the client’s clock, a request leaves at 100 ms and the reply arrives at 125. By the server’s, the request arrives at 160 and the reply leaves at 165. How far ahead is the server’s clock?',
    answers: {
      '60 ms': '160 − 100 also holds the time that the request was on its way.',
      '50 ms': null,
      '40 ms': '165 − 125 is too small, by the time that the reply was on its way.',
    },
  },
  act: 'The Network Time Protocol',
  why: 'One difference is too large by the way there, and the other too small by the way back. Their mean is right if the two ways take equally long.',
  play,
  practice: { kind: 'ntp' },
})

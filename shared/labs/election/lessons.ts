import type { Script, Sent, Teaching } from '../../teaching/lessons/lesson'
import { walkThroughLesson } from '../../teaching/lessons/one-act'
import { examples } from './examples'
import { agreeOn, candidates, weigh, type Commands } from './lesson-steps'
import { byHand } from './by-hand-lesson'

const BULLY = ['election', 'ok', 'coordinator']

const challenge =
  (takeover: boolean): Script<Commands> =>
  async (stage) => {
    const { host, tabs, cast, hold, watch, beat, turn, deliver, deliverAll, until, check } = stage
    const roles = cast('the challenger', 'a heavier tab', 'the heaviest tab')
    const [challenger, , heaviest] = roles
    await weigh(stage, roles)
    await host.cohort.election.configure({ takeover })
    await hold(...BULLY)
    await watch(candidates(stage, takeover))
    await beat(
      `A tab that is challenged will answer OK, and ${takeover ? 'then hold an election of its own' : 'do nothing more'}.`,
    )
    await turn(challenger, 'Start an election')
    await challenger.cohort.election.start('bully')
    await deliver()
    await beat(`${challenger.name} challenges the two heavier tabs.`)
    await deliver(({ type }) => type === 'ok')
    await beat(`Both answer OK, so ${challenger.name} stands down and waits to hear of a winner.`)
    await deliverAll()
    const { waitingFor } = await until('the election to end', async () => {
      const status = await challenger.cohort.election.status()
      return status.phase === (takeover ? 'idle' : 'stalled') && status
    })
    await check('election-taken-over', takeover ? 'pass' : 'fail')
    if (!takeover)
      return `${challenger.name} got ${waitingFor.length} OKs, and no word of a winner.`
    await agreeOn(stage, tabs, heaviest)
    return `${heaviest.name}, the heaviest, won, and all ${tabs.length} tabs agree.`
  }

const bully: Script<Commands> = async (stage) => {
  const { tabs, cast, hold, watch, beat, turn, deliver, deliverAll, drop, sent, until } = stage
  const roles = cast('the challenger', 'a heavier tab', 'the next heaviest', 'the coordinator')
  const [starter, middle, heir, silent] = roles
  const heard = ({ to }: Sent): boolean => to !== silent.id
  await weigh(stage, roles)
  await silent.cohort.election.start('bully')
  await agreeOn(stage, tabs, silent)
  await hold(...BULLY)
  await watch(candidates(stage, true))
  await beat(`${silent.name} is the coordinator, but from now on we let no message reach that tab.`)
  await turn(starter, 'Start an election')
  await starter.cohort.election.start('bully')
  await deliver(heard)
  await beat(`${starter.name} notices, and sends ELECTION to every heavier tab.`)
  await deliver(({ type }) => type === 'ok')
  await beat(`${middle.name} and ${heir.name} answer OK, so ${starter.name} stands down.`)
  await deliverAll(heard)
  await beat(`Both hold elections of their own, and ${heir.name}’s OK stops ${middle.name}.`)
  await drop(({ to }) => to === silent.id)
  await until('the timeout', async () => (await sent(({ type }) => type === 'coordinator')).length)
  await beat(`No OK comes for ${heir.name} before the timeout, so ${heir.name} has won.`)
  await deliverAll()
  await agreeOn(
    stage,
    tabs.filter((tab) => tab !== silent),
    heir,
  )
  await beat(`${heir.name} announces it with COORDINATOR, and the others follow.`)
  await turn(silent, 'Come back, and start an election')
  await silent.cohort.election.start('bully')
  await deliverAll()
  await agreeOn(stage, tabs, silent)
  return `${silent.name} returns with nobody heavier to challenge, and takes over again.`
}

const ring: Script<Commands> = async (stage) => {
  const { host, tabs, castAs, hold, watch, beat, turn, deliver, deliverAll, sent, until } = stage
  const { members } = await host.cohort.room.view()
  const after = (id: string, steps: number): string | undefined =>
    members[(members.indexOf(id) + steps) % members.length]
  const { id } = tabs.find((tab) => after(tab.id, 1) !== host.id) ?? host
  const starter = castAs('the initiator', id)
  const dead = castAs('the coordinator', after(id, 1))
  const next = castAs('the next in the ring', after(id, 2))
  const heir = castAs('the next heaviest', after(id, 3))
  const living = tabs.filter((tab) => tab !== dead)
  await weigh(stage, [starter, next, heir, dead])
  await dead.cohort.election.start('ring')
  await agreeOn(stage, tabs, dead)
  await host.cohort.election.configure({ automatic: false })
  stage.afterwards(() => host.cohort.election.configure({ automatic: true }))
  await watch({
    ...candidates(stage, true),
    ring: members,
    label: ({ from, body: { candidates } }) =>
      Array.isArray(candidates) && [id, next.id].includes(from)
        ? `ELECTION [${candidates.map(({ weight }) => weight).join(',')}]`
        : undefined,
  })
  await beat(
    `Each tab sends only to its successor in the ring, and ${dead.name} is the coordinator.`,
  )
  await turn(dead, 'Crash your tab')
  await dead.cohort.faults.crash()
  for (const { cohort } of living) {
    await until(
      'the crash to be noticed',
      async () => !(await cohort.room.view()).members.includes(dead.id),
    )
  }
  await hold('ring-election', 'ring-coordinator')
  await beat(`${dead.name} crashes, and the others notice the silence.`)
  await turn(starter, 'Start an election')
  await starter.cohort.election.start('ring')
  await deliver()
  await beat(
    `${starter.name}’s successor is dead, so the message skips ${dead.name} and goes to ${next.name}.`,
  )
  await deliverAll(({ type }) => type === 'ring-election')
  await beat(
    `Each tab adds its weight, until ${starter.name} gets the list back and picks the heaviest.`,
  )
  await deliverAll()
  await agreeOn(stage, living, heir)
  return `A second lap announces ${heir.name}, which makes ${(await sent()).length} messages for ${living.length} living tabs.`
}

export const teaching: Teaching<Commands> = {
  safeguardsOn: ({ election }) =>
    election.configure({ automatic: true, objections: true, takeover: true }),
  examples,
  lessons: [
    {
      id: 'takeover',
      title: 'An OK, and nothing more',
      kind: 'experiment',
      tabs: 3,
      problem:
        'Many algorithms need one tab to coordinate, and all must agree which. In the bully election a tab challenges the heavier ones, and stands down if any answers OK.',
      question: {
        text: 'The heavier tabs answer OK, and do nothing more. Who wins?',
        answers: {
          'The heaviest tab':
            'Being the heaviest is not enough. A tab wins only an election that it holds itself.',
          'The challenger': 'OK does not mean “go ahead”. It means “I am heavier, so stand down”.',
          Nobody: null,
        },
      },
      acts: [
        {
          id: 'anomaly',
          title: 'Answering OK, and no more',
          why: 'Only silence makes a winner. The challenger did not meet silence, and nobody else was challenging.',
          play: challenge(false),
        },
        {
          id: 'cure',
          title: 'Answering OK, and taking over',
          why: 'Each tab that answers challenges those above it, until one finds nobody there.',
          play: challenge(true),
        },
      ],
    },
    walkThroughLesson({
      id: 'bully',
      title: 'How the bully election works',
      tabs: 4,
      problem:
        'The coordinator has stopped answering. The heaviest tab that is still alive should take its place.',
      question: {
        text: 'How does a tab find out that it has won?',
        answers: {
          'A majority votes for it': 'Nobody votes. Only weights count.',
          'The tab that started the election tells it':
            'That tab stood down at the first OK, and knows no more than anyone else.',
          'No heavier tab answers in time': null,
        },
      },
      act: 'The bully election',
      why: 'A tab wins when its challenge meets silence. So a tab that is only slow can be taken for dead.',
      play: bully,
    }),
    walkThroughLesson({
      id: 'ring',
      title: 'How the ring election works',
      tabs: 4,
      problem:
        'The tabs form a ring, and one of them is about to crash. The rest must agree on the heaviest that is left.',
      question: {
        text: 'The election message is for a tab that has crashed. What happens?',
        answers: {
          'It is lost, and the election starts again':
            'Then one dead tab would stop every election. Each tab knows the whole ring, and can pass it by.',
          'It goes to the next tab that is alive': null,
          'It turns round, and goes the other way':
            'It goes one way only, which is how the initiator knows that it has been to everyone.',
        },
      },
      act: 'The ring election',
      why: 'One lap collects the living tabs, and one announces the heaviest. That is 2n messages, whoever starts.',
      play: ring,
    }),
    byHand,
  ],
}

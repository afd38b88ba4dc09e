import { causeOf } from '../../protocol/decode'
import { linesOf } from '../../teaching/lessons/code'
import type { Actor, Script, Showing, Stage } from '../../teaching/lessons/lesson'
import type { Plane } from '../../teaching/problems/picture'
import type { LocationCommands, Thing } from './commands'
import { DropOldPointer, type Method } from './options'

export type Commands = { location: LocationCommands }
type Tab = Actor<Commands>
type Told = [sentence: string, showing: Showing]

const THING = 'the ball'
const MESSAGES = ['move', 'register', 'lookup', 'found', 'shorten']
/** The three places stand in a triangle, so that any of them can point to any other. */
const CORNERS = [
  { x: 0, y: 1 },
  { x: 1, y: 0 },
  { x: 2, y: 1 },
]

const homeLines = linesOf('location/textbook/home-based')
const pointerLines = linesOf('location/textbook/forwarding-pointers')

const thingAt = async ({ cohort }: Tab): Promise<Thing | undefined> =>
  (await cohort.location.things()).find(({ name }) => name === THING)

/** One act's ball: the tabs that it visits, the tab that looks for it, and how it is found. */
class Ball {
  readonly home: Tab
  readonly second: Tab
  readonly third: Tab
  readonly seeker: Tab
  dead?: Tab

  private constructor(
    private readonly stage: Stage<Commands>,
    private readonly method: Method,
  ) {
    ;[this.home, this.second, this.third, this.seeker] = stage.cast(
      'the home',
      'the second place',
      'the third place',
      'the seeker',
    )
  }

  static async make(stage: Stage<Commands>, method: Method): Promise<Ball> {
    const { host, until, watch, beat, afterwards } = stage
    const ball = new Ball(stage, method)
    const { home, second, third, seeker } = ball
    await host.cohort.location.use(method)
    afterwards(() => host.cohort.location.setShortening(false))
    await home.cohort.location.create(THING)
    for (const tab of [home, second, third, seeker])
      await until('the name to spread', () => thingAt(tab))
    await watch({
      pictures: async () => [await ball.pointers()],
      label: ({ type }) => (type === 'move' ? 'BALL' : undefined),
    })
    await beat(
      `${home.name} has made a ball, and is its home. Every lookup goes there first. ${method === 'home' ? 'The home will be told of every move' : 'Each move will leave a pointer behind'}.`,
    )
    return ball
  }

  async pass(from: Tab, to: Tab, sentence?: string): Promise<void> {
    const { stage, home, method } = this
    await stage.turn(from, `Pass the ball to ${to.name}`)
    await from.cohort.location.move(THING, to.id)
    if (method === 'pointers')
      return stage.beat(
        sentence ??
          `${from.name} passes it to ${to.name}, and keeps a pointer. Nobody else is told.`,
        {
          code: pointerLines('move(entity, to) {', "if (message.type === 'move') {"),
        },
      )
    await stage.until('the home to hear', async () => (await thingAt(home))?.pointsTo === to.id)
    await stage.beat(
      `${from.name} passes it to ${to.name}, who registers it with the home. So the home points to ${to.name}.`,
      {
        code: homeLines("node.send(homeOf(entity), { type: 'register'", 'repoint(node, entity'),
      },
    )
  }

  async passTwice(): Promise<this> {
    await this.pass(this.home, this.second)
    await this.pass(this.second, this.third)
    return this
  }

  /** Says where the lookup went, or why it failed. */
  async lookUp(): Promise<Told> {
    const { stage, seeker, method } = this
    const code =
      method === 'home'
        ? homeLines('if (address) node.send(', "type: 'found', route")
        : pointerLines('if (pointer) node.send(', "type: 'found', entity")
    try {
      const { route } = await seeker.cohort.location.locate(THING)
      const names = route.map((id) => stage.actor(id).name).join(' → ')
      const followed = route.length - 2
      const sum = `1 to the home + ${followed} along ${followed > 1 ? 'pointers' : 'its pointer'} + 1 back = ${route.length} messages`
      return [
        `The lookup goes ${names} and back: ${route.length} messages.`,
        { code, working: [sum] },
      ]
    } catch (error) {
      return [causeOf(error), { code }]
    }
  }

  async seek(): Promise<Told> {
    await this.stage.turn(this.seeker, 'Look for the ball')
    const [sentence, showing] = await this.lookUp()
    return [sentence, { ...showing, afresh: true }]
  }

  private async pointers(): Promise<Plane> {
    const { stage, home, second, third, method, dead } = this
    const places = [home, second, third]
    const things = await Promise.all(places.map(thingAt))
    const points = places.map((tab, index) => ({
      ...{ x: 0, y: 0, ...CORNERS[index] },
      id: tab.name,
      dead: tab === dead,
      note: things[index]?.here
        ? 'has the ball'
        : tab === dead
          ? 'dead'
          : tab === home
            ? 'home'
            : undefined,
    }))
    // With a home, another tab's pointer serves only until the home has heard of the move.
    const links = places.flatMap((tab, index) => {
      const to = things[index]?.pointsTo
      const counts = tab !== dead && (method === 'pointers' || tab === home)
      return to && counts ? { from: tab.name, to: stage.actor(to).name, directed: true } : []
    })
    return { type: 'plane', caption: 'The pointers', points, links }
  }
}

export const crash =
  (method: Method, victim: 0 | 1): Script<Commands> =>
  async (stage) => {
    const ball = await (await Ball.make(stage, method)).passTwice()
    const dead = victim === 0 ? ball.home : ball.second
    await stage.turn(dead, 'Crash')
    await dead.cohort.faults.crash()
    ball.dead = dead
    await stage.beat(`${dead.name} crashes. ${ball.third.name} is alive, and still has the ball.`)
    const [sentence, showing] = await ball.seek()
    const tries = await stage.sent(({ type, from }) => type === 'lookup' && from === ball.seeker.id)
    const again = tries.length > 1 ? [`(${ball.seeker.name} got no answer, and asked again)`] : []
    // Only a lookup that failed has no working.
    const known = [`(the tabs have noticed that ${dead.name} is dead, and send it nothing)`]
    const tried = await stage.sent(({ type, to }) => type === 'lookup' && to === dead.id)
    const working = showing.working ?? (tried.length > 0 ? [] : known)
    return stage.ending(sentence, { ...showing, working: [...again, ...working] })
  }

export const triangle: Script<Commands> = async (stage) => {
  const ball = await (await Ball.make(stage, 'home')).passTwice()
  return stage.ending(...(await ball.seek()))
}

export const shortenedChain: Script<Commands> = async (stage) => {
  const { host, hold, beat, deliver, until, sent, ending } = stage
  const ball = await (await Ball.make(stage, 'pointers')).passTwice()
  const { third, seeker } = ball
  await host.cohort.location.setShortening(true)
  await hold('shorten')
  const [sentence, showing] = await ball.seek()
  await beat(sentence, { ...showing, only: ({ type }) => type !== 'shorten' })
  await until(
    'the chain to be shortened',
    async () => (await sent(({ type }) => type === 'shorten')).length,
  )
  await deliver()
  await beat(
    `${seeker.name} tells the home where the ball was, and the home now points straight to ${third.name}.`,
    {
      code: pointerLines(
        'if (node.shortens() && pointersFollowed > 1) {',
        "else if (message.type === 'shorten')",
      ),
    },
  )
  const [shorter, itsShowing] = await ball.seek()
  return ending(`The chain is shorter now. ${shorter}`, itsShowing)
}

export const chase: Script<Commands> = async (stage) => {
  const { hold, turn, beat, deliver, deliverAll, ending, check } = stage
  const ball = await Ball.make(stage, 'pointers')
  const { home, second, third, seeker } = ball
  await ball.pass(home, second)
  await hold(...MESSAGES)
  await turn(seeker, 'Look for the ball')
  const looking = ball.lookUp()
  await seeker.cohort.location.things()
  await deliver()
  const code = pointerLines('if (pointer) node.send(')
  await beat(
    `${home.name} sends ${seeker.name}’s lookup on to ${second.name}, where the ball is now.`,
    { code },
  )
  await turn(second, `Pass the ball to ${third.name}`)
  void second.cohort.location.move(THING, third.id)
  await second.cohort.location.things()
  await deliver(({ type }) => type === 'lookup')
  await beat(
    'The ball has just left, so the lookup follows the new pointer. Messages between two tabs keep their order, so it cannot overtake the ball.',
    { code },
  )
  await deliverAll()
  await check('lookup-finds', 'pass')
  return ending(...(await looking))
}

export const returning =
  (dropsPointer: boolean): Script<Commands> =>
  async (stage) => {
    await stage.host.cohort.host.setSwitch(DropOldPointer.key, dropsPointer)
    const ball = await (await Ball.make(stage, 'pointers')).passTwice()
    const { second, third } = ball
    const how = `who ${dropsPointer ? 'drops' : 'still has'} the old pointer to ${third.name}`
    await ball.pass(third, second, `${third.name} passes it back to ${second.name}, ${how}.`)
    const told = await ball.seek()
    await stage.check('lookup-finds', dropsPointer ? 'pass' : 'fail')
    return stage.ending(...told)
  }

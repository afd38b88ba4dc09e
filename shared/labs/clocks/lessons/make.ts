// Two ways in which clocks mislead `make`, which rebuilds a file only if its source is newer.

import { linesOf } from '../../../teaching/lessons/code'
import type { Actor, Lesson, Script, Stage, Which } from '../../../teaching/lessons/lesson'
import { chosenExchange, facesOf, MINUTE_MS, seniorOf, setToThree, slewLines } from './common'
import { timeOfDay, type Commands } from './common'

/** Longer than a teacher talks between two beats, or the anomaly would pass. */
const WRONG_BY_MS = 10 * MINUTE_MS
const FILES = { 'main.o': 'compile main.o', 'main.c': 'edit main.c' }

const syncLines = linesOf('clocks/textbook/cristian')('if (estimate) node.adjust(')
const time = (ms: number): string => timeOfDay(ms, 2)

interface Saved {
  dot: string
  atMs: number
}

/** A file gets its time from the clock of the tab that writes it. */
async function save(
  { event }: Stage<Commands>,
  tab: Actor<Commands>,
  file: keyof typeof FILES,
): Promise<Saved> {
  const atMs = await tab.cohort.clock.stamp(FILES[file])
  return { atMs, dot: await event(tab, time(atMs), `${file} saved`) }
}

function verdict({ ending }: Stage<Commands>, object: Saved, source: Saved): string {
  const isNewer = source.atMs >= object.atMs
  const [age, action] = isNewer ? ['newer', 'rebuilds it'] : ['older', 'skips it']
  return ending(
    `The source was edited last, ${isNewer ? 'and' : 'but'} its time makes it ${age} than its object file. So “make” ${action}.`,
    {
      only: () => false,
      lit: [object.dot, source.dot],
      working: [
        `main.c ${time(source.atMs)} is ${isNewer ? 'after' : 'before'} main.o ${time(object.atMs)}`,
      ],
    },
  )
}

const setBack =
  (slewing: boolean): Script<Commands> =>
  async (stage) => {
    const { host, cast, castAs, watch, beat, turn, write, check } = stage
    const server = castAs('the time server', await seniorOf(stage))
    const [programmer] = cast('the programmer')
    await host.cohort.clock.configure({ slewing })
    await setToThree(stage, (tab) => (tab === programmer ? WRONG_BY_MS : 0))
    await watch({
      pictures: async () => [await facesOf(stage, { server, programmer })],
      label: ({ type }) => (type === 'request' ? 'time?' : undefined),
    })
    await beat(`${programmer.name}’s clock is ten minutes ahead of the time server’s.`, {
      messages: false,
    })
    await turn(programmer, 'Compile your program')
    const object = await save(stage, programmer, 'main.o')
    await beat(
      `${programmer.name} compiles the source, main.c, into the object file, main.o. That gets its time from that clock.`,
    )
    await host.cohort.clock.sync('cristian')
    const { request, reply } = await chosenExchange(stage, programmer)
    const only: Which = (message) => message === request || message === reply
    write(reply.receiveDot, slewing ? 'half speed' : 'set back')
    await beat(
      `${programmer.name} asks the server for the time. Its clock ${slewing ? 'slews: it stays ahead for now, but runs at half speed until it is right' : 'is set back to the right time'}.`,
      {
        only,
        working: slewing ? ['at half speed, it takes twenty minutes to lose ten'] : [],
        code: slewing ? slewLines : syncLines,
      },
    )
    await turn(programmer, 'Edit the source')
    const source = await save(stage, programmer, 'main.c')
    await check('clock-forward', slewing ? 'pass' : 'fail')
    return verdict(stage, object, source)
  }

const twoMachines =
  (synced: boolean): Script<Commands> =>
  async (stage) => {
    const { host, cast, castAs, watch, beat, turn, event } = stage
    const compiler = castAs('the compiler', await seniorOf(stage))
    const [editor] = cast('the editor')
    await setToThree(stage, (tab) => (tab === editor ? -WRONG_BY_MS : 0))
    await watch({ pictures: async () => [await facesOf(stage, { compiler, editor })] })
    await beat(
      `${editor.name} edits on a machine whose clock is ten minutes behind ${compiler.name}’s.`,
      { messages: false },
    )
    const only = (): boolean => false
    if (synced) {
      await host.cohort.clock.sync('cristian')
      await event(editor, 'jumps forward', 'sync')
      await beat(
        `This time, ${editor.name} first syncs: it asks ${compiler.name} for the time, and its clock jumps forward.`,
        {
          only,
          code: syncLines,
        },
      )
    }
    await turn(compiler, 'Compile the program')
    const object = await save(stage, compiler, 'main.o')
    await beat(
      `${compiler.name} compiles the source, main.c, into the object file, main.o. That gets its time from the compiler’s clock.`,
      { only },
    )
    await turn(editor, 'Edit the source')
    return verdict(stage, object, await save(stage, editor, 'main.c'))
  }

export const makeLessons: Lesson<Commands>[] = [
  {
    id: 'set-back',
    title: 'A clock is set back',
    kind: 'experiment',
    tabs: 3,
    problem:
      'A program’s text, its source file, is compiled: turned into an object file that can run. A tool called “make” does this, but only if the source’s time is the newer of the two. Meanwhile, a time server says that this machine’s clock is ahead.',
    question: {
      text: 'You compile, your clock is set back to the right time, and you edit. What does “make” do?',
      answers: {
        'It rebuilds the file': 'It does not know what you did last. It compares the files’ times.',
        'It skips your change': null,
        'It reports an error':
          'A source that is older than its object file is the usual case, so “make” builds nothing.',
      },
    },
    acts: [
      {
        id: 'anomaly',
        title: 'Setting the clock back',
        why: 'The later event got the earlier time, and “make” knows nothing but times.',
        play: setBack(false),
      },
      {
        id: 'cure',
        title: 'Slewing it instead',
        why: 'The clock runs at half speed until it is right, so every reading is later than the last.',
        play: setBack(true),
      },
    ],
  },
  {
    id: 'two-machines',
    title: 'Make on two machines',
    kind: 'experiment',
    tabs: 3,
    problem:
      'A tool called “make” compiles a program’s source file into an object file, but only if the source is the newer of the two. Here two machines share the files. One compiles and the other edits, and each stamps a file with its own clock.',
    question: {
      text: 'The editor’s clock is ten minutes behind. The source is edited just after it was compiled. What does “make” do?',
      answers: {
        'It rebuilds, since no clock went backwards':
          'Each clock only went forwards, but the two stamps come from different clocks.',
        'It skips the change': null,
        'It rebuilds ten minutes later':
          'A file’s time does not move on with the clock. The source looks older until it is edited again.',
      },
    },
    acts: [
      {
        id: 'unsynced-make',
        title: 'With clocks that differ',
        why: 'The edit came only moments after the compile, but its clock was ten minutes behind. So its stamp was the earlier one.',
        play: twoMachines(false),
      },
      {
        id: 'synced-make',
        title: 'Again, with a sync first',
        why: 'The clocks now differ by far less than the time between compiling and editing.',
        play: twoMachines(true),
      },
    ],
  },
]

import type { Example, Teaching } from '../../teaching/lessons/lesson'
import { locate } from './clock-bias'
import type { GpsCommands } from './commands'
import { TEXTBOOK_SKY } from './sky'

type Commands = { gps: GpsCommands }

const examples: Example<Commands>[] = [
  {
    id: 'four-satellites',
    title: 'Four satellites fix a place and a clock',
    tabs: 4,
    async play({ tabs, tab, beat, wait }) {
      const { gps } = tab(0).cohort
      await beat('Four satellites are heard after 70.74, 72.20, 76.90 and 72.42 ms.')
      const solved = await gps.solve(TEXTBOOK_SKY)
      // The sky is then set to match, so that the page shows the same delays and the same fix.
      const [x = 0, y = 0, z = 0] = solved.positionKm
      for (const [index, { id, cohort }] of tabs.entries()) {
        await cohort.gps.moveSatellite(id, TEXTBOOK_SKY[index]?.positionKm ?? [0, 0, 0])
      }
      await gps.setReceiver({
        ...{ dimensions: 3, positionKm: [x, y, z], biasMs: 1e3 * solved.biasS },
        ...{ noiseUs: 0, ignored: ['stand-in 1'] },
      })
      await wait(500)
      const { positionKm, biasS } = await gps.fix()
      return `The receiver is at (${positionKm.map((km) => km.toFixed(4)).join(', ')}) km, with a bias of ${biasS.toFixed(8)} s.`
    },
    shows: '(-41.7727, -16.7892, 6370.0596) km, with a bias of -0.00320157 s',
  },
]

export const teaching: Teaching<Commands> = {
  safeguardsOn: ({ gps }) => gps.configure({ solveBias: true }),
  examples,
  lessons: [
    {
      id: 'clock-bias',
      title: 'A receiver with a wrong clock',
      kind: 'experiment',
      tabs: 1,
      problem:
        'A GPS receiver finds its distance from a satellite by how long the signal took, at the speed of light: 300 km a millisecond. Satellites carry atomic clocks, but a phone does not.',
      question: {
        text: 'The receiver trusts a clock that is 5 ms fast. About how far off is its position?',
        answers: {
          'A few metres': 'Light covers a few metres in ten nanoseconds, not in five milliseconds.',
          'A few kilometres':
            'That would be an error of ten microseconds. Light goes 300 km in each millisecond.',
          'More than a thousand kilometres': null,
        },
      },
      acts: [
        {
          id: 'anomaly',
          title: 'Trusting the receiver’s clock',
          why: 'Light goes about 1,500 km in 5 ms, so every satellite seems that much further away.',
          play: locate(false),
        },
        {
          id: 'cure',
          title: 'Solving for the clock too',
          why: 'Every distance is wrong by the same amount. That is one more unknown, and each unknown takes a satellite: three in this flat picture, and four in space.',
          play: locate(true),
        },
      ],
    },
  ],
}

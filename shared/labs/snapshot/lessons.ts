import type { Teaching } from '../../teaching/lessons/lesson'
import { walkThroughLesson } from '../../teaching/lessons/one-act'
import { examples } from './examples'
import {
  AMOUNT,
  chandyLamport,
  pollInFlight,
  snapshotInFlight,
  type Commands,
} from './lesson-scripts'

export const teaching: Teaching<Commands> = {
  safeguardsOn: ({ snapshot }) => snapshot.setFifo(true),
  examples,
  lessons: [
    {
      id: 'missing-coins',
      title: 'Counting coins that move',
      kind: 'experiment',
      tabs: 3,
      problem:
        'Tabs pass coins, and none is ever made or lost. What a tab has is its balance. We want to count them all, but there is no instant at which every tab can be asked, and we may not stop the trading.',
      question: {
        text: `We ask every tab for its balance while ${AMOUNT} coins are on their way. What is the sum?`,
        answers: {
          'Exactly right': 'Every answer is true, but coins on their way are in nobody’s balance.',
          [`${AMOUNT} too low`]: null,
          [`${AMOUNT} too high`]:
            'That happens only if the payer answers before paying, and the payee after being paid.',
        },
      },
      acts: [
        {
          id: 'anomaly',
          title: 'Asking everyone for their balance',
          why: 'The payer no longer had the coins and the payee did not have them yet. A count must also cover the channels, which carry messages from tab to tab.',
          play: pollInFlight,
        },
        {
          id: 'cure',
          title: 'Again, with a snapshot',
          why: 'A channel keeps its order, so the payer’s marker follows its coins. What reaches the payee after its own record, and before that marker, was in flight.',
          play: snapshotInFlight,
        },
      ],
    },
    walkThroughLesson({
      id: 'chandy-lamport',
      title: 'How Chandy–Lamport works',
      tabs: 3,
      problem:
        'A “snapshot” must count every coin once, though nobody stops trading. Each tab has a channel to every other, which keeps its messages in order. A tab will record its balance, and then send a “marker” down each channel, to say “I have recorded”. Coins on their way are “in flight”.',
      question: {
        text: 'You have recorded your balance. Coins now arrive on a channel whose marker has not come yet. What do you do with them?',
        answers: {
          'Keep them waiting until the snapshot is over':
            'A snapshot never holds up the application.',
          'Take them, and leave them out of the snapshot':
            'Their sender paid before recording, so they would be in nobody’s record.',
          'Take them, and record them as in flight': null,
        },
      },
      act: 'The Chandy–Lamport snapshot',
      why: 'Coins that arrive before a tab records are in its balance. Those between its record and the channel’s marker are in flight. Those behind the marker are in their sender’s record.',
      play: chandyLamport,
      practice: { kind: 'snapshot' },
    }),
  ],
}

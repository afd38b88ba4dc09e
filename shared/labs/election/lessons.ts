import type { Teaching } from '../../teaching/lessons/lesson'
import { walkThroughLesson } from '../../teaching/lessons/one-act'
import { byHand } from './by-hand-lesson'
import { examples } from './examples'
import { bully, challenge, ring } from './lesson-scripts'
import type { Commands } from './lesson-steps'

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
        'Many algorithms need one tab to coordinate, and all must agree which. Each has a number, its weight, and the heaviest should win. In the bully election a tab challenges the heavier ones, and stands down if any answers OK, which means “I am heavier”. If none does, it has won.',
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
          why: 'After its OK, each tab challenges the heavier ones in turn. The heaviest has nobody to challenge, so it wins.',
          play: challenge(true),
        },
      ],
    },
    walkThroughLesson({
      id: 'bully',
      title: 'How the bully election works',
      tabs: 4,
      problem:
        'The tabs need one of them to coordinate, and the coordinator has died. Each tab has a number, its weight, and the heaviest that is still alive should take over. All know the weights, but not who is alive. So a tab starts an election by challenging the heavier ones, which answer if they can.',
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
      practice: { kind: 'bully' },
    }),
    walkThroughLesson({
      id: 'ring',
      title: 'How the ring election works',
      tabs: 4,
      problem:
        'The tabs form a ring, and their coordinator is about to crash. Each has a number, its weight, and they must agree on the heaviest that is left. An election message goes from each tab to the next one clockwise.',
      question: {
        text: 'The election message is for a tab that has crashed. What happens?',
        answers: {
          'It is lost, and the election starts again':
            'Then one dead tab would stop every election. Each tab knows the whole ring, and can pass it by.',
          'It goes to the next tab that is alive': null,
          'It turns round, and goes the other way':
            'It goes one way only, which is how the tab that started it knows that it has been to everyone.',
        },
      },
      act: 'The ring election',
      why: 'One lap collects the living tabs, and one announces the heaviest. That is 2n messages for n living tabs. If nobody knows who is dead, each lap also loses one message to each dead tab.',
      play: ring,
      practice: { kind: 'ring' },
    }),
    byHand,
  ],
}

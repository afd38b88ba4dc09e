import type { Teaching } from '../../teaching/lessons/lesson'
import { chase, crash, returning, shortenedChain, triangle, type Commands } from './lesson-scripts'
import { DropOldPointer, LetGo } from './options'

export const teaching: Teaching<Commands> = {
  safeguardsOn: ({ host }) =>
    Promise.all([DropOldPointer, LetGo].map(({ key }) => host.setSwitch(key, true))),
  examples: [
    {
      id: 'home-triangle',
      title: 'A lookup by way of the home',
      tabs: 4,
      play: triangle,
      shows: '3 messages',
    },
  ],
  lessons: [
    {
      id: 'dead-link',
      title: 'A tab on the way crashes',
      kind: 'experiment',
      tabs: 4,
      problem:
        'A ball moves from tab to tab, and a lookup must find it, starting at its first tab, its home. One way is a chain: each tab that the ball leaves keeps a forwarding pointer to the next. The other is to tell the home of every move.',
      question: {
        text: 'A ball goes from Ada to Ben to Cleo, leaving a chain of pointers. Then Ben crashes. What does a lookup find?',
        answers: {
          'The ball, since Cleo is alive': 'Only Ben knew that the ball went on to Cleo.',
          'The ball, since Ada knows where it is':
            'Ada knows only where the ball went first. Keeping her up to date is the other method.',
          'Nothing: the way to Cleo is lost': null,
        },
      },
      acts: [
        {
          id: 'anomaly',
          title: 'A broken chain',
          why: 'Moves were cheap, but the lookup depends on every tab where the ball has been.',
          play: crash('pointers', 1),
        },
        {
          id: 'cure',
          title: 'The same crash, telling the home',
          why: 'Each move paid one more message to tell the home, so earlier places do not matter.',
          play: crash('home', 1),
        },
        {
          id: 'dead-home',
          title: 'A dead home',
          why: 'Now everything depends on one tab. A dead home hides a live ball.',
          play: crash('home', 0),
        },
      ],
    },
    {
      id: 'costs',
      title: 'The triangle and the chain',
      kind: 'walk-through',
      tabs: 4,
      problem:
        'A ball moves from tab to tab. A seeker sends its lookup to the ball’s first tab, its home. The lookup is sent on until it reaches the ball, whose tab answers the seeker. Either the home is told of every move, or there is a chain: each tab that the ball leaves points to the next.',
      question: {
        text: 'The ball has moved ten times, to ten new tabs. How many messages does a lookup take?',
        answers: {
          '3 if the home is told, and 12 with a chain': null,
          '1 if the home is told, and 10 with a chain':
            'Add 2 to each: the lookup must first reach the home, and the answer must come back.',
          '12 with either': 'A home that is told of every move skips the earlier places.',
        },
      },
      acts: [
        {
          id: 'triangle',
          title: 'Telling the home',
          why: 'The lookup always makes a triangle: from the seeker to the home, to the ball, and back. That is 3 messages, however often the ball has moved.',
          play: triangle,
        },
        {
          id: 'chain',
          title: 'With a chain of pointers',
          why: 'Following k pointers takes k + 2 messages, so 10 moves make it 12. A lookup can shorten the chain for the next one.',
          play: shortenedChain,
        },
        {
          id: 'chase',
          title: 'Chasing a ball that moves',
          why: 'The lookup finds a new pointer wherever the ball has left, so it catches up once the ball rests.',
          play: chase,
        },
      ],
    },
    {
      id: 'loop',
      title: 'The ball comes back',
      kind: 'experiment',
      tabs: 4,
      problem:
        'Each tab that a ball leaves keeps a pointer to the next, and a lookup follows those pointers. But the ball may return to a tab that it has left before, which already has a pointer for it.',
      question: {
        text: 'A ball goes from Ada to Ben to Cleo, and back to Ben. A tab that has a pointer always follows it, without looking for the ball. What does a lookup do?',
        answers: {
          'It ends at Ben': 'Ben still has his pointer to Cleo, and follows that.',
          'It ends at Cleo': 'Cleo left a pointer to Ben when she passed the ball back.',
          'It goes round between Ben and Cleo': null,
        },
      },
      acts: [
        {
          id: 'loop',
          title: 'Keeping the old pointer',
          why: 'A tab follows its pointer without looking for the ball. These two point to each other, so the lookup goes round and round.',
          play: returning(false),
        },
        {
          id: 'no-loop',
          title: 'Dropping it',
          why: 'When the ball comes back to a tab, that tab drops its own old pointer. So the lookup stops there.',
          play: returning(true),
        },
      ],
    },
  ],
}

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
        'A ball moves from tab to tab, and a lookup must find it, starting at its first tab, its home. One way is for each tab that it leaves to keep a forwarding pointer to the next. The other is to tell the home of every move.',
      question: {
        text: 'A ball goes from A to B to C, leaving forwarding pointers. Then B crashes. What does a lookup find?',
        answers: {
          'The ball, since C is alive':
            'Only B was told that the ball went to C. A move tells nobody else.',
          'The ball, since A knows where it is':
            'A knows only where the ball went first. Keeping A up to date is the other method.',
          'Nothing: the way to C is lost': null,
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
          title: 'The same crash, with a home',
          why: 'Each move paid one more message to tell the home, so earlier places do not matter.',
          play: crash('home', 1),
        },
        {
          id: 'dead-home',
          title: 'A dead home',
          why: 'Now everything depends on one tab. A dead home hides a live thing.',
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
        'A thing moves from tab to tab. A lookup of it always starts at its first tab, its home, and the answer goes straight back. Either the home is told of every move, or each tab that the thing leaves keeps a pointer to the next.',
      question: {
        text: 'A thing has moved ten times, to ten new tabs. How many messages does a lookup take?',
        answers: {
          '3 with a home, and 12 with pointers': null,
          '2 with a home, and 10 with pointers':
            'The lookup must first reach the home or the head of the chain, and the answer must come back.',
          '12 with either': 'The home is told of every move, so it skips the earlier places.',
        },
      },
      acts: [
        {
          id: 'triangle',
          title: 'With a home',
          why: 'It is always a triangle, however often the ball has moved and however near the seeker it is.',
          play: triangle,
        },
        {
          id: 'chain',
          title: 'With forwarding pointers',
          why: 'Following k pointers takes k + 2 messages. A lookup can shorten the chain for the next one.',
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
        text: 'A ball goes from A to B to C, and back to B. Every tab keeps its pointer, and follows it. What does a lookup do?',
        answers: {
          'It ends at B': 'B still has its pointer to C, and follows that.',
          'It ends at C': 'C left a pointer to B when it passed the ball back.',
          'It goes round between B and C': null,
        },
      },
      acts: [
        {
          id: 'loop',
          title: 'Keeping the old pointer',
          why: 'Each of the two tabs points to the other, so the lookup passes the ball again and again.',
          play: returning(false),
        },
        {
          id: 'no-loop',
          title: 'Dropping it',
          why: 'A thing that arrives replaces the pointer to it. That also cuts the detour out of the chain.',
          play: returning(true),
        },
      ],
    },
  ],
}

import type { Teaching } from '../../teaching/lessons/lesson'
import type { CoordinatesCommands } from './commands'
import { placeSuburb } from './place-suburb'

type Commands = { coordinates: CoordinatesCommands }

export const teaching: Teaching<Commands> = {
  safeguardsOn: ({ coordinates }) => coordinates.configure({ relativeErrors: true }),

  lessons: [
    {
      id: 'relative-errors',
      title: 'Which errors to put up with',
      kind: 'experiment',
      tabs: 4,
      problem:
        'A round trip is a message’s time there and back. We want a map on which the distance between two tabs is their round trip. A tab measures its trips to a few fixed tabs, the landmarks, and picks its point. But routes take detours, so the map has errors: it may say 110 ms for a real 100, which is off by a share of 10%.',
      question: {
        text: 'A tab picks the point where its errors in milliseconds are smallest. Which of its distances on the map is then off by the largest share?',
        answers: {
          'To the nearest landmark': null,
          'To the furthest landmark':
            'Its error may be as many milliseconds, but that is a small share of a long trip.',
          'All by the same share':
            'The errors come out alike in milliseconds, and so very unlike as shares.',
        },
      },
      acts: [
        {
          id: 'anomaly',
          title: 'Counting errors in milliseconds',
          why: 'Two long trips outvoted the short one, and pulled the tab away from its neighbour.',
          play: placeSuburb(false),
        },
        {
          id: 'cure',
          title: 'Counting relative errors',
          why: 'A few milliseconds are a large share of a short trip, so neighbours stay together.',
          play: placeSuburb(true),
        },
      ],
    },
  ],
}

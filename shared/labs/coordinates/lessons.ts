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
        'To find who is near without measuring every pair, put the tabs on a map where distance predicts the round trip. A tab measures its round trips to a few fixed tabs, the landmarks, and picks its point. But routes take detours, so no point gets every trip right.',
      question: {
        text: 'A tab picks the point where its errors in milliseconds are smallest. Which prediction is then most wrong, as a share of the real round trip?',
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

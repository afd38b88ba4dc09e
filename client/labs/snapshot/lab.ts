import { laterComponent, type Lab } from '../../ui/kit'

export default {
  id: 'snapshot',
  title: 'Snapshot',
  topic: 'Global state',
  order: 1,
  summary: 'Chandy–Lamport takes a consistent picture of a room that never holds still.',
  tryThis:
    'Delay the links, let the coins flow, and take a snapshot. It adds up, while asking every tab for its balance does not.',
  needsMajority: true,
  panel: laterComponent(() => import('./SnapshotPanel.svelte')),
  picture: laterComponent(() => import('./SnapshotPicture.svelte')),
  pictureReads: ['snapshot.kept'],
  source: () => ({ textbook: 'chandy-lamport', wrapper: 'snapshots' }),
} satisfies Lab

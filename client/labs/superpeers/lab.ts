import { laterComponent, type Lab } from '../../ui/kit'

export default {
  id: 'superpeers',
  title: 'Superpeers',
  topic: 'Coordination',
  order: 3,
  summary: 'A few tabs are chosen to serve the rest, by where they lie on Pastry’s ring.',
  tryThis:
    'Send a few words and follow each to its superpeer. Then crash a superpeer, and see its neighbour take over without a vote.',
  panel: laterComponent(() => import('./SuperpeersPanel.svelte')),
  picture: laterComponent(() => import('./IdSpace.svelte')),
  pictureReads: ['superpeers.status'],
  source: () => ({ textbook: 'superpeers', wrapper: 'superpeers' }),
} satisfies Lab

import { laterComponent, type Lab } from '../../ui/kit'

export default {
  id: 'logical',
  title: 'Logical time',
  topic: 'Order',
  order: 0,
  summary: 'Lamport and vector clocks order events without knowing the time.',
  tryThis:
    'Make a few events here and at another tab, and send a message between them. Then pick two events: could one have caused the other?',
  panel: laterComponent(() => import('./LogicalPanel.svelte')),
  picture: laterComponent(() => import('./LogicalPicture.svelte')),
  source: () => ({ textbook: 'lamport-clock', wrapper: 'logical-clocks' }),
} satisfies Lab

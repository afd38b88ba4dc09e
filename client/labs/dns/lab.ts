import { laterComponent, type Lab } from '../../ui/kit'

export default {
  id: 'dns',
  title: 'DNS',
  topic: 'Naming',
  order: 1,
  summary: 'Pastry finds the tab that holds a name, though no tab keeps a list of who holds what.',
  tryThis:
    'Add a record and have a classmate look it up. Then crash the tab where the route ended, and look it up again without the cache.',
  needsMajority: true,
  panel: laterComponent(() => import('./DnsPanel.svelte')),
  picture: laterComponent(() => import('./DnsPicture.svelte')),
  source: () => ({ textbook: 'pastry-routing', wrapper: 'pastry/pastry' }),
} satisfies Lab

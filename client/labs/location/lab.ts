import { MethodInUse } from '../../../shared/labs/location/options'
import { laterComponent, type Lab } from '../../ui/kit'

export default {
  id: 'location',
  title: 'Moving things',
  topic: 'Naming',
  order: 3,
  summary: 'A thing that moves from tab to tab must still be found by its name.',
  tryThis:
    'Make a thing, pass it along a few tabs, and look for it. Then crash a tab where it has been, under each method.',
  panel: laterComponent(() => import('./LocationPanel.svelte')),
  picture: laterComponent(() => import('./LocationPicture.svelte')),
  pictureReads: ['location.things'],
  source: (tab) => ({
    textbook: tab.option(MethodInUse) === 'home' ? 'home-based' : 'forwarding-pointers',
    wrapper: 'place',
  }),
} satisfies Lab

import { laterComponent, type Lab } from '../../ui/kit'

export default {
  id: 'coordinates',
  title: 'Coordinates',
  topic: 'Time',
  order: 3,
  summary:
    'Place the tabs on a map so that distance predicts latency, even between two that never met.',
  tryThis:
    'Have the host lay the world pattern and place the tabs. Then slow one of your links, place them again, and see the map bend.',
  panel: laterComponent(() => import('./CoordinatesPanel.svelte')),
  picture: laterComponent(() => import('./CoordinatesPicture.svelte')),
  pictureReads: ['coordinates.map', 'coordinates.sites'],
  source: () => ({ textbook: 'gnp', wrapper: 'gnp' }),
} satisfies Lab

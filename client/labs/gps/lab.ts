import { laterComponent, type Lab } from '../../ui/kit'

export default {
  id: 'gps',
  title: 'GPS',
  topic: 'Time',
  order: 2,
  summary:
    'Every tab is a satellite. From their stamped beacons you find both your place and the time.',
  tryThis:
    'Add noise, then drag the satellites close together and watch the error grow. Take satellites away until there is no fix.',
  panel: laterComponent(() => import('./GpsPanel.svelte')),
  picture: laterComponent(() => import('./GpsPicture.svelte')),
  pictureReads: ['gps.receiver', 'gps.reception'],
  source: () => ({ textbook: 'gps', wrapper: 'gps' }),
} satisfies Lab

import { WORKSHOP } from '../../shared/teaching/workshop/live/options'
import { LABS } from '../labs'
import { laterComponent, type Lab } from './kit'

/** What the diagram and the projector can show: each lab, and the workshop. */
export const SUBJECTS: Pick<Lab, 'id' | 'title' | 'picture' | 'needsMajority'>[] = [
  ...LABS,
  {
    id: WORKSHOP,
    title: 'Workshop',
    picture: laterComponent(() => import('./workshop/WorkshopPicture.svelte')),
  },
]

import type { Picture } from '../../../../shared/teaching/problems/picture'
import { additionsOf, type Drawn } from './additions'
import { clockFaces } from './clocks'
import { drift } from './drift'
import type { Additions, Figure } from './figure'
import { grid } from './grid'
import { plane } from './plane'
import { ring } from './ring'
import { spaceTime } from './space-time'

function layOut(picture: Picture, additions: Additions): Figure {
  switch (picture.type) {
    case 'space-time':
      return spaceTime(picture, additions)
    case 'ring':
      return ring(picture, additions)
    case 'grid':
      return grid(picture, additions)
    case 'clocks':
      return clockFaces(picture, additions)
    case 'drift':
      return drift(picture)
    case 'plane':
      return plane(picture, additions)
  }
}

export function figuresOf(worked: Drawn & { pictures: Picture[] }, frameShape?: number): Figure[] {
  const additions = { ...additionsOf(worked), frameShape }
  return worked.pictures.map((picture) => layOut(picture, additions))
}

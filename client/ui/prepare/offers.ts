// The lectures that a teacher can choose from: their own, the command's, and the ready ones.

import type { Cohort } from '../../../shared/cohort'
import { readText } from '../../../shared/formats/decode-text'
import type { Bundle } from '../../../shared/teaching/lectures/bundle'
import { LECTURE_LIMITS } from '../../../shared/teaching/lectures/lecture'
import { readLecture, type Reading } from '../../../shared/teaching/lectures/read'
import { addLecture, keepPictures, keptLectures, picturesFrom } from '../../kept/lectures'
import { notify } from '../kit/notices.svelte'
import { offeredLecture } from '../lecture/offered'
import { CATALOGUE, readyLectures } from '../study/ready'

/** A lecture as its author has it. */
export interface Written {
  /** Its file's name, without the ending. */
  name?: string
  source: string
  pictures: Record<string, Uint8Array>
}

export interface Offer {
  id: string
  title: string
  /** Only one that is kept in this browser has this. */
  changedAt?: number
  open(): Promise<Written>
}

const COMMAND = 'command'

export const read = ({ source, pictures }: Written): Reading =>
  readLecture(source, CATALOGUE, pictures)

/** Takes only the pictures that the lecture names. Throws if it is no text, or far too long. */
export function writtenIn({ path, markdown, pictures }: Bundle): Written {
  const source = readText(markdown).text.replace(/\r\n?/g, '\n')
  if (source.length > 2 * LECTURE_LIMITS.chars) throw new Error('It is too long to be a lecture.')
  const name = path.replace(/.*\//, '').replace(/\.[^.]*$/, '')
  return { name, source, pictures: readLecture(source, CATALOGUE, pictures).files }
}

/** Returns the id that it is kept under. */
export async function keep(written: Written): Promise<string> {
  const { title } = read(written).lecture
  return addLecture({ ...written, title, pictures: await keepPictures(written.pictures) })
}

export function ownOffers(): Offer[] {
  return keptLectures.all().map(({ id, title, usedAt, name, source, pictures }) => ({
    id,
    title,
    changedAt: usedAt,
    open: async () => ({ name, source, pictures: await picturesFrom(pictures) }),
  }))
}

function offerOf(id: string, written: Written): Offer {
  return { id, title: read(written).lecture.title, open: async () => written }
}

export async function readyOffers(): Promise<Offer[]> {
  return (await readyLectures()).map((bundle) => offerOf(`ready/${bundle.path}`, writtenIn(bundle)))
}

export async function commandOffers(): Promise<Offer[]> {
  const bundle = await offeredLecture()
  return bundle ? [offerOf(COMMAND, writtenIn(bundle))] : []
}

export async function openOffer(id: string): Promise<Written> {
  const find = (offers: Offer[]): Offer | undefined => offers.find((offer) => offer.id === id)
  const offer = find(ownOffers()) ?? find(await (id === COMMAND ? commandOffers() : readyOffers()))
  if (!offer) throw new Error('This browser does not have that lecture. Open its file again.')
  return offer.open()
}

export async function give(
  cohort: Cohort,
  { source, pictures }: Written,
): Promise<{ steps: number }> {
  const given = await cohort.lecture.open(source, pictures)
  const [first, ...more] = given.warnings
  if (first) notify(more.length > 0 ? `${first} The editor lists ${more.length} more.` : first)
  return given
}

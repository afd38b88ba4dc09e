import { sizeInWords } from '../../../shared/formats/zip'
import { LECTURE_LIMITS } from '../../../shared/teaching/lectures/lecture'
import type { Reading } from '../../../shared/teaching/lectures/read'
import { isPicture, type Picked } from './files'

type Files = Record<string, Uint8Array>

const nameIn = (path: string): string => path.replace(/.*\//, '')

/**
 * Gives each picture a path. One that the text asks for and lacks takes that place. Any other gets
 * a path of its own, even if its name is taken, and is `unnamed` until it is put into the text.
 */
export async function withPictures(
  picked: Picked,
  { wanted }: Pick<Reading, 'wanted'>,
  have: Files,
): Promise<{ added: Files; unnamed: string[] }> {
  const added: Files = {}
  const unnamed: string[] = []
  const isFree = (path: string): boolean => !have[path] && !added[path]
  for (const [, file] of picked) {
    if (!isPicture(file.name))
      throw new Error(`${file.name} is not a picture that a page can show.`)
    if (file.size > LECTURE_LIMITS.pictureBytes)
      throw new Error(`${file.name} is larger than ${sizeInWords(LECTURE_LIMITS.pictureBytes)}.`)
    const name = file.name.normalize('NFC').toLowerCase()
    let path = wanted.find((one) => nameIn(one).toLowerCase() === name && isFree(one))
    if (path === undefined) {
      const plain = name.replace(/[^\p{L}\p{N}.]+/gu, '-')
      path = plain
      for (let count = 2; !isFree(path); count++) path = plain.replace(/\.\w+$/, `-${count}$&`)
      unnamed.push(path)
    }
    added[path] = new Uint8Array(await file.arrayBuffer())
  }
  return { added, unnamed }
}

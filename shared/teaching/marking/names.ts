// What a file's name says: whose it is, and which version.

export interface Owner {
  student: string
  platform?: 'moodle' | 'canvas'
  /** Moodle's number for the participant or group, or Canvas's for the user. */
  id?: string
  late?: boolean
}

export interface PlatformName {
  owner: Owner
  /** What the student called the file. */
  original: string
  /** Canvas numbers files in the order in which they were uploaded. */
  upload: number
}

/**
 * From mod/assign/classes/downloader.php. It is a folder, with a last `_` before Moodle 4.1, or else
 * the start of a file's name. The name may be a group's or "Participant", and the default group has no id.
 */
const MOODLE = /^(.*?)(?:_(\d+))?_assignsubmission_[a-z\d]+(?:_(.*))?$/s
/** From lib/content_zipper.rb. Anonymous grading leaves out the name. */
const CANVAS =
  /^(?:(.*?)_)??(?:(LATE|late)_)?(\d+|anon_[a-zA-Z\d]+)_(?:(\d+)_(.+)|((?:text|link)\.html))$/s

export function platformNameOf(name: string): PlatformName | undefined {
  const moodle = MOODLE.exec(name)
  if (moodle) {
    const [, student = '', id, original = ''] = moodle
    return { owner: ownerOf('moodle', student, id), original, upload: 0 }
  }
  const canvas = CANVAS.exec(name)
  if (!canvas) return undefined
  const [, student, late, id = '', upload = 0, file, page = ''] = canvas
  if (student === undefined && !id.startsWith('anon')) return undefined
  const owner = { ...ownerOf('canvas', student ?? '', id), late: late !== undefined }
  return { owner, original: file ?? page, upload: Number(upload) }
}

function ownerOf(platform: Owner['platform'], name: string, id?: string): Owner {
  // macOS stores "ë" as two characters.
  const student = name === 'Participant' ? `${name} ${id}` : name.normalize()
  return { student: student || (id ?? ''), platform, id }
}

/** A text editor may add `.txt`, and a browser or Canvas puts a number before the last ending. */
const CODE_ENDING = /\.[cm]?js(?:(-\d+| ?\(\d+\))?\.txt)?$/i
/** Canvas counts a name that is used again as `-1`, and a browser as ` (1)`. */
const VERSION = /(?:-(\d+)| ?\((\d+)\))$/

export const isCodeName = (name: string): boolean => CODE_ENDING.test(name)

export const stemOf = (name: string): string =>
  name.replace(CODE_ENDING, '$1').replace(/\.zip$/i, '')

/** `Mutex-2.js` is version 2 of `mutex`. */
export function versionOf(name: string): { base: string; version: number } {
  const stem = stemOf(platformNameOf(name)?.original ?? name)
  const [, dashed, bracketed] = VERSION.exec(stem) ?? []
  return {
    base: stem.replace(VERSION, '').toLowerCase(),
    version: Number(dashed ?? bracketed ?? 0),
  }
}

/** One part of a path that every system accepts, whatever the text. */
export function safeName(text: string): string {
  const safe = text.replace(/[^\p{L}\p{M}\p{N} '()-]+/gu, ' ').replace(/ +/g, ' ')
  return [...safe.replace(/^[ -]+/, '')].slice(0, 45).join('').trim() || 'student'
}

/** What Save calls a student's file, and `studentOfFile` reads again. */
export const savedName = (exercise: string, student: string): string =>
  `${exercise}-${safeName(student)}.js`

export function studentOfFile(exercise: string, name: string): string {
  const stem = stemOf(name).normalize()
  const rest = stem.slice(exercise.length + 1)
  return stem.startsWith(`${exercise}-`) && /\p{L}/u.test(rest) ? rest : stem
}

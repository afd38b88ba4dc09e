import { sha256 } from '@noble/hashes/sha2.js'
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js'

/** The same contents always get the same id. */
export const idOf = (contents: string | Uint8Array): string =>
  bytesToHex(sha256(typeof contents === 'string' ? utf8ToBytes(contents) : contents)).slice(0, 16)

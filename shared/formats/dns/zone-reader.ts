// Turns a zone file's statements into records. The origin, owner and TTL carry on from one to the next.

import { quote } from '../input-error'
import { RECORD_LEFT_OUT, type Warnings } from '../warnings'
import { parseName } from './names'
import { Origin } from './origin'
import { parseData, parsePeriod, splitLongStrings } from './record-data'
import { isOtherType, isRecordType, RECORD_TYPES, typeName, type RecordType } from './records'
import type { Statement } from './statements'
import type { Token } from './tokens'
import { TtlDefaults } from './ttl-defaults'
import type { ZoneRecord } from './zone-clashes'

/** AWS is the class of Route 53's aliases. */
const CLASS = /^(IN|CH|HS|CS|ANY|NONE|AWS|CLASS\d+)$/i
/** When a Windows server last heard from a host. */
const AGE_TAG = /^\[AG(E|ING):\d+\]$/i

interface Fields {
  ttl?: string
  dnsClass?: string
  type?: string
  data: Token[]
}

/** What follows a record's name. The TTL and the class may come in either order. */
function fieldsOf({ indented, tokens }: Statement): Fields {
  const fields: Fields = { data: [] }
  for (let at = indented ? 0 : 1; at < tokens.length; at++) {
    const word = tokens[at]?.text ?? ''
    if (fields.ttl === undefined && /^-?\d/.test(word)) fields.ttl = word
    else if (!fields.dnsClass && CLASS.test(word)) fields.dnsClass = word.toUpperCase()
    else if (!AGE_TAG.test(word)) return { ...fields, type: word, data: tokens.slice(at + 1) }
  }
  return fields
}

export class ZoneReader {
  private readonly origin: Origin
  private readonly ttls: TtlDefaults
  private line = 0
  /** Undefined after a wrong name, so that the records under it do not go to the name before. */
  private owner?: string

  constructor(
    origin: string | undefined,
    private readonly warnings: Warnings,
  ) {
    this.origin = new Origin(origin, this.warn)
    this.ttls = new TtlDefaults(this.warn)
  }

  read(statement: Statement): ZoneRecord | undefined {
    this.line = statement.line
    const isDirective = statement.tokens[0]?.text.startsWith('$')
    try {
      if (!isDirective) return this.readRecord(statement)
      this.obey(statement)
    } catch (error) {
      const { line, broken } = statement
      const outcome = isDirective ? 'The line was ignored.' : RECORD_LEFT_OUT
      const range = broken && broken.lastLine > line && `Lines ${line} to ${broken.lastLine}`
      this.warnings.mistake(line, error, range ? `${range} were left out.` : outcome)
    }
    return undefined
  }

  private readonly warn = (text: string): void => this.warnings.add(this.line, text)

  private obey({ tokens, broken }: Statement): void {
    const [directive = '', value = '', extra] = tokens.map(({ text }) => text)
    const name = directive.toUpperCase()
    if (name === '$INCLUDE' || name === '$GENERATE') {
      return this.warn(`${name} ${quote(value)} was not followed, so its records were left out.`)
    }
    if (name !== '$ORIGIN' && name !== '$TTL') {
      throw new Error(`${quote(name)} is not a directive. Use $ORIGIN or $TTL.`)
    }
    const onlyValue = (): string => {
      if (value && extra === undefined) return value
      throw broken?.error ?? new Error(`${name} takes exactly one value.`)
    }
    if (name === '$TTL') this.ttls.declare(parsePeriod(onlyValue()))
    else this.origin.move(onlyValue)
  }

  private readRecord(statement: Statement): ZoneRecord | undefined {
    const { line, indented, tokens, broken } = statement
    const fields = fieldsOf(statement)
    if (!indented) {
      const name = tokens[0]?.text ?? ''
      const isSoa = typeName(fields.type ?? '') === 'SOA'
      this.owner = undefined // in case the next line throws
      this.owner = isSoa ? this.origin.apex(name) : this.origin.owner(name)
    }
    if (broken) throw broken.error
    if (this.owner === undefined) {
      throw new Error('This record needs a name at the very start of its line, or of one above.')
    }
    const name = this.owner
    const type = this.storedType(fields, indented)
    const stated = fields.ttl === undefined ? undefined : this.ttls.state(parsePeriod(fields.ttl))
    if (!type) return undefined
    const data =
      type === 'TXT'
        ? this.readText(fields.data, statement)
        : parseData(type, fields.data, (text) => this.origin.target(text))
    if (type === 'SOA') this.ttls.readSoa(Number(data.split(' ').pop()), statement.comments)
    return { name, type, data, ttl: stated ?? this.ttls.implied(), line }
  }

  /** Undefined, with a warning, for a sound record of a kind that Cohort does not keep. */
  private storedType(fields: Fields, indented: boolean): RecordType | undefined {
    const { ttl, dnsClass, type: word } = fields
    if (word === undefined) throw new Error('This record has no type, such as A or MX.')
    const type = typeName(word)
    if (dnsClass && dnsClass !== 'IN' && dnsClass !== 'CLASS1') {
      this.warn(`Class ${dnsClass} is not supported, only IN. ${RECORD_LEFT_OUT}`)
      return undefined
    }
    if (isRecordType(type)) return type
    // Providers invent types, and new ones are registered. A TTL or class shows it is a record.
    if (isOtherType(type) || ((ttl ?? dnsClass) && /^[A-Z][A-Z\d_-]{0,30}$/.test(type))) {
      this.warn(`${type} records are not supported. ${RECORD_LEFT_OUT}`)
      return undefined
    }
    const isName = indented && fields.data.some(({ text }) => isRecordType(typeName(text)))
    if (isName) this.owner = undefined
    throw new Error(
      `${quote(word)} is not a record type that Cohort keeps (${RECORD_TYPES.join(', ')}).` +
        (isName ? ' If it is a name, remove the blank before it.' : ''),
    )
  }

  private readText(tokens: Token[], { comments }: Statement): string {
    const strings = splitLongStrings(tokens)
    const data = parseData('TXT', strings, parseName)
    if (strings.length > tokens.length) {
      this.warn('A TXT string has at most 255 bytes, so this text was split into several.')
    }
    if (comments && !tokens.some(({ quoted }) => quoted)) {
      this.warn(`${quote(comments)} was read as a comment. If it is part of the text, use quotes.`)
    }
    return data
  }
}

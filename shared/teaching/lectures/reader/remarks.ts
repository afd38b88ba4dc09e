import { causeOf } from '../../../protocol/decode'

export interface Remark {
  line: number
  text: string
}

export const withLine = ({ line, text }: Remark): string => `Line ${line}: ${text}`

/** A lecture with a mistake cannot be given. One with a warning can. */
export class Remarks {
  readonly mistakes: Remark[] = []
  readonly warnings: Remark[] = []

  mistake(line: number, text: string): void {
    this.mistakes.push({ line, text })
  }

  warn(line: number, text: string): void {
    this.warnings.push({ line, text })
  }
}

/** For a complaint about some text that follows line `before`, and counts its lines from 1. */
export function remarkFrom(complaint: unknown, before: number): Remark {
  const [, line = '1', text = ''] = /^(?:Line (\d+): )?(.*)$/s.exec(causeOf(complaint)) ?? []
  const inFile = (within: string): number => before + Number(within)
  return {
    line: inFile(line),
    text: text.replace(/^Line (\d+)/, (_, other: string) => `Line ${inFile(other)}`),
  }
}

/** Throws every mistake, each on a line of its own. */
export function requireSound({ mistakes }: { mistakes: Remark[] }): void {
  if (mistakes.length > 0) throw new Error(mistakes.map(withLine).join('\n'))
}

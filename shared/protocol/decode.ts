import * as v from 'valibot'

export type Schema<T> = v.GenericSchema<unknown, T>

const FIRST_ISSUE = { abortEarly: true }

/** For data from the network. Returns undefined unless it fits the schema. */
export function match<T>(schema: Schema<T>, input: unknown): T | undefined {
  const result = v.safeParse(schema, input, FIRST_ISSUE)
  return result.success ? result.output : undefined
}

export function decode<T>(schema: Schema<T>, json: string): T | undefined {
  try {
    return match(schema, JSON.parse(json))
  } catch {
    return undefined
  }
}

/** For input from a person or a script. Throws the schema's message unless it fits. */
export function demand<T>(schema: Schema<T>, input: unknown): T {
  const result = v.safeParse(schema, input, FIRST_ISSUE)
  if (!result.success) throw new Error(result.issues[0].message)
  return result.output
}

export function numberBetween(what: string, min: number, max: number): Schema<number> {
  const message = `${what} must be a number from ${min} to ${max}.`
  return v.pipe(v.number(message), v.minValue(min, message), v.maxValue(max, message))
}

export function wholeBetween(what: string, min: number, max: number): Schema<number> {
  const message = `${what} must be a whole number from ${min} to ${max}.`
  return v.pipe(
    v.number(message),
    v.integer(message),
    v.minValue(min, message),
    v.maxValue(max, message),
  )
}

export function causeOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

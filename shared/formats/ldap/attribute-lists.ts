// Reading and changing one entry's attributes. Each change returns a new list.

import { quote } from '../input-error'
import { attributeKey, isDescription } from './attributes'
import type { Dn } from './dn'
import type { Attributes, Modification } from './entries'
import { valueKey } from './equality'

export function hasValue(attributes: Attributes, name: string, value: string): boolean {
  const key = attributeKey(name)
  const values = attributes.find(([held]) => attributeKey(held) === key)?.[1] ?? []
  return values.some((held) => valueKey(key, held) === valueKey(key, value))
}

/** One list of distinct values for each attribute, under the spelling that came first. */
function tidy(attributes: Attributes): Attributes {
  const byKey = new Map<string, { name: string; values: Map<string, string> }>()
  for (const [name, values] of attributes) {
    if (!isDescription(name) || /^(dn|changetype)$/i.test(name)) {
      throw new Error(`${quote(name)} cannot be an attribute's name.`)
    }
    const key = attributeKey(name)
    const held = byKey.get(key) ?? { name, values: new Map<string, string>() }
    if (values.length > 0) byKey.set(key, held)
    for (const value of values) {
      const folded = valueKey(key, value)
      if (!held.values.has(folded)) held.values.set(folded, value)
    }
  }
  return [...byKey.values()].map(({ name, values }) => [name, [...values.values()]])
}

/** An entry always has the values that its name is made of. */
export function withNamingValues(attributes: Attributes, [rdn = []]: Dn): Attributes {
  return tidy([...attributes, ...rdn.map(({ type, value }): Attributes[number] => [type, [value]])])
}

export function modify(
  attributes: Attributes,
  { operation, attribute, values }: Modification,
): Attributes {
  const key = attributeKey(attribute)
  const index = attributes.findIndex(([name]) => attributeKey(name) === key)
  const [name, held] = attributes[index] ?? [attribute, []]
  const [had, given] = [held, values].map(
    (list) => new Set(list.map((value) => valueKey(key, value))),
  )
  let result = values
  if (operation === 'add') {
    const twice = values.find((value) => had?.has(valueKey(key, value)))
    if (twice !== undefined) throw new Error(`${name} has the value ${quote(twice)} already.`)
    result = [...held, ...values]
  } else if (operation === 'delete') {
    if (index < 0) throw new Error(`The entry has no ${name} to delete.`)
    const absent = values.find((value) => !had?.has(valueKey(key, value)))
    if (absent !== undefined) throw new Error(`${name} has no value ${quote(absent)} to delete.`)
    result = values.length === 0 ? [] : held.filter((value) => !given?.has(valueKey(key, value)))
  }
  const modified = [...attributes]
  modified[index < 0 ? attributes.length : index] = [name, result]
  return tidy(modified)
}

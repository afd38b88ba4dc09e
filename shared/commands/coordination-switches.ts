import type { Option } from '../runtime/algorithm'
import type { Member } from '../runtime/member'

export interface SwitchCommands<Name extends string> {
  safeguards(): Record<Name, boolean>
  /** Host only. Resolves once every tab has the setting. */
  setSafeguard(name: Name, on: boolean): Promise<void>
}

/** Commands for a lab's safeguards, by name. */
export function switchCommands<Name extends string>(
  member: Member,
  options: Record<Name, Option<boolean>>,
): SwitchCommands<Name> {
  const names = Object.keys(options) as Name[]
  return {
    safeguards: () =>
      Object.fromEntries(names.map((name) => [name, member.option(options[name])])) as Record<
        Name,
        boolean
      >,
    async setSafeguard(name, on) {
      if (!names.includes(name)) {
        throw new Error(`There is no safeguard "${name}". Try ${names.join(', ')}.`)
      }
      if (typeof on !== 'boolean') throw new Error('A safeguard is set to true or false.')
      await member.room.host.setOption(options[name], on)
    },
  }
}

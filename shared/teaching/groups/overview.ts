// What the teacher sees of each group, put together from what its students have told the server.

import { groupBy } from '../../helpers/collections'
import { personOf } from '../../protocol/basics'
import type { Progress, Students } from '../../protocol/breakout'
import type { HiddenText } from '../../runtime/room/hidden-text'

export interface GroupOverview {
  group: string
  names: string[]
  failingChecks: string[]
  /** One for each tab. A student's tabs have the same `person`. */
  students: ({ seat: string; person: string; name: string } & Pick<
    Progress,
    'lab' | 'hand' | 'passed'
  >)[]
  /** The sentence of the lesson that is on, and why the teacher's last order failed there. */
  beat: string | null
  problem: string | null
  lesson: { lab: string; id: string; awaitsPhones: boolean } | null
}

export function overviewOf(students: Students, hidden: HiddenText): GroupOverview[] {
  return [...groupBy(students, ({ profile }) => profile.group?.name ?? '')]
    .sort(([a], [b]) => Number(a) - Number(b))
    .map(([group, members]) => describeGroup(group, members, hidden))
}

function describeGroup(group: string, members: Students, hidden: HiddenText): GroupOverview {
  const hosts = members.flatMap(({ progress }) => (progress?.summary ? progress : []))
  // A host that froze without a word has not taken its summary back, but has missed the later rules.
  const latest = Math.max(...hosts.map(({ heard }) => heard))
  const summaries = hosts.flatMap(({ heard, summary }) => (heard === latest && summary) || [])
  const told = (field: 'beat' | 'problem'): string | null => {
    const sentence = summaries.find((summary) => summary[field])?.[field]
    return sentence ? hidden.sentence(sentence) : null
  }
  const students = members.map(({ profile, progress }) => {
    const { lab = null, hand = false, passed = [] } = progress ?? {}
    const { seat, name } = profile
    return { seat, person: personOf(profile), name: hidden.name(name), lab, hand, passed }
  })
  return {
    group,
    names: students.map(({ name }) => name),
    failingChecks: [...new Set(summaries.flatMap((summary) => summary.failingChecks))],
    students,
    beat: told('beat'),
    problem: told('problem'),
    lesson: summaries.find(({ lesson }) => lesson)?.lesson ?? null,
  }
}

/** The group whose lesson the wall should show. It keeps to the present one while that goes on. */
export function groupToFollow(
  groups: GroupOverview[],
  present?: string,
): GroupOverview | undefined {
  const inLesson = groups.filter(({ lesson }) => lesson)
  const playing = inLesson.filter(({ lesson }) => !lesson?.awaitsPhones)
  const choices = playing.length > 0 ? playing : inLesson
  return choices.find(({ group }) => group === present) ?? choices[0]
}

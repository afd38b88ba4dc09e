import * as v from 'valibot'
import { EXAMPLES, LESSONS } from '../lessons'
import type { Lesson, Script } from '../lessons/lesson'
import { perform } from '../lessons/stage'
import { Label } from '../protocol/basics'
import { causeOf } from '../protocol/decode'
import { defineOption } from '../runtime/algorithm'
import type { Member } from '../runtime/member'

const Performance = v.object({
  lab: Label,
  /** 'anomaly', 'cure', or an example's id. */
  act: Label,
  status: v.picklist(['playing', 'done', 'failed']),
  lines: v.array(v.string()),
})
export type Performance = v.InferOutput<typeof Performance>

/** The latest acts, kept in the room's settings so that every student's page follows along. */
export const Performances = defineOption('lesson.performances', v.array(Performance), [])

/** Host only. Each resolves with what was seen. */
export interface LessonCommands {
  play(lab: string, act: 'anomaly' | 'cure'): Promise<string>
  example(id: string): Promise<string>
}

function lessonOf(lab: string): Lesson {
  const lesson = LESSONS.find((candidate) => candidate.lab === lab)
  if (!lesson) throw new Error(`There is no lesson for "${lab}".`)
  return lesson
}

export function lessonCommands(member: Member): LessonCommands {
  const { host } = member.room
  let playing = false

  async function run(lab: string, act: string, tabs: number, script: Script): Promise<string> {
    host.require('play a lesson')
    const present = member.roster.others().length + 1
    if (present < tabs) throw new Error(`This needs ${tabs} tabs, and the room has ${present}.`)
    if (playing) throw new Error('A lesson is playing already. Wait for it to end.')
    const before = member.option(Performances)
    const kept = before.filter(
      (done) => act === 'cure' && done.lab === lab && done.act === 'anomaly',
    )
    const lines: string[] = []
    const show = (status: Performance['status'], ...more: string[]): void => {
      lines.push(...more)
      if (host.isHost) void host.setOption(Performances, [...kept, { lab, act, status, lines }])
    }
    playing = true
    try {
      show('playing')
      const seen = await perform(member, lessonOf(lab), script, (line) => show('playing', line))
      show('done', seen)
      return seen
    } catch (error) {
      show('failed', causeOf(error))
      throw error
    } finally {
      playing = false
    }
  }

  return {
    async play(lab, act) {
      const lesson = lessonOf(lab)
      if (act !== 'anomaly' && act !== 'cure') throw new Error('The act is "anomaly" or "cure".')
      return run(lab, act, lesson.tabs, lesson[act].play)
    },
    async example(id) {
      const example = EXAMPLES.find((candidate) => candidate.id === id)
      if (!example) throw new Error(`There is no example "${id}".`)
      if (member.roster.others().length + 1 > example.tabs) {
        throw new Error(`This example needs exactly ${example.tabs} tabs. Open it in the sandbox.`)
      }
      return run(example.lab, id, example.tabs, example.play)
    },
  }
}

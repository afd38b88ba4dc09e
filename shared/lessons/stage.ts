import { remote } from '../commands/remote'
import type { Member } from '../runtime/member'
import type { Actor, Lesson, Script, Stage } from './lesson'

const POLL_MS = 100
const PATIENCE_POLLS = 600

function stageFor(member: Member, say: (line: string) => void): Stage {
  const { roster, room, life } = member
  const tabs = [member.id, ...roster.others()].map((id): Actor => ({
    id,
    name: roster.nameOf(id),
    cohort: remote((path, args) => room.calls.call(id, path, args)),
  }))
  const stage: Stage = {
    tabs,
    say,
    tab(index) {
      const tab = tabs[index]
      if (!tab) throw new Error(`This needs at least ${index + 1} tabs.`)
      return tab
    },
    wait: (ms) => new Promise((resolve) => life.after(ms, resolve)),
    async until(what, read) {
      for (let polls = 0; polls < PATIENCE_POLLS; polls++) {
        const found = await read()
        if (found) return found
        await stage.wait(POLL_MS)
      }
      throw new Error(`The lesson gave up waiting for ${what}.`)
    },
    async check(id, status) {
      await stage.until(`the check "${id}" to ${status}`, async () =>
        room.monitor.digest.verdicts.some(
          ({ check, judged, violation }) =>
            check === id && (status === 'fail' ? violation : judged > 0 && !violation),
        ),
      )
    },
  }
  return stage
}

async function liftFaults({ tabs, tab }: Stage): Promise<void> {
  await tab(0).cohort.faults.heal()
  // A tab that has left meanwhile has no faults to lift.
  await Promise.allSettled(
    tabs.flatMap(({ cohort }) => [cohort.faults.recover(), cohort.faults.shape({})]),
  )
}

/** Runs a script from the host's tab, on a clean lab, and leaves no fault behind. */
export async function perform(
  member: Member,
  { lab, safeguardsOn }: Lesson,
  script: Script,
  say: (line: string) => void,
): Promise<string> {
  const stage = stageFor(member, say)
  await liftFaults(stage)
  await stage.until('every tab to be in one view', async () => {
    const { members } = member.group.view
    return member.group.hasMajority() && stage.tabs.every(({ id }) => members.includes(id))
  })
  // Before the reset, since whatever a tab does after it counts towards this run's checks.
  await safeguardsOn(stage.tab(0).cohort)
  await member.room.host.resetLab(lab)
  // Long enough for the lab to start again, and for the last run's verdicts to clear.
  await stage.wait(600)
  try {
    return await script(stage)
  } finally {
    await liftFaults(stage)
  }
}

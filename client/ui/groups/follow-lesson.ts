import { groupToFollow } from '../../../shared/teaching/groups/overview'
import type { Cancel } from '../../../shared/runtime/environment'
import type { PageTab } from '../page-tab.svelte'
import type { Projected } from '../world'

const LOOK_MS = 300
const RETRY_MS = 5_000

/** While the groups play a lesson, keeps one of them on the projector, unless the teacher chooses. */
export function followLesson(tab: PageTab, projected: Projected): Cancel {
  /** The group that was put there by this, and not by the teacher. */
  let followed: string | undefined
  let wantedBefore: string | undefined
  let retryAt = 0

  function letGo(): void {
    if (followed && projected.group === followed) projected.close()
    followed = undefined
  }

  function look(): void {
    if (tab.cohort.groups.size() === null) return
    const wanted = groupToFollow(tab.cohort.host.overview(), projected.group)?.group
    // Groups report a moment apart, and the wall should not flit between them.
    const isSettled = wanted === wantedBefore
    wantedBefore = wanted
    if (!isSettled) return
    if (!wanted) {
      projected.declined = false
      return letGo()
    }
    const isTeachers = projected.declined || (projected.group && projected.group !== followed)
    if (isTeachers || wanted === projected.group || tab.now() < retryAt) return
    followed = wanted
    projected.show(wanted).catch(() => (retryAt = tab.now() + RETRY_MS))
  }

  const stop = tab.every(LOOK_MS, look)
  return () => {
    stop()
    letGo()
  }
}

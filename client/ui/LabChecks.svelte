<script lang="ts">
  import { ShownBeat, type Scene } from '../../shared/teaching/lessons/beat'
  import { checksOfBeat } from '../../shared/teaching/lessons/beat-checks'
  import { MistakesNamed } from '../../shared/teaching/lessons/by-hand'
  import { findingsIn } from '../../shared/teaching/lessons/findings'
  import Checks from './Checks.svelte'
  import { usePageTab } from './page-tab.svelte'
  import { route, showEvents } from './route.svelte'

  /** `failed` picks only the checks that have failed, or only the rest. `scene` picks a beat's. */
  const { lab, failed, scene }: { lab: string; failed?: boolean; scene?: Scene } = $props()
  const tab = usePageTab()
  const findings = $derived(tab.live(() => findingsIn(tab.member, lab)))
  const isStuck = $derived(findings.some(({ harm }) => harm === 'stuck'))
  /** A check's message names tabs, and by hand that is to name the student who erred. */
  const hidesNames = $derived.by(() => {
    if (tab.option(MistakesNamed)) return false
    const shown = tab.classState(ShownBeat)
    if (shown) return tab.course.lessonOf(shown.lab, shown.lesson).kind === 'by hand'
    return findings.length > 0 && (tab.onWall || route.page === 'projector')
  })
  // A failure in another lab is told on its own page, and marked in the navigation.
  const all = $derived(tab.live(() => tab.cohort.room.checks()).filter((one) => one.lab === lab))
  const checks = $derived(
    (scene ? checksOfBeat(scene, all, (id) => tab.nameOf(id)) : all)
      .filter(({ status }) => failed === undefined || failed === (status === 'fail'))
      .filter(({ status }) => !isStuck || status === 'fail')
      .map((check) => (hidesNames ? { ...check, message: 'A mistake has broken a rule.' } : check)),
  )
</script>

{#if isStuck && failed !== false}
  <p class="callout bad small" role="status">
    <span aria-hidden="true">✕</span>
    <strong>In the lesson by hand, a mistake left the algorithm stuck.</strong>
  </p>
{/if}
{#if checks.length > 0}<Checks {checks} onshow={tab.onWall ? undefined : showEvents} />{/if}

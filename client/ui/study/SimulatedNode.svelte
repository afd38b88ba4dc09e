<!-- One node's view of a simulation in Study. It notes what she gets done. -->
<script lang="ts" module>
  import { laterComponent } from '../kit'

  const DiagramPage = laterComponent(() => import('../diagram/DiagramPage.svelte'))
  const Workshop = laterComponent(() => import('../workshop/WorkshopPage.svelte'))
</script>

<script lang="ts">
  import { untrack } from 'svelte'
  import type { LabCommands } from '../../../shared/cohort'
  import { EXERCISES } from '../../../shared/labs/exercises'
  import type { SimulatedTab } from '../../../shared/simulation/simulated-room'
  import { ShownBeat } from '../../../shared/teaching/lessons/beat'
  import { WORKSHOP } from '../../../shared/teaching/workshop/live/options'
  import { passedExercises } from '../../../shared/teaching/workshop/passed'
  import { markDone } from '../../kept/study'
  import { LABS } from '../../labs'
  import LabAside from '../LabAside.svelte'
  import LabPage from '../LabPage.svelte'
  import Clicker from '../lesson/Clicker.svelte'
  import LessonView from '../lesson/LessonView.svelte'
  import Narration from '../lesson/Narration.svelte'
  import Banners from '../room/Banners.svelte'
  import { route } from '../route.svelte'
  import LonePrompts from '../sandbox/LonePrompts.svelte'
  import type { Player } from '../sandbox/player.svelte'
  import { showSimulated } from '../sandbox/simulated-tab'
  import HeldMessages from '../teach/HeldMessages.svelte'

  /** A lesson's set-up and its waits between beats are not worth watching. */
  const LESSON_SPEED = 4

  interface Props {
    player: Player
    node: SimulatedTab<LabCommands>
    name: string
    starter?: string
    /** She has closed the lesson at its end. */
    onfinish?: () => void
  }
  const { player, node, name, starter, onfinish }: Props = $props()
  const [kind, subject = ''] = untrack(() => name).split('/')
  const tab = untrack(() => showSimulated(player.sandbox, node))
  const lab = kind === 'lab' ? LABS.find(({ id }) => id === subject) : undefined
  const lesson = $derived(tab.classState(ShownBeat))
  let stage = $state<'before' | 'playing' | 'end'>('before')

  route.lab = kind === 'exercise' ? WORKSHOP : subject
  tab.member.room.statuses.watch(route.lab)

  $effect(() => {
    player.speed = lesson?.awaits === 'tabs' ? LESSON_SPEED : 1
    if (lesson && stage !== 'end') stage = lesson.awaits === 'end' ? 'end' : 'playing'
    if (lesson?.awaits === 'end') markDone(`lesson/${lesson.lab}/${lesson.lesson}`)
    if (!lesson && stage === 'end' && kind === 'lesson') untrack(() => onfinish?.())
  })
  $effect(() => {
    if (lab && player.edits > 0) markDone(name)
    for (const id of tab.live(() => passedExercises(tab.member, EXERCISES)))
      markDone(`exercise/${id}`)
  })
</script>

{#if !lesson}<Banners lab={route.lab} />{/if}
{#if tab.isHost && !lesson}<HeldMessages />{/if}
<LonePrompts />
{#if route.page === 'diagram'}
  <p><button onclick={() => history.back()}>Close the diagram</button></p>
  <DiagramPage />
{:else if lesson}
  <div class="lesson"><LessonView shown={lesson} /></div>
{:else if lab}
  <div class="lab">
    <div class="stack"><LabPage {lab} /></div>
    <LabAside {lab} />
  </div>
{:else if kind === 'exercise'}
  <Workshop set={{ exercise: subject, starter }} />
{:else}
  <Narration lab={subject} />
  {#if stage !== 'before'}<p class="empty">The lesson is over.</p>{/if}
{/if}
<Clicker />
{#each LABS as { id, overlay: Overlay } (id)}{#if Overlay}<Overlay />{/if}{/each}

<style>
  .lesson {
    display: flex;
    min-height: calc(100vh - 14rem);
  }
  .lesson > :global(*) {
    min-width: 0;
  }
  .lab {
    display: grid;
    align-items: start;
    gap: 1rem;
    grid-template-columns: minmax(0, 1fr);
  }
  @media (min-width: 76.01rem) {
    .lab {
      grid-template-columns: minmax(0, 1fr) 17.5rem;
    }
  }
</style>

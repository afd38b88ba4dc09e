<!-- For the wall: a lesson or a vote, or else how to join, the current lab's picture and its checks. -->
<script lang="ts" module>
  import { laterComponent } from '../kit/later-component'

  const WallStep = laterComponent(() => import('../lecture/WallStep.svelte'))
</script>

<script lang="ts">
  import { ShownBeat } from '../../../shared/teaching/lessons/beat'
  import { MistakesNamed } from '../../../shared/teaching/lessons/by-hand'
  import { findingsIn } from '../../../shared/teaching/lessons/findings'
  import { ShownPoll } from '../../../shared/teaching/votes/poll'
  import { SUBJECTS } from '../subjects'
  import LiveDiagram from '../diagram/LiveDiagram.svelte'
  import GroupTiles from '../groups/GroupTiles.svelte'
  import { Button, plural } from '../kit'
  import { usePageTab } from '../page-tab.svelte'
  import LabChecks from '../LabChecks.svelte'
  import { stepOn, stepOnWall } from '../lecture/places'
  import StepWords from '../lecture/StepWords.svelte'
  import LessonMenu from '../lesson/LessonMenu.svelte'
  import LessonView from '../lesson/LessonView.svelte'
  import Mistakes from '../lesson/Mistakes.svelte'
  import Narration from '../lesson/Narration.svelte'
  import Prompts from '../lesson/Prompts.svelte'
  import PollBoard from '../poll/PollBoard.svelte'
  import LabChoice from '../projector/LabChoice.svelte'
  import { shrinkToFit } from '../projector/shrink-to-fit'
  import Banners from '../room/Banners.svelte'
  import QrCode from '../room/QrCode.svelte'
  import RoomGraph from '../room/RoomGraph.svelte'
  import { route } from '../route.svelte'
  import HeldMessages from './HeldMessages.svelte'
  import PaceChoice from './PaceChoice.svelte'

  interface Props {
    asDiagram?: boolean
    /** Moves the picture to a window of its own. */
    onwindow?: () => void
  }
  let { asDiagram = false, onwindow }: Props = $props()
  const tab = usePageTab()
  const { room } = tab.world
  const invitation = $derived(tab.live(() => tab.world.invitation?.link))
  const doubt = $derived(tab.live(() => tab.world.invitation?.doubt))
  const lab = $derived(SUBJECTS.find(({ id }) => id === route.lab))
  const lesson = $derived(tab.classState(ShownBeat))
  const asking = $derived(tab.classState(ShownPoll) !== null)
  const step = $derived(stepOnWall(tab))
  /** A lab's picture shows where a rule was broken, and by hand that is to name who erred. */
  const harms = $derived(
    lab && !tab.option(MistakesNamed)
      ? tab.live(() => findingsIn(tab.member, lab.id)).filter(({ harm }) => harm === 'wrong')
      : [],
  )
  const group = tab.cohort.room.group()
  const tabs = $derived(tab.everyone.length + tab.studentsInGroups)
  let choosing = $state(false)

  $effect(() => {
    if (lesson || asking) choosing = false
  })

  // Everything is sized in rem, so one class on the root enlarges it all.
  $effect(() => {
    const { classList } = tab.screen.document.documentElement
    classList.add('projecting')
    return () => classList.remove('projecting')
  })
</script>

{#snippet late()}
  {#if invitation && !doubt}<p class="late">
      {#if group}This is group {group}.{/if}
      Join at <strong>{new URL(invitation).host}</strong>, room <strong>{room}</strong>
    </p>{/if}
{/snippet}

{#if step}
  <main class="teaching" class:wall={tab.onWall} use:shrinkToFit>
    <Banners />
    <WallStep shown={step} invitation={doubt ? undefined : invitation} />
    {@render late()}
  </main>
{:else if asking || (lesson && !asDiagram)}
  <main class="teaching" class:wall={tab.onWall} use:shrinkToFit>
    <Banners lab={lesson?.lab} />
    {#if !tab.isHost && !tab.onWall && !tab.member.roster.self.guest}<Prompts />
    {:else if asking}<PollBoard />{/if}
    {#if lesson && !asking}<StepWords lab={lesson.lab} /><LessonView shown={lesson} />{/if}
    {@render late()}
  </main>
{:else}
  <main class:wall={tab.onWall} class:worded={stepOn(tab)?.step.kind === 'lab'}>
    <div class="stage">
      <h1>{group ? `Group ${group}: ` : ''}{lab?.title ?? 'The room'}</h1>
      <Banners lab={lab?.id} />
      <StepWords lab={lab?.id} />
      {#if lab}<Narration lab={lab.id} />{/if}
      {#if choosing}<LessonMenu lab={lab?.id ?? 'room'} />{/if}
      <div class="picture" hidden={choosing}>
        {#if tab.teachesGroups}<GroupTiles />{:else if asDiagram}{#key lab}<div class="stack small">
              <LiveDiagram lab={lab?.id} focus={route.focus} />
            </div>{/key}{:else if harms.length > 0}
          <Mistakes findings={harms} />
          <p class="centred muted">The picture is back when the lab is reset.</p>
        {:else if lab?.picture}{#key lab}<lab.picture />{/key}{:else}<RoomGraph detailed />{/if}
      </div>
      {#if tab.isHost}<HeldMessages />{/if}
    </div>
    <div class="side">
      {#if doubt}
        <p class="callout warn small">{doubt}</p>
      {:else if invitation}
        <div class="join">
          <QrCode text={invitation} />
          <p>{new URL(invitation).host}</p>
          <p class="code">{room}</p>
        </div>
      {/if}
      <p class="count">{plural(tabs, invitation ? 'tab' : 'simulated node')}</p>
      <!-- The teacher's own tab is idle while the class is in groups, so its checks mean nothing. -->
      {#if !tab.teachesGroups}<LabChecks lab={lab?.id ?? 'room'} />{/if}
      {#if !tab.onWall}<div class="controls row small">
          <LabChoice />
          <label><input type="checkbox" bind:checked={asDiagram} /> Diagram</label>
          {#if tab.isHost}
            <button aria-expanded={choosing} onclick={() => (choosing = !choosing)}>Lessons</button>
            <Button run={() => tab.cohort.host.show(lab?.id ?? 'room')}>Bring everyone</Button>
            <PaceChoice />
          {/if}
          {#if onwindow}<button onclick={onwindow}>Open in its own window</button>{/if}
          <a class="button" href="#{lab?.id ?? 'room'}">Close</a>
        </div>{/if}
    </div>
  </main>
{/if}

<style>
  :global(.projecting) {
    font-size: max(16px, min(1.3vw, 2.35vh));
  }
  :global(.projecting body) {
    display: flex;
    flex-direction: column;
    min-height: 100vh;
    background: var(--surface);
  }
  :global(.projecting .top-bar) {
    display: none;
  }
  main {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 18rem;
    gap: 1.5rem;
    flex: 1;
    padding: 1rem 1.25rem;
    --picture-height: 70vh;
    --words-size: 1.4rem;
  }
  /* A lecture's words stand above the picture. */
  main.worded {
    --picture-height: 48vh;
  }
  main.teaching {
    display: flex;
    flex-direction: column;
    gap: 0.3rem;
    padding-bottom: 0;
    --lesson-size: calc(1.15rem * var(--fit, 1));
  }
  .late {
    position: sticky;
    bottom: 0;
    background: var(--surface);
    font-size: 1.25rem;
  }
  .stage,
  .side {
    display: flex;
    flex-direction: column;
    gap: 0.6rem;
    min-width: 0;
  }
  h1 {
    font-size: 2rem;
  }
  .picture {
    margin-block: auto;
  }
  /* Whatever a student may press or drag on their own page is only shown here. */
  .wall .picture {
    pointer-events: none;
  }
  .wall :global(.callout button) {
    display: none;
  }
  /* Nobody can scroll a wall, so the QR code gives way to a failed check's message. */
  .side {
    max-height: calc(100vh - 2rem);
  }
  .join {
    display: flex;
    flex-direction: column;
    min-height: 8rem;
    text-align: center;
    font-size: 1.25rem;
  }
  .join :global(svg) {
    width: 12.5rem;
    min-height: 0;
    margin: auto;
  }
  .code {
    font-size: 1.65rem;
    font-weight: 750;
    line-height: 1.15;
  }
  .count {
    color: var(--muted);
    font-size: 1.1rem;
    text-align: center;
  }
  .side :global(li) {
    flex-basis: 100%;
    font-size: 0.95rem;
  }
  .controls {
    margin-top: auto;
    font-size: 0.7rem;
  }
  .controls :global(:is(button, select, .button)) {
    min-height: 1.6rem;
    padding-block: 0.25rem;
  }
  @media (max-width: 700px) {
    main {
      grid-template-columns: minmax(0, 1fr);
    }
    .side {
      max-height: none;
    }
  }
</style>

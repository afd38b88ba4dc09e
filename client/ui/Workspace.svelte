<!-- The labs down the side, the chosen one in the middle, and the room beside it. -->
<script lang="ts" module>
  import { laterComponent } from './kit/later-component'

  const DiagramPage = laterComponent(() => import('./diagram/DiagramPage.svelte'))
  const LabAside = laterComponent(() => import('./LabAside.svelte'))
  const LabPage = laterComponent(() => import('./LabPage.svelte'))
  const LessonView = laterComponent(() => import('./lesson/LessonView.svelte'))
  const Practice = laterComponent(() => import('./practice/PracticeInRoom.svelte'))
  const Projector = laterComponent(() => import('./teach/Projector.svelte'))
  const Workshop = laterComponent(() => import('./workshop/WorkshopPage.svelte'))
</script>

<script lang="ts">
  import { untrack, type Snippet } from 'svelte'
  import { ShownLab } from '../../shared/runtime/commands/host'
  import { usePageTab } from './page-tab.svelte'
  import type { WithLabs } from '../labs-stage'
  import Navigation from './Navigation.svelte'
  import { useProjectorWindow } from './projector/projector-window.svelte'
  import RoomPage from './room/RoomPage.svelte'
  import { goTo, route } from './route.svelte'

  /** Until the `labs` have come, there is only the Room page. */
  const { banner, labs }: { banner?: Snippet; labs?: WithLabs } = $props()
  const tab = usePageTab()
  const step = $derived(labs && tab.classState(labs.ShownStep))
  const pages = $derived([
    { id: 'room', title: 'Room' },
    ...(labs && tab.isTeacher && tab.world.invitation ? [{ id: 'prepare', title: 'Prepare' }] : []),
    ...(labs && step ? [{ id: labs.LECTURE_PAGE, title: 'Lecture' }] : []),
    ...(labs
      ? [
          { id: 'diagram', title: 'Diagram' },
          { id: 'projector', title: 'Projector' },
          { id: labs.WORKSHOP, title: 'Workshop' },
          { id: 'practice', title: 'Practice' },
        ]
      : []),
  ])
  const entries = $derived(labs?.LABS ?? [])
  const projector = useProjectorWindow()
  const page = $derived([...pages, ...entries].find(({ id }) => id === route.page)?.id ?? 'room')
  const lab = $derived(entries.find(({ id }) => id === page))
  const subject = $derived(labs?.SUBJECTS.find(({ id }) => id === page))
  const taught = $derived(labs && tab.classState(labs.ShownBeat))
  const lesson = $derived(taught?.lab === page ? taught : null)
  let shown = $derived(tab.classState(ShownLab))
  // A tab that opens on a specific page ignores the host's earlier call to a lab.
  let answered = untrack(() => (route.page ? shown.call : 0))

  $effect(() => {
    if (subject || page === labs?.LECTURE_PAGE) route.lab = page
    scrollTo(0, 0)
  })
  $effect(() => {
    const projected = page === 'projector' || projector?.isOpen ? route.lab : undefined
    tab.member.room.statuses.watch(subject?.id ?? projected ?? null)
  })
  let visibility = $state(document.visibilityState)
  $effect(() => tab.member.room.statuses.setHidden(visibility === 'hidden' && !projector?.isOpen))
  // A hidden tab does not redraw, but its projector window must still follow a lesson.
  $effect(() => {
    if (!projector?.isOpen) return
    return tab.member.room.settings.changed.on(() => (shown = tab.member.classState(ShownLab)))
  })
  $effect(() => {
    if (shown.call === answered) return
    answered = shown.call
    route.lab = shown.lab
    if (untrack(() => page) !== 'projector') goTo(shown.lab)
  })

  function moveToWindow(): void {
    projector?.open()
    if (projector?.isOpen) goTo(route.lab ?? 'room')
  }
</script>

<svelte:document bind:visibilityState={visibility} />

{#if labs && page === 'projector'}
  <labs.OnStage><Projector onwindow={projector && moveToWindow} /></labs.OnStage>
{:else}
  <div class="workspace" class:full={!lab || lesson}>
    <Navigation {page} {pages} labs={entries} />
    <main class="stack">
      {@render banner?.()}
      {#if labs}<labs.Banners lab={subject?.id} />
        {#if tab.teachesGroups}<labs.TeacherBar onRoomPage={page === 'room'} />{/if}
        {#if tab.isHost}<labs.HeldMessages />{/if}
        {#if step && !step.ended && page !== labs.LECTURE_PAGE}<labs.LectureBar
            shown={step}
            {page}
          />{/if}
        <labs.Prompts elsewhere={lesson ? undefined : taught?.lab} />
      {:else}<p class="muted small" role="status">You are in the room. Fetching the labs…</p>{/if}
      {#if lesson}
        <LessonView shown={lesson} />
      {:else if lab}
        {#key lab}<LabPage {lab} />{/key}
      {:else if page === labs?.WORKSHOP}
        <Workshop />
      {:else if labs && page === labs.LECTURE_PAGE}
        <labs.LecturePage />
      {:else if labs && page === 'prepare'}
        <labs.Prepare />
      {:else if page === 'practice'}
        <Practice />
      {:else if page === 'diagram'}
        <DiagramPage />
      {:else}
        <RoomPage {labs} />
      {/if}
    </main>
    {#if lab && !lesson}<LabAside {lab} />{/if}
  </div>
{/if}
{#if labs}<labs.Clicker />{/if}
{#each entries as { id, overlay: Overlay } (id)}{#if Overlay}<Overlay />{/if}{/each}

<style>
  .workspace {
    display: grid;
    grid-template-columns: 10rem minmax(0, 1fr) 17.5rem;
    align-items: start;
    gap: 1rem;
    max-width: 112rem;
    margin: auto;
    padding: 1rem;
  }
  .full {
    grid-template-columns: 10rem minmax(0, 1fr);
  }
  @media (max-width: 76rem) {
    .workspace {
      grid-template-columns: 10rem minmax(0, 1fr);
    }
  }
  @media (max-width: 56rem) {
    .workspace {
      display: flex;
      flex-direction: column;
      align-items: stretch;
      gap: 0.5rem;
      padding: 0.75rem;
    }
    main {
      gap: 0.5rem;
    }
  }
</style>

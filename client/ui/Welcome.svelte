<script lang="ts">
  import { untrack } from 'svelte'
  import { LIMITS } from '../../shared/protocol/limits'
  import { seatsOf, type KnownSeat } from '../kept/seats'
  import type { Entry } from '../session'
  import KeptHere from './kept/KeptHere.svelte'
  import YourClasses from './kept/YourClasses.svelte'
  import { fromOklch } from './kit/colour'
  import FileButton from './kit/FileButton.svelte'
  import { layRing } from './kit/ring'
  import Logo from './Logo.svelte'
  import ThemeButton from './ThemeButton.svelte'

  interface Props {
    linkedRoom: string | null
    knownName: string
    progress?: string
    problem?: string
    outdated: boolean
    enter: (intent: Entry['intent'], room: string, name: string) => void
    onresume: (seat: KnownSeat) => void
    onrecording: (bytes: Uint8Array) => Promise<void>
  }
  const {
    linkedRoom,
    knownName,
    progress,
    problem,
    outdated,
    enter,
    onresume,
    onrecording,
  }: Props = $props()
  let name = $state(untrack(() => knownName))
  let room = $state(untrack(() => linkedRoom ?? ''))
  const busy = $derived(progress !== undefined)

  const isKnown = $derived(seatsOf(room, name).length > 0)

  const dots = ['0', '1', '2', '3', '4', '5', '6']
  const ring = layRing(dots, 110)

  function join(event: SubmitEvent): void {
    event.preventDefault()
    // A typed code may have a typing mistake, so it never opens a new room.
    enter(room === linkedRoom ? 'either' : 'join', room, name)
  }
</script>

<header class="row"><Logo /><ThemeButton /></header>
<main>
  <div class="pitch stack" class:after-form={linkedRoom !== null}>
    <svg viewBox="-135 -135 270 260" aria-hidden="true">
      {#each dots as a, index (a)}
        {#each dots.slice(0, index) as b (b)}<path d={ring.line(a, b)} />{/each}
        <circle
          cx={ring.at(a).x}
          cy={ring.at(a).y}
          r="17"
          fill={fromOklch(0.62, 0.15, 275 + index * 137.5)}
        />
      {/each}
    </svg>
    <h1>Your class is the distributed system.</h1>
    <p class="muted">
      Every tab is a real peer. Together you synchronize clocks, order messages, share a lock and
      elect a leader. Then you break it all, and see why.
    </p>
    <div class="row">
      <a class="button" href="?study">Study at home</a>
      <a class="button" href="?sandbox=1">Try it alone, in the sandbox</a>
      <a class="button" href="?practice">Practise exam problems</a>
      <FileButton label="Open a recording" mostBytes={LIMITS.recordingBytes} onfile={onrecording} />
    </div>
  </div>

  <div class="stack">
    <YourClasses {busy} {onresume} />
    <form class="stack" onsubmit={join} novalidate>
      <h2>Join your class</h2>
      <label class="field">
        Your name <input
          bind:value={name}
          autocomplete="given-name"
          autocorrect="off"
          disabled={busy}
        />
      </label>
      <label class="field">
        Room code
        <input
          bind:value={room}
          placeholder="like brave-otter-42"
          autocomplete="off"
          autocorrect="off"
          autocapitalize="none"
          spellcheck="false"
          disabled={busy}
        />
      </label>
      {#if isKnown}<p class="small muted">
          Keep this name to get your seat and your work back.
        </p>{/if}
      <button class="primary" disabled={busy}>Join the room</button>
      {#if problem}<p class="callout bad" role="alert">{problem}</p>{/if}
      {#if outdated}<button type="button" onclick={() => location.reload()}>Reload</button>{/if}
      {#if progress}<p class="callout accent" role="status">{progress}</p>{/if}
      <hr />
      <p class="muted small">
        Teaching? Enter your name, and you get a code and a QR code to show.
      </p>
      <button type="button" disabled={busy} onclick={() => enter('start', '', name)}>
        Start a room
      </button>
      <a class="button centred" href="?prepare">Prepare a lecture</a>
    </form>
    <KeptHere onclear={() => location.reload()} />
  </div>
</main>

<style>
  header {
    justify-content: space-between;
    padding: 0.75rem 1.25rem;
  }
  main {
    display: grid;
    grid-template-columns: minmax(0, 28rem) minmax(0, 23rem);
    align-items: center;
    justify-content: center;
    gap: 1.5rem 5rem;
    min-height: 80vh;
    padding: 1rem;
  }
  h1 {
    font-size: clamp(1.6rem, 4vw, 2.6rem);
    line-height: 1.1;
  }
  .pitch p {
    font-size: 1.05rem;
  }
  svg {
    width: 13rem;
  }
  path {
    stroke: var(--line-strong);
    opacity: 0.6;
  }
  form {
    padding: 1.5rem;
    border: 1px solid var(--line);
    border-radius: 16px;
    background: var(--surface);
    box-shadow: 0 10px 40px rgb(20 20 60 / 8%);
  }
  h2 {
    font-size: 1.2rem;
  }
  form :is(input, button, .button) {
    min-height: 2.6rem;
  }
  hr {
    width: 100%;
    margin: 0.25rem 0;
    border: 0;
    border-top: 1px solid var(--line);
  }
  @media (max-width: 50rem) {
    main {
      grid-template-columns: minmax(0, 26rem);
      align-content: start;
    }
    svg {
      display: none;
    }
    /* A student who has scanned the code should not have to scroll to join. */
    .after-form {
      order: 1;
    }
  }
</style>

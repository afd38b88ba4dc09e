<!-- Chooses between the first page and a room, and keeps the address in step. -->
<script lang="ts" module>
  import { labsStage, type WithLabs } from '../labs-stage'
  import { fetchPartsBehind, stage, troubleChanged, type Trouble } from '../later'
  import { laterComponent } from './kit/later-component'

  const joiningStage = stage('joining', () => import('../joining'))
  const SandboxPage = laterComponent(() => import('./sandbox/SandboxPage.svelte'))
  const RecordingPage = laterComponent(() => import('./diagram/RecordingPage.svelte'))
  const Study = laterComponent(() => import('./study/Study.svelte'))
  const Prepare = laterComponent(() => import('./prepare/PrepareAlone.svelte'))
  const Rehearsal = laterComponent(() => import('./prepare/Rehearsal.svelte'))
  const PracticeAlone = laterComponent(() => import('./practice/PracticeAlone.svelte'))
</script>

<script lang="ts">
  import { causeOf, demand, match } from '../../shared/protocol/decode'
  import type { Refusal } from '../../shared/protocol/signaling'
  import { Name, RoomCode } from '../../shared/protocol/text'
  import type { Recording } from '../../shared/runtime/trace/recording'
  import type { KnownSeat } from '../kept/seats'
  import { takeLectureKey } from '../lecture-key'
  import { randomRoomCode } from '../room-code'
  import type { Entry, Session } from '../session'
  import { CARRIED } from '../site/carried'
  import { freshStart, prefer, preferences, storedSeat } from '../storage'
  import { hasTeacherLink, takeTeacherLink } from '../teacher-link'
  import Notice from './Notice.svelte'
  import { PROJECTOR_QUERY } from './projector/page'
  import Waiting from './projector/Waiting.svelte'
  import Welcome from './Welcome.svelte'

  const query = new URLSearchParams(location.search)
  /** A static site has no server, and so no room to offer. */
  const isSite = CARRIED !== undefined
  const linkedRoom = isSite || query.has('sandbox') ? null : query.get('room')
  const linkedCode = match(RoomCode, linkedRoom) ?? ''
  const linkedName =
    query.get('name') ?? (storedSeat(linkedCode).read() ?? freshStart(linkedCode).read())?.name
  const linkedTicket = isSite ? undefined : takeTeacherLink()
  takeLectureKey()
  const shownAsProjector = !isSite && location.search === PROJECTOR_QUERY
  let shownSearch = location.search

  let session = $state.raw<Session>()
  let labs = $state.raw<WithLabs>()
  let trouble = $state<Trouble>()
  let recording = $state.raw<Recording>()
  let progress = $state<string>()
  let problem = $state<string>()
  let outdated = $state(false)
  let moving = $state<'group' | 'seat'>()
  /** What to do in the room that Prepare has asked for. */
  let beginTeaching: ((cohort: Session['cohort']) => void) | undefined
  /** The link has all that joining needs, so the first page is drawn only if that fails. */
  const joinsAtOnce =
    linkedTicket !== undefined || (linkedRoom !== null && linkedName !== undefined)

  function enter(
    intent: Entry['intent'],
    roomText: string,
    nameText: string,
    more?: Pick<Entry, 'teacherLink' | 'seat'>,
  ): void {
    problem = undefined
    try {
      const name = demand(Name, nameText)
      const room = intent === 'start' ? randomRoomCode() : demand(RoomCode, roomText)
      progress = `Joining ${room}…`
      void joiningStage.load().then(({ enterRoom }) =>
        enterRoom(
          { room, name, intent, ...more },
          {
            onJoined: (joined) => onJoined(joined, name),
            onLabs,
            onRefused: (refusal) => onRefused(refusal, name),
            onMoving: (to) => {
              session = labs = undefined
              moving = to
              progress = undefined
            },
            onWaiting: (reason) => (progress = reason),
          },
        ),
      )
    } catch (error) {
      problem = causeOf(error)
    }
  }

  function onJoined(joined: Session, name: string): void {
    session = joined
    if (moving) return
    if (!query.has('name')) prefer({ name })
    if (linkedCode === joined.room && (query.get('name') ?? name).trim() === name) return
    history.pushState(null, '', `?${new URLSearchParams({ room: joined.room })}`)
    shownSearch = location.search
  }

  function onLabs(loaded: WithLabs): void {
    labs = loaded
    if (session) beginTeaching?.(session.cohort)
    beginTeaching = undefined
  }

  function startTeaching(begin: typeof beginTeaching): void {
    beginTeaching = begin
    enter('start', '', preferences().name ?? 'Teacher')
  }

  function onRefused({ code, message }: Refusal, name: string): void {
    if (code === 'taken') return enter('start', '', name)
    moving = undefined
    progress = undefined
    problem = message
    outdated = code === 'protocol'
  }

  /** One stage at a time has the link, while the student types. */
  async function loadStages(): Promise<void> {
    await joiningStage.fetch()
    void labsStage.fetch()
    await joiningStage.load()
    const loaded = await labsStage.load()
    if (!query.has('sandbox')) return
    labs = loaded
    await fetchPartsBehind()
  }

  troubleChanged.on((now) => (trouble = now))
  if (!shownAsProjector && !import.meta.env.SSR) void loadStages()
  if (linkedTicket !== undefined)
    enter('either', linkedRoom ?? '', linkedName ?? 'Teacher', { teacherLink: linkedTicket })
  else if (linkedRoom !== null && linkedName !== undefined) enter('either', linkedRoom, linkedName)
</script>

<!-- A private link that is pasted over this room's address changes only the fragment. -->
<svelte:window
  onpopstate={() => location.search !== shownSearch && location.reload()}
  onhashchange={() => hasTeacherLink() && location.reload()}
/>

{#if session && joiningStage.loaded}
  {#key session}<joiningStage.loaded.LiveRoom {session} {labs} />{/key}
{:else if moving}
  <main class="stack centred" role="status">
    {#if moving === 'group'}
      <h1>Changing groups…</h1>
      <p class="muted">{progress ?? 'The teacher is rearranging the class.'}</p>
    {:else}<p class="muted">{progress ?? 'Taking your seat…'}</p>{/if}
  </main>
{:else if joinsAtOnce && progress}
  <main class="stack centred"><p class="muted" role="status">{progress}</p></main>
{:else if shownAsProjector}
  <Waiting />
{:else if query.has('sandbox')}
  {#if labs}<SandboxPage {query} />{/if}
{:else if query.has('practice')}
  <PracticeAlone />
{:else if isSite || query.has('study')}
  <Study />
{:else if query.has('prepare')}
  <Prepare {progress} {problem} onstart={startTeaching} />
{:else if query.has('rehearse')}
  <Rehearsal {query} />
{:else if recording}
  <RecordingPage {recording} onclose={() => (recording = undefined)} />
{:else}
  <Welcome
    {linkedRoom}
    knownName={linkedName ?? preferences().name ?? ''}
    {progress}
    {problem}
    {outdated}
    {enter}
    onresume={(seat: KnownSeat) => enter('resume', seat.room, seat.name, { seat })}
    onrecording={async (bytes) => {
      recording = (await labsStage.load()).readRecording(bytes)
    }}
  />
{/if}
<Notice {trouble} />

<style>
  main {
    padding: 4rem 1rem;
  }
</style>

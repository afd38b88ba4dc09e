<!-- The keys that presentation clickers send. They work in the host's tab and its projector window. -->
<script lang="ts">
  import { lastTally } from '../../../shared/teaching/votes/poll'
  import { usePageTab } from '../page-tab.svelte'
  import { click, isTeaching, type Click } from './clicks'

  const tab = usePageTab()
  /** By key, in lower case. */
  const KEYS: Record<string, Click | 'nothing'> = {
    pagedown: 'next',
    arrowright: 'next',
    ' ': 'next',
    pageup: 'back',
    arrowleft: 'back',
    // A clicker's "blank the screen" button sends one of these two.
    b: 'discuss',
    '.': 'discuss',
    // Its "start the show" button would reload the page, and so call the lesson off.
    f5: 'nothing',
  }
  const FIELDS = 'input:not([type=checkbox], [type=radio]), textarea, select, [contenteditable]'

  /** A control that was clicked keeps the focus, but only one that was tabbed to wants keys. */
  let usesPointer = false
  /** The teacher has clicked on something else since, and may now want Page Up for scrolling. */
  let movedOn = true

  /** Whether the focused control has a use of its own for the key. */
  function isTaken(element: Element, key: string): boolean {
    if (element.matches(FIELDS)) return !/^Page|F5/.test(key)
    if (usesPointer) return false
    if (key.startsWith('Arrow')) return element.matches('[type=radio]')
    return key === ' ' && element.matches('button, input, summary')
  }

  function isWanted(button: Click | 'nothing'): boolean {
    if (isTeaching(tab)) return true
    const hasTally = tab.member.room.host.isHost && lastTally(tab.member) !== undefined
    return button === 'back' && hasTally && (tab.onWall || !movedOn)
  }

  function onkeydown(event: KeyboardEvent): void {
    // A browser that fills in a form sends this event with no key.
    const { key = '' } = event
    if (key === 'Tab') usesPointer = false
    const button = KEYS[key.toLowerCase()]
    // The workshop's editor is in a shadow root, which hides it from `event.target`.
    const element = event.composedPath()[0] as HTMLElement
    const plain = !(event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey)
    if (!button || !plain || !isWanted(button) || isTaken(element, key)) return
    event.preventDefault()
    // Some browsers would still press the control when Space comes up.
    if (key === ' ') element.blur()
    movedOn = false
    if (!event.repeat && button !== 'nothing') void tab.attempt(() => click(tab, button))
  }

  function onpointerdown(): void {
    usesPointer = true
    movedOn = !isTeaching(tab)
  }

  $effect(() => {
    const { screen } = tab
    screen.addEventListener('keydown', onkeydown)
    screen.addEventListener('pointerdown', onpointerdown)
    return () => {
      if (screen.closed) return
      screen.removeEventListener('keydown', onkeydown)
      screen.removeEventListener('pointerdown', onpointerdown)
    }
  })
</script>

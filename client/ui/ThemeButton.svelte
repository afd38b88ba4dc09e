<script lang="ts">
  import { MediaQuery } from 'svelte/reactivity'
  import { prefer, preferences } from '../storage'

  const systemDark = new MediaQuery('prefers-color-scheme: dark')
  let chosen = $state(preferences().theme)
  const theme = $derived(chosen ?? (systemDark.current ? 'dark' : 'light'))
  const other = $derived(theme === 'dark' ? 'light' : 'dark')

  $effect.pre(() => {
    document.documentElement.dataset.theme = theme
  })

  function flip(): void {
    chosen = other
    prefer({ theme: chosen })
  }
</script>

<button
  class="quiet"
  aria-label="Switch to the {other} theme"
  title="Switch to the {other} theme"
  onclick={flip}
>
  <svg viewBox="0 0 20 20" aria-hidden="true">
    <circle cx="10" cy="10" r="8" fill="none" stroke="currentColor" stroke-width="1.75" />
    <path d="M10 2a8 8 0 0 1 0 16z" fill="currentColor" />
  </svg>
</button>

<style>
  button {
    padding-inline: 0.5rem;
  }
  svg {
    display: block;
    width: 1.15rem;
  }
</style>

<script lang="ts">
  import type { Snippet } from 'svelte'
  import Logo from './Logo.svelte'
  import ThemeButton from './ThemeButton.svelte'

  const { children, end }: { children: Snippet; end: Snippet } = $props()
</script>

<header class="row top-bar">
  <Logo />
  {@render children()}
  <div class="row">
    {@render end()}
    <ThemeButton />
  </div>
</header>

<style>
  header {
    gap: 0 0.75rem;
    min-height: 3.25rem;
    padding: 0.4rem 0.75rem 0.4rem 1.1rem;
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }
  div {
    margin-left: auto;
  }
  /* On a phone, the mark stands for the name, so that the rest fits beside it. */
  @media (max-width: 30rem) {
    header :global(.word) {
      display: none;
    }
    div {
      column-gap: 0.25rem;
    }
  }
</style>

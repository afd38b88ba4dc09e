<script lang="ts" generics="Props extends Record<string, unknown>">
  import type { Component } from 'svelte'
  import { NOT_FETCHED } from '../../later'

  const { get, props }: { get: () => Promise<Component<Props> | null>; props: Props } = $props()
</script>

{#await get() then Part}
  {#if Part}<Part {...props} />{:else}<p class="callout bad" role="alert">{NOT_FETCHED}</p>{/if}
{/await}

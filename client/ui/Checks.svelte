<script lang="ts">
  import type { CheckStatus } from '../../shared/runtime/commands/room'
  import { plural } from './kit'

  const LOOK = {
    idle: { mark: '○', tone: '' },
    pass: { mark: '✓', tone: 'good' },
    fail: { mark: '✕', tone: 'bad' },
  }
  /** A tick would promise more than the check knows. */
  const UNDECIDED = { mark: '?', tone: 'warn' }

  const { checks, onshow }: { checks: CheckStatus[]; onshow?: (check: CheckStatus) => void } =
    $props()
</script>

<ul class="plain row" aria-label="Checks">
  {#each checks as check (check.id)}
    {@const { id, title, status, judged, message, gaveUp } = check}
    {@const { mark, tone } = gaveUp && status !== 'fail' ? UNDECIDED : LOOK[status]}
    <li class="callout small {tone}" data-check={id} data-status={status}>
      <span aria-hidden="true">{mark}</span>
      {#if status === 'fail'}
        <strong role="status">{message ?? `This breaks a rule: ${title}.`}</strong>
        <p class="row">
          {#if message}<span>The rule that this breaks: {title}.</span>{/if}
          {#if onshow}<button class="small" onclick={() => onshow(check)}>
              Show the events
            </button>{/if}
        </p>
      {:else}
        <strong>{title}</strong>
        {#if status === 'pass'}· true in {plural(judged, 'case')}{:else if !gaveUp}<span
            class="muted"
          >
            · nothing to check yet
          </span>{/if}
        {#if gaveUp}· {gaveUp}{/if}
      {/if}
    </li>
  {/each}
</ul>

<style>
  ul {
    gap: 0.35rem;
  }
  li {
    min-width: 0;
    padding: 0.3rem 0.65rem;
  }
  li.bad {
    flex-basis: 100%;
    border: 1px solid;
  }
</style>

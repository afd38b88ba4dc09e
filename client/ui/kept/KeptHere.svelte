<!-- What this browser keeps and for how long, with the way to clear it. -->
<script lang="ts">
  import { forgetEverything, KEPT_DAYS } from '../../kept/forget'

  const { leave, onclear }: { leave?: () => void; onclear: () => void } = $props()

  async function clear(): Promise<void> {
    if (
      !confirm('Delete all classes, work, drafts and lectures that Cohort keeps in this browser?')
    )
      return
    leave?.()
    await forgetEverything()
    onclear()
  }
</script>

<details class="more wide small">
  <summary>What this browser keeps</summary>
  <div class="stack">
    <p>
      For each name and class, it keeps your seat, your votes and test results, and the class’s
      settings and work. Come back under the same name, and they are yours again. The host’s browser
      keeps everyone’s latest votes too.
    </p>
    <p>
      A class is deleted {KEPT_DAYS} days after you last had it open. Your name, your workshop drafts,
      the problems and lectures that you write, your latest answers in practice and what you have done
      in Study stay until you clear them. The server keeps nothing.
    </p>
    <p>On a shared computer, clear it before you go. Any other tab then leaves its class.</p>
    <p><button onclick={clear}>{leave ? 'Leave and clear' : 'Clear'} this browser</button></p>
  </div>
</details>

<style>
  div {
    margin-top: 0.5rem;
  }
</style>

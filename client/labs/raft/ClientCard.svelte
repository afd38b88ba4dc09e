<script lang="ts">
  import { Button, Card, Field, Form, useTab } from '../../ui/kit'

  const tab = useTab()
  const { raft } = tab.cohort
  let key = $state('x')
  let value = $state('1')
  let outcome = $state<{ text: string; isOpen?: true }>()
  let asked = 0

  /** Only the latest command is shown, however the answers overtake each other. */
  async function show(what: string, answer: Promise<string>): Promise<void> {
    const number = ++asked
    outcome = { text: `${what}…`, isOpen: true }
    let text = `${what}: failed`
    try {
      text = `${what}: ${await answer}`
    } finally {
      if (number === asked) outcome = { text }
    }
  }

  const put = (): Promise<void> =>
    show(
      `put ${key}`,
      raft.put(key, value).then(() => 'done'),
    )
  const get = (): Promise<void> =>
    show(
      `get ${key}`,
      raft
        .get(key)
        .then((found) => (found === null ? 'no value' : `“${tab.hidden.message(found)}”`)),
    )
</script>

<Card title="Be a client" wide>
  {#snippet actions()}
    <output
      aria-label="Answer"
      class="ellipsis"
      class:badge={outcome}
      class:accent={!outcome?.isOpen}
    >
      {outcome?.text}
    </output>
  {/snippet}
  <Form run={put} layout="row end client">
    <Field label="Key" bind:value={key} />
    <Field label="Value" bind:value />
    <button class="primary">Put</button>
    <Button run={get}>Get</Button>
    {#if outcome?.isOpen && !tab.live(raft.settings).timersRun}
      <Button run={raft.retry}>Ask again</Button>
    {/if}
  </Form>
</Card>

<style>
  output {
    max-width: 60%;
  }
  :global(form.client > .field) {
    flex: 1 1 4rem;
  }
</style>

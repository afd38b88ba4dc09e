<!-- The lectures on offer, each with the one press that gives it. -->
<script lang="ts">
  import { untrack } from 'svelte'
  import { causeOf } from '../../../shared/protocol/decode'
  import { deleteLecture } from '../../kept/lectures'
  import { lectureKeyFragment } from '../../lecture-key'
  import { dayAndTime } from '../kit/format'
  import { attempt } from '../kit/notices.svelte'
  import { editorFragment, rehearsalOf } from './address'
  import { commandOffers, keep, ownOffers, readyOffers, type Offer, type Written } from './offers'

  interface Props {
    ongive: (written: Written) => Promise<unknown>
    /** Only the lecture of `--lecture`, and only the button that gives it. */
    brief?: boolean
  }
  const { ongive, brief = false }: Props = $props()
  let own = $state.raw(ownOffers())
  let named = $state.raw<Offer[]>([])
  let ready = $state.raw<Offer[]>([])
  let trouble = $state<string>()
  const complain = (error: unknown): void => void (trouble = causeOf(error))
  commandOffers().then((offers) => (named = offers), complain)
  if (!untrack(() => brief)) readyOffers().then((offers) => (ready = offers), complain)

  async function edit({ id, changedAt, open }: Offer): Promise<void> {
    location.hash = editorFragment(changedAt ? id : await keep(await open()))
  }

  function remove({ id, title }: Offer): void {
    if (confirm(`Delete “${title}” from this browser?`)) deleteLecture(id)
    own = ownOffers()
  }
</script>

<svelte:window
  onstorage={({ key }) => key?.includes('lectures') !== false && (own = ownOffers())}
/>

{#snippet line(offer: Offer, origin: string, fragment = '')}
  {@const title = offer.title || 'Untitled'}
  <li class="row ruled" aria-label={title}>
    <span class="grow break">
      <strong dir="auto">{title}</strong><br /><span class="small muted">{origin}</span>
    </span>
    <span class="row">
      {#if !brief}
        {#if offer.changedAt}
          <button class="small quiet danger" onclick={() => remove(offer)}>Delete</button>
        {/if}
        <button class="small" onclick={() => attempt(() => edit(offer))}>
          {offer.changedAt ? 'Edit' : 'Edit a copy'}
        </button>
        <a class="button small" href={rehearsalOf(offer.id) + fragment} target="_blank">Rehearse</a>
      {/if}
      <button class="small" onclick={() => attempt(async () => ongive(await offer.open()))}>
        Give
      </button>
    </span>
  </li>
{/snippet}

<ul class="plain">
  {#each named as offer (offer.id)}{@render line(
      offer,
      'From --lecture',
      lectureKeyFragment(),
    )}{/each}
  {#each brief ? [] : own as offer (offer.id)}
    {@render line(offer, `Yours, changed ${dayAndTime(offer.changedAt ?? 0)}`)}
  {/each}
  {#each ready as offer (offer.id)}{@render line(offer, 'Comes with Cohort')}{/each}
</ul>
{#if trouble}<p class="callout warn" role="status">{trouble}</p>{/if}

<style>
  li {
    padding-block: 0.4rem;
  }
  .grow {
    flex-basis: 12rem;
  }
</style>

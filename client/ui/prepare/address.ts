export const PREPARE = 'prepare'

export const editorFragment = (id: string): string => `${PREPARE}&lecture=${id}`

export const lectureInAddress = (): string | null =>
  new URLSearchParams(location.hash.slice(1)).get('lecture')

/** A page of its own, since the simulated class has pages too. */
export const rehearsalOf = (id: string, step = 1): string =>
  `?${new URLSearchParams({ rehearse: id, step: String(step) })}`

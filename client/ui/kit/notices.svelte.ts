const SHOWN_MS = 10_000

export const notice = $state<{ message?: string }>({})
let timer: ReturnType<typeof setTimeout> | undefined

/** Shows an error at the foot of the page, in place of the last one. */
export function notify(message: string | undefined): void {
  notice.message = message
  clearTimeout(timer)
  timer = setTimeout(() => (notice.message = undefined), SHOWN_MS)
}

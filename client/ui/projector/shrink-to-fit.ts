const STEP = 0.04
const SMALLEST = 0.6
/** A narrow page is read by scrolling. */
const WALL_PX = 900

/** Nobody can scroll a wall. This lowers `--fit` from 1 until the element is no taller than its window. */
export function shrinkToFit(element: HTMLElement): { destroy(): void } {
  const screen = element.ownerDocument.defaultView ?? window
  function fit(): void {
    for (let scale = 1; scale >= SMALLEST; scale -= STEP) {
      element.style.setProperty('--fit', String(scale))
      if (screen.innerWidth < WALL_PX || element.offsetHeight <= screen.innerHeight) return
    }
  }
  const changes = new MutationObserver(fit)
  changes.observe(element, { subtree: true, childList: true, characterData: true })
  screen.addEventListener('resize', fit)
  // A picture has no height until it has loaded.
  element.addEventListener('load', fit, true)
  fit()
  return {
    destroy() {
      changes.disconnect()
      if (!screen.closed) screen.removeEventListener('resize', fit)
    },
  }
}

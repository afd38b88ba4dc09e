// Every tab of an automated browser claims to be visible and focused, so only input tells.

let usedAt = -Infinity
for (const type of ['pointermove', 'pointerdown', 'keydown', 'input', 'hashchange']) {
  addEventListener(type, () => (usedAt = performance.now()), { capture: true, passive: true })
}

/** How long ago someone last touched this tab. */
export function unusedMs(): number {
  return performance.now() - usedAt
}

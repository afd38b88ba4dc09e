/** On iOS every browser is Safari inside, and has another name there, such as CriOS or FxiOS. */
export function mayBeSafari(): boolean {
  return !/(Chrome|Firefox)\//.test(navigator.userAgent)
}

/** Tabs and servers that differ in this number cannot talk; the tab is told to reload. */
export const PROTOCOL_VERSION = 1

/** The bounds that more than one layer relies on. docs/limits.md lists them all. */
export const LIMITS = {
  tabsPerRoom: 64,
  nameChars: 32,
  roomCodeChars: 40,
  chatChars: 2_000,
  /** One frame on a data channel or through the relay. Links split anything longer. */
  frameChars: 20_000,
  /** One whole message, before splitting. */
  messageChars: 16_000_000,
  injectedDelayMs: 60_000,
} as const

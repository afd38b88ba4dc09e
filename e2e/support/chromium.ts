import type { LaunchOptions } from '@playwright/test'
import { lanAddresses } from '../../signaling-server/addresses'

/** Resolves to loopback in the tests' browser, yet is no secure context, like a LAN address. */
export const INSECURE_HOST = 'classroom.test'
export const LAN_HOST = lanAddresses()[0]?.address ?? INSECURE_HOST

export function chromiumOptions(): LaunchOptions {
  return {
    executablePath: process.env.COHORT_CHROMIUM,
    args: [
      ...['--disable-gpu', '--disable-quic', '--no-proxy-server'],
      `--host-resolver-rules=MAP ${INSECURE_HOST} 127.0.0.1`,
    ],
  }
}

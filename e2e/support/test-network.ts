import { execFileSync, spawn, spawnSync, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { chromium, type Browser } from '@playwright/test'
import { upWithoutIpv6 } from '../../scripts/lib/browsers.js'
import { headlessShellOptions } from './chromium'
import { startCommand, type RunningCommand } from './command'

export function whyNoNamespaces(): string | undefined {
  if (process.platform !== 'linux') return 'Network namespaces exist only on Linux.'
  const probe = spawnSync('unshare', ['--net', 'sh', '-c', 'ip link && nft list ruleset'])
  if (probe.status !== 0) return 'Network namespaces need root, iproute2 and nftables.'
  return undefined
}

/** A machine of its own, as far as the network goes. */
export class Host {
  address = '127.0.0.1'
  readonly enter: string[]

  constructor(readonly pid: number) {
    this.enter = ['nsenter', `--net=/proc/${pid}/ns/net`]
  }

  sh(...lines: string[]): void {
    execFileSync('nsenter', [...this.enter.slice(1), 'sh', '-ec', lines.join('\n')])
  }

  /** Drops arriving packets that match an nftables expression. */
  drop(match: string): void {
    this.sh(
      'nft add table inet faults',
      "nft 'add chain inet faults arriving { type filter hook input priority 0; }'",
      `nft 'add rule inet faults arriving ${match} drop'`,
    )
  }

  mend(): void {
    this.sh('nft flush ruleset')
  }
}

/** Hosts on a switch, each in a network namespace with no way out. */
export class TestNetwork {
  private readonly holders: ChildProcess[] = []
  private readonly cleanups: (() => Promise<unknown>)[] = []
  private readonly folder = mkdtempSync(join(tmpdir(), 'cohort-network-'))
  private hub?: Host
  private plugged = 0

  /** A host with nothing but loopback. */
  async unplugged(): Promise<Host> {
    // The namespace lasts while `cat` does, and `cat` ends with this process.
    const holder = spawn('unshare', ['--net', 'sh', '-c', 'ip link set lo up && echo && exec cat'])
    this.holders.push(holder)
    await once(holder.stdout, 'data')
    return new Host(holder.pid ?? 0)
  }

  async host({ gateway = true } = {}): Promise<Host> {
    if (!this.hub) {
      this.hub = await this.unplugged()
      this.hub.sh('ip link add hub type bridge mcast_snooping 0', 'ip link set hub up')
    }
    const host = await this.unplugged()
    const port = `port${++this.plugged}`
    host.address = `10.78.0.${this.plugged}`
    this.hub.sh(
      `ip link add ${port} type veth peer name eth0 netns ${host.pid}`,
      `ip link set ${port} master hub up`,
    )
    host.sh(`ip address add ${host.address}/24 dev eth0`, upWithoutIpv6('eth0'))
    if (gateway) host.sh('ip route add default dev eth0')
    return host
  }

  async serverOn(host: Host): Promise<RunningCommand> {
    const server = await startCommand(['--port', '3000'], host.enter)
    this.cleanups.push(server.stop)
    return server
  }

  async browserOn(host: Host): Promise<Browser> {
    const options = headlessShellOptions()
    const executablePath = join(this.folder, `chromium-${host.pid}`)
    const real = options.executablePath ?? chromium.executablePath()
    const script = `#!/bin/sh\nexec ${host.enter.join(' ')} '${real}' "$@"\n`
    writeFileSync(executablePath, script, { mode: 0o755 })
    const browser = await chromium.launch({ ...options, executablePath })
    this.cleanups.push(() => browser.close())
    return browser
  }

  async close(): Promise<void> {
    await Promise.all(this.cleanups.map((cleanup) => cleanup()))
    for (const holder of this.holders) holder.kill()
    rmSync(this.folder, { recursive: true })
  }
}

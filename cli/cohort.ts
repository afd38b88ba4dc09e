#!/usr/bin/env node
// The `cohort` command. Each subcommand has a file of its own, which is loaded only when it is run.

import { argv } from 'node:process'

interface Subcommand {
  summary: string
  /** Resolves to the exit status, unless it goes on running. */
  run(args: string[]): Promise<number> | Promise<void>
}

const SUBCOMMANDS = {
  serve: {
    summary: 'serves the page to a class; this is what `cohort` alone does',
    run: async (args) => (await import('./serve')).serve(args),
  },
  check: {
    summary: "tests students' workshop files",
    run: async (args) => (await import('./check/check')).check(args),
  },
  solve: {
    summary: 'works an exam question step by step',
    run: async (args) => (await import('./solve')).solveCommand(args),
  },
  problem: {
    summary: 'prints a new exam question',
    run: async (args) => (await import('./problem')).problemCommand(args),
  },
  lecture: {
    summary: "lists a lecture's steps, or its mistakes",
    run: async (args) => (await import('./lecture')).lectureCommand(args),
  },
  site: {
    summary: 'writes a static site to study from, also as one file',
    run: async (args) => (await import('./site')).siteCommand(args),
  },
} satisfies Record<string, Subcommand>

const OVERVIEW = `Cohort: a class of browser tabs that run distributed algorithms together.

  cohort [SUBCOMMAND] [options]          once installed
  npm start -- [SUBCOMMAND] [options]    in a checkout

Subcommands, each with a --help of its own:

${Object.entries(SUBCOMMANDS)
  .map(([name, { summary }]) => `  ${name.padEnd(10)}${summary}`)
  .join('\n')}
`

const args = argv.slice(2)
const [, named] = Object.entries<Subcommand>(SUBCOMMANDS).find(([name]) => name === args[0]) ?? []
if (!named && args.some((arg) => arg === '--help' || arg === '-h')) console.log(OVERVIEW)
const status = await (named ? named.run(args.slice(1)) : SUBCOMMANDS.serve.run(args))
process.exitCode = status ?? undefined

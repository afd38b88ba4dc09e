// `cohort problem`: a new problem, as the text that `cohort solve` and the page read.

import { randomInt } from 'node:crypto'
import { KINDS } from '../shared/labs/problems'
import { LEVELS } from '../shared/teaching/problems/kind'
import { kindIn, makeProblem, solve } from '../shared/teaching/problems/solve'
import { runSubcommand } from './subcommand'

const LARGEST_SEED = 2 ** 32 - 1

const HELP = `Prints a new problem. The same seed and level always give the same one.

  cohort problem KIND

  --seed N     a whole number; by default, one at random
  --level N    1, 2 or 3, from easy to hard; by default, 2
  -h, --help   show this text

Kinds:

${KINDS.map(({ id, title }) => `  ${id.padEnd(17)}${title}`).join('\n')}`

export function problemCommand(args: string[]): Promise<number> {
  const options = {
    seed: { type: 'string', default: String(randomInt(1_000_000)) },
    level: { type: 'string', default: '2' },
  } as const
  return runSubcommand(
    { name: 'problem', help: HELP, options },
    args,
    ({ values, positionals }) => {
      const [id, other] = positionals
      if (id === undefined || other !== undefined)
        throw new Error(`Name one kind: ${KINDS.map((kind) => kind.id).join(', ')}.`)
      const kind = kindIn(KINDS, id)
      const seed = Number(values.seed)
      if (!/^\d+$/.test(values.seed) || seed > LARGEST_SEED)
        throw new Error(
          `--seed takes a whole number from 0 to ${LARGEST_SEED}, not "${values.seed}".`,
        )
      const level = LEVELS.find((one) => String(one) === values.level)
      if (!level) throw new Error(`--level takes 1, 2 or 3, not "${values.level}".`)
      const command = `cohort problem ${kind.id} --seed ${seed} --level ${level}`
      const problem = makeProblem(kind, seed, level)
      // The page shows these beside a problem. Without them, it may have several right answers.
      const { conventions } = solve(KINDS, problem)
      console.log(problem + [...conventions, command].map((line) => `# ${line}`).join('\n'))
      return 0
    },
  )
}

// One operation among five nodes, with its messages counted.

import * as v from 'valibot'
import type { Exercise } from '../exercises/exercise'
import { STORM, type StartMachine } from '../machine'
import { Cluster, type Cast } from './cluster'
import type { TestResult } from './result'
import { finishFairly, stepsOfPlan } from './schedules'
import { storyOf } from './story'
import { pathTo, type Ending } from './world'

const NODES = 5
const EXAMPLE_STEPS = 60

type Operation = Ending & { cluster: Cluster }

export function oneOperation(exercise: Exercise, code: StartMachine, cast?: Cast): Operation {
  const cluster = new Cluster(exercise, code, NODES, 0, cast)
  const steps = stepsOfPlan(cluster, exercise.cost.plan)
  const called = steps.reduce((at, step) => cluster.apply(at, step), cluster.start)
  return { cluster, ...finishFairly(cluster, called) }
}

/** Whether one operation makes more and more messages. A token that never rests does not. */
export const storms = (exercise: Exercise, code: StartMachine): boolean =>
  oneOperation(exercise, code).world.fault?.message === STORM

export function costOf(own: Operation, code: StartMachine): NonNullable<TestResult['cost']> {
  const { exercise, members } = own.cluster
  const textbook = oneOperation(exercise, code, { textbookAt: [...members.keys()] })
  const world = own.done ?? own.world
  const flights = new Set(pathTo(world).flatMap(({ flying }) => flying))
  return {
    operation: exercise.cost.operation,
    formula: exercise.cost.formula,
    goesOn: own.how !== 'quiet',
    nodes: NODES,
    messages: world.sent,
    textbook: (textbook.done ?? textbook.world).sent,
    stated: [...flights].every(({ json }) => v.is(exercise.messages, JSON.parse(json))),
    story: storyOf(world, EXAMPLE_STEPS),
  }
}

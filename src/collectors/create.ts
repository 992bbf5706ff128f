import type { Expr } from '../../planner/expr/expr.js';
import type { Args } from '../../planner/expr/param.js';
import type { CollectorName, CollectorSpec, SpecOf } from '../../planner/plan/collector-spec.js';
import { type Evaluator, evaluator } from '../expressions/evaluate.js';
import type { Accumulator, Finishing } from './accumulator.js';

/**
 * What a collector needs to be made. It is passed in, so that importing one collector does not import the evaluator.
 */
export interface Making {
  readonly args: Args;
  readonly finishing: Finishing;
  readonly read: (expr: Expr) => Evaluator;
  /** Makes a collector that is inside this one. */
  readonly inner: (spec: CollectorSpec) => Accumulator;
}

export type AccumulatorMaker<Name extends CollectorName> = (spec: SpecOf<Name>, making: Making) => Accumulator;

/** The makers that the catalog has provided. */
export const accumulatorMakers: Partial<Record<CollectorName, unknown>> = {};

/** Makes a collector ready for one run. */
export function createAccumulator(spec: CollectorSpec, args: Args, finishing: Finishing = 'once'): Accumulator {
  const making: Making = {
    args,
    finishing,
    read: (expr) => evaluator(expr, args),
    inner: (part) => (accumulatorMakers[part.name] as AccumulatorMaker<CollectorName>)(part, making),
  };
  return making.inner(spec);
}

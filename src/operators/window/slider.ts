import type { Args } from '../../../planner/expr/param.js';
import type { CollectorName, CollectorSpec, SpecOf } from '../../../planner/plan/collector-spec.js';
import type { Framed } from './framed.js';

/** Computes a collector over frames, with a result of its own for each. */
export type Over = (spec: CollectorSpec, framed: Framed) => ArrayLike<unknown>;

/** A collector's own way over frames that overlap. `over` is for a collector inside it. */
export type Slider<Name extends CollectorName> = (
  spec: SpecOf<Name>,
  framed: Framed,
  args: Args,
  over: Over,
) => ArrayLike<unknown>;

/** The catalog adds a slider when its collector is first used. These are too large to bundle with every window. */
export const sliders: Partial<Record<CollectorName, unknown>> = {};

/**
 * A plan holds no values, so that one plan serves every query of its shape. Where a closure, a size or a source
 * belongs, it holds a position in the run's arguments.
 */
export interface Param {
  readonly param: number;
}

/** The values of one run, in the order that the plan's params name them. */
export type Args = readonly unknown[];

/** The value that a param stands for. The node that holds the param says what type it has. */
export function argument<Value>(param: Param, args: Args): Value {
  return args[param.param] as Value;
}

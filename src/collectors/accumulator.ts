/**
 * A collector made ready for one run. It holds no rows itself, so one accumulator serves every group. `add` and `merge`
 * may change the state in place, and return the state to go on with.
 */
export interface Accumulator<State = unknown> {
  create(): State;
  add(state: State, row: unknown): State;
  finish(state: State): unknown;
  /** Folds in the partial of a later part of the input. Absent if the result could differ from that of one pass. */
  merge?(state: State, partial: unknown): State;
  /** The state as data that survives `structuredClone`. Absent if the state is such data already. */
  toPartial?(state: State): unknown;
}

/** What to send to the thread that merges. */
export function partialOf<State>(accumulator: Accumulator<State>, state: State): unknown {
  return accumulator.toPartial === undefined ? state : accumulator.toPartial(state);
}

/** Whether rows may still be added to a state after it is finished, so that a result must not be the state's own. */
export type Finishing = 'once' | 'repeatedly';

// The kinds of error that a run can end in. What the planner may do about one depends on its kind.
import { QuernError } from '../../src/index.js';
import { Boom, Slip } from './helpers.js';
import { Hang } from './world.js';

/**
 * - `deliberate`: a `throw`, or a standard call that exists partly to throw. It is an effect.
 * - `accident`: it may vanish with a value that nothing needed.
 * - `hang`: the run would never have ended, so nothing is promised beyond what it had done by then.
 */
export type Failure = 'deliberate' | 'accident' | 'hang';

/** The model's stand-in for a `QuernError`, of which only the code is compared. */
export class Refusal extends Error {
  constructor(readonly code: string) {
    super(code);
  }
}

const CODES_OF_ACCIDENTS = ['BAD_ROW', 'NOT_ORDERABLE', 'NOT_A_NUMBER', 'NOT_A_DATE', 'NOT_ITERABLE', 'DUPLICATE_KEY'];

const isRefusal = (error) => error instanceof Refusal || error instanceof QuernError;

export function failureOf(error): Failure {
  if (error instanceof Hang) return 'hang';
  if (isRefusal(error)) return CODES_OF_ACCIDENTS.includes(error.code) ? 'accident' : 'deliberate';
  // The TypeError of `new URL` is deliberate, and has a code.
  const isAccident = error instanceof Slip || (error instanceof TypeError && !('code' in error));
  return isAccident ? 'accident' : 'deliberate';
}

export function describeError(error): string {
  if (isRefusal(error)) return error.code;
  const isOurs = [Boom, Slip, Hang].some((kind) => error instanceof kind);
  // The engine words a TypeError from the text around it, which is not the same once a callback is inlined.
  return isOurs ? `${error.constructor.name}: ${error.message}` : String(error?.name);
}

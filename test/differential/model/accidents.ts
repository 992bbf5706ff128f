// An accident is an error that nobody wrote on purpose. The model can be told to go on past each, with a substitute.
import { failureOf } from '../failures.js';

let substitute: { value: unknown } | undefined;

/** Runs the model, which is synchronous, so that whatever fails by accident gives `value` instead. */
export function withSubstitute(value, run) {
  substitute = { value };
  try {
    return run();
  } finally {
    substitute = undefined;
  }
}

/** Throws the error, or under `withSubstitute` gives what `goOn` makes of the substitute. */
export function accident(error: Error, goOn = (value) => value) {
  if (!substitute) throw error;
  return goOn(substitute.value);
}

/** Computes a value, or under `withSubstitute` gives the substitute if that fails by accident. */
export function attempt(compute) {
  try {
    return compute();
  } catch (error) {
    if (failureOf(error) !== 'accident') throw error;
    return accident(error);
  }
}

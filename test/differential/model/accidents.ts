// An accident is an error that nobody wrote on purpose. The model can be told to go on past each, with a substitute.

/** Stands for a `QuernError`, of which only the code is compared. */
export class Refusal extends Error {
  constructor(readonly code: string) {
    super(code);
  }
}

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

/** Gives a function that starts a pass over the rows. A program is run once, so they are simply kept for good. */
export function cached(input) {
  const rows = [];
  let iterator = null;
  let failure = null;
  return function* pass() {
    for (let position = 0; ; position++) {
      if (position === rows.length) {
        if (failure) throw failure.error;
        iterator ??= (function* () {
          yield* input;
        })();
        try {
          const next = iterator.next();
          if (next.done) return;
          rows.push(next.value);
        } catch (error) {
          failure = { error };
          throw error;
        }
      }
      yield rows[position];
    }
  };
}

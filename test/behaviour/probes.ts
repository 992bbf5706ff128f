// Sources that tell how they were read.

function probe(resultAt, isAsync: boolean) {
  const settle = (make) => (isAsync ? new Promise((resolve) => resolve(make())) : make());
  const source = {
    pulls: 0,
    closes: 0,
    [isAsync ? Symbol.asyncIterator : Symbol.iterator]() {
      let position = 0;
      return {
        next() {
          source.pulls++;
          return settle(() => resultAt(position++));
        },
        return() {
          source.closes++;
          return settle(() => ({ done: true, value: undefined }));
        },
      };
    },
  };
  return source;
}

/** Gives these rows. Finding their end takes one more pull. */
export const counted = (rows, { isAsync = false } = {}) =>
  probe((at) => ({ done: at >= rows.length, value: rows[at] }), isAsync);

/** Counts from 0 for ever, but throws where a test would otherwise hang. */
export const endless = ({ isAsync = false } = {}) =>
  probe((at) => {
    if (at > 10_000) throw new Error('An endless source was not stopped.');
    return { done: false, value: at };
  }, isAsync);

/** Gives these rows, and then throws. */
export const breaking = (rows, error, { isAsync = false } = {}) =>
  probe((at) => {
    if (at === rows.length) throw error;
    return { done: false, value: rows[at] };
  }, isAsync);

/** Gives these rows, and then never answers. */
export const fallingSilent = (rows) =>
  probe((at) => (at < rows.length ? { done: false, value: rows[at] } : new Promise(() => {})), true);

/** Gives one object again and again, with the fields of each row in turn. */
export function cursor(rows) {
  const reused = {};
  return probe((at) => ({ done: at >= rows.length, value: Object.assign(reused, rows[at]) }), false);
}

/**
 * Lets every promise that can settle do so, and lets Node report unhandled rejections. One turn of the event loop is not
 * enough: on a busy machine, a run that has a signal waits for turns of its own.
 */
export async function settled() {
  for (let turn = 0; turn < 30; turn++) await new Promise((resolve) => setImmediate(resolve));
}

/** A promise with its `resolve` and `reject`. */
export function deferred() {
  const controls = {};
  const promise = new Promise((resolve, reject) => Object.assign(controls, { resolve, reject }));
  return { promise, ...controls };
}

/** Runs `body`, and gives the rejections that nobody handled meanwhile. */
export async function unhandledDuring(body) {
  const reasons = [];
  const listener = (reason) => reasons.push(reason);
  process.on('unhandledRejection', listener);
  try {
    await body();
    await settled();
  } finally {
    process.off('unhandledRejection', listener);
  }
  return reasons;
}

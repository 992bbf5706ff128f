import { MARK, type Mark, type UserFunction } from '../closures/marks.js';
import { QuernError } from '../errors.js';
import { badArgument } from './arguments.js';
import { readFunction } from './callbacks.js';

/**
 * Vouches that the calls in a callback have no effects, so that the planner may skip it, move it or repeat it. An effect
 * that its source shows still counts. The result is an ordinary function with the same type.
 * @example from(flights).map(pure((f) => ({ delay: f.delay, route: label(f) }))).where('delay', '>', 60)
 */
export function pure<Row, Narrowed extends Row, Rest extends unknown[]>(
  fn: (row: Row, ...rest: Rest) => row is Narrowed,
): (row: Row, ...rest: Rest) => row is Narrowed;
export function pure<Args extends unknown[], Result>(fn: (...args: Args) => Result): (...args: Args) => Result;
export function pure(fn: unknown): unknown {
  const checked = readFunction(fn, 'pure', 'the callback');
  return marked((...args) => checked(...args), { ...markOf(checked), pure: true });
}

/**
 * Says that a callback has effects or state, whatever its source shows and whatever `assumePure` says. The planner then
 * neither skips it nor changes the rows that it sees.
 * The result is an ordinary function with the same type.
 * @example from(users).filter(impure((user) => limiter.allows(user.id)))
 */
export function impure<Row, Narrowed extends Row, Rest extends unknown[]>(
  fn: (row: Row, ...rest: Rest) => row is Narrowed,
): (row: Row, ...rest: Rest) => row is Narrowed;
export function impure<Args extends unknown[], Result>(fn: (...args: Args) => Result): (...args: Args) => Result;
export function impure(fn: unknown): unknown {
  const checked = readFunction(fn, 'impure', 'the callback');
  return marked((...args) => checked(...args), { ...markOf(checked), impure: true });
}

/**
 * Hands captured values to a callback as data, so that it can travel to a worker or into SQL. The values are copied
 * when a step is built. The result is an ordinary function of the row.
 * @example from(users).filter(bind({ minAge }, (user, { minAge }) => user.age >= minAge))
 */
export function bind<Values, Row, Narrowed extends Row>(
  values: Values,
  fn: (row: Row, values: Values) => row is Narrowed,
): (row: Row) => row is Narrowed;
export function bind<Values, Row, Result>(
  values: Values,
  fn: (row: Row, values: Values) => Result,
): (row: Row) => Result;
export function bind(values: unknown, fn: unknown): unknown {
  const checked = readFunction(fn, 'bind', 'the callback');
  // A function that is already bound ignores a second argument, so its own values stay.
  return marked((row) => checked(row, values), { bound: { values }, ...markOf(checked) });
}

/**
 * Names a function that the workers of `parallel()` load for themselves, so that it may use imports and module state.
 * It cannot be called in this thread.
 * @example range(0, 1e6).parallel().filter(imported<typeof isPrime>(new URL('./primes.js', import.meta.url), 'isPrime'))
 */
export function imported<F extends (...args: never[]) => unknown>(moduleUrl: string | URL, exportName: string): F;
export function imported(moduleUrl: unknown, name: unknown): unknown {
  const url = moduleUrl instanceof URL ? moduleUrl.href : moduleUrl;
  if (typeof url !== 'string' || url === '') {
    throw badArgument(
      'imported',
      'the module',
      moduleUrl,
      "Pass its URL, as in new URL('./work.js', import.meta.url).",
    );
  }
  if (typeof name !== 'string') throw badArgument('imported', "the export's name", name, 'Pass a string.');

  const standIn = (): never => {
    throw new QuernError(
      'BAD_ARGUMENT',
      `imported: ${JSON.stringify(name)} is loaded only by workers, and was called in this thread. ` +
        'Use it in a query with parallel(), before any local(), or import the function and pass it as it is.',
    );
  };
  return marked(standIn, { inner: standIn, imported: { url, name } });
}

function markOf(fn: UserFunction): Mark {
  return fn[MARK] ?? { inner: fn };
}

/** The mark is not enumerable, so a wrapper that copies a function's properties does not inherit it. */
function marked(wrapper: UserFunction, mark: Mark): UserFunction {
  return Object.defineProperty(wrapper, MARK, { value: mark });
}

import fc from 'fast-check';

export const SEEDED = { seed: 20_240_310, numRuns: 300 };

export const missing = fc.constantFrom(null, undefined);
export const edgeNumber = fc.constantFrom(
  0,
  -0,
  1,
  -1,
  0.5,
  -2.5,
  5e-324,
  2 ** 31,
  2 ** 53,
  1e308,
  NaN,
  Infinity,
  -Infinity,
);
export const smallInteger = fc.integer({ min: -3, max: 3 });
export const text = fc.constantFrom('', 'a', 'A', 'ab', 'b', '1', 'é', '\uffff', '😀');
export const date = fc.constantFrom(0, 1, -1, 1.7e12, NaN).map((time) => new Date(time));

/** Few enough values that equal ones come up often. */
export const scalar = fc.oneof(
  missing,
  edgeNumber,
  smallInteger,
  text,
  date,
  fc.boolean(),
  fc.constantFrom(0n, 1n, 2n ** 53n + 1n),
);

export const orderable = fc.oneof(
  { weight: 4, arbitrary: scalar },
  { weight: 1, arbitrary: fc.array(fc.oneof(scalar, fc.array(scalar, { maxLength: 1 })), { maxLength: 2 }) },
);

const byIdentity = fc.constantFrom(new Map(), new Map(), /a/, Symbol('s'), Symbol('s'), () => 1);
const fieldName = fc.constantFrom('a', 'b', '__proto__', 'constructor');

export const anyValue = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    scalar,
    byIdentity,
    fc.array(tie('value'), { maxLength: 2 }),
    fc.array(fc.tuple(fieldName, tie('value')), { maxLength: 3 }).map(Object.fromEntries),
  ),
})).value;

/** An equal value that differs in every way that equality ignores. */
export function twinOf(value) {
  if (value === null) return undefined;
  if (value === undefined) return null;
  if (value === 0) return -value;
  if (value instanceof Date) return new Date(value.getTime());
  if (Array.isArray(value)) return value.map(twinOf);
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  const present = Object.entries(value).filter(([, field]) => field != null);
  const entries = present.reverse().map(([name, field]) => [name, twinOf(field)]);
  return Object.setPrototypeOf(Object.fromEntries([...entries, ['absent', null]]), null);
}

/** The code of the error that a function throws. */
export function codeOf(run) {
  try {
    run();
  } catch (error) {
    return error.code;
  }
  return 'no error';
}

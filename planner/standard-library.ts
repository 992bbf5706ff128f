// All that Quern knows of JavaScript's own functions. The planner, the compiler, threads and SQL ask this table, and
// whatever is not in it may do anything.

/** What a standard function or method does. With nothing set, it only computes a value. */
export interface Standard {
  /**
   * - `changes`: its receiver or, for a function, its first argument.
   * - `throws`: people call it to reject bad input.
   * - `varies`: it reads the clock or draws a random number.
   * - `matches`: it moves a regex's `lastIndex`, if that has the `g` or `y` flag.
   */
  readonly effect?: 'changes' | 'throws' | 'varies' | 'prints' | 'matches';
  /** The position of an argument that it calls, if that is a function. */
  readonly calls?: number;
  /**
   * - `new`: an object that nobody else has.
   * - `copy`: the same, holding the items of its receiver or first argument.
   * - `view`: a new object that may share its memory with an argument.
   * - `same`, `item`: its receiver or first argument; something in it.
   */
  readonly gives?: 'new' | 'copy' | 'view' | 'same' | 'item';
  /** It takes little time and gives a primitive, so a plan may call it twice, and apart from its callback. */
  readonly isCheap?: true;
  /** The fewest and the most arguments. A call with another number is of some other method of that name. */
  readonly arity?: readonly [number, number];
  /** Its first argument may be an object literal. Any other method that only looks is never given one. */
  readonly takesObject?: true;
  /** Its first argument is text or a regex, whose `lastIndex` it sets if that has the `g` or `y` flag. */
  readonly takesPattern?: true;
  /** Decimals and dates have a method of this name that changes nothing, so the name alone shows no change. */
  readonly hasPureNamesake?: true;
}

type Entries = (readonly [string, Standard])[];

function all(names: string, facts: Standard = {}, prefix = ''): Entries {
  return names.split(' ').map((name) => [prefix + name, facts]);
}

const TYPED_ARRAYS =
  'Int8Array Int16Array Int32Array Uint8Array Uint8ClampedArray Uint16Array Uint32Array Float32Array Float64Array ' +
  'BigInt64Array BigUint64Array DataView';
const ERRORS = 'Error AggregateError EvalError RangeError ReferenceError SyntaxError TypeError URIError';
const DATE_PARTS = 'FullYear Month Date Hours Minutes Seconds Milliseconds';
const NUMBER_TYPES = 'Int8 Int16 Int32 Uint8 Uint16 Uint32 Float32 Float64 BigInt64 BigUint64';

const FUNCTIONS = new Map<string, Standard>([
  ...all('Boolean Number String Symbol isFinite isNaN parseFloat parseInt encodeURI encodeURIComponent'),
  ...all(`Array Date WeakMap WeakSet ArrayBuffer URLSearchParams structuredClone ${ERRORS}`, { gives: 'new' }),
  ...all('Map Set Array.of Object.create Object.keys Object.getOwnPropertyNames', { gives: 'new' }),
  ...all(TYPED_ARRAYS, { gives: 'view' }),
  ...all('BigInt decodeURI decodeURIComponent atob btoa', { effect: 'throws' }),
  ...all('URL RegExp', { effect: 'throws', gives: 'new' }),
  ['JSON.parse', { effect: 'throws', calls: 1, gives: 'new' }],
  ['JSON.stringify', { calls: 1 }],
  ...all('Array.from Object.groupBy Map.groupBy', { calls: 1, gives: 'new' }),
  ...all('Object.values Object.entries Object.fromEntries', { gives: 'copy' }),
  ...all('Array.isArray Date.UTC Date.parse URL.canParse BigInt.asIntN BigInt.asUintN Reflect.has'),
  ...all('is hasOwn isFrozen prototype.hasOwnProperty.call prototype.toString.call', {}, 'Object.'),
  ...all('isFinite isInteger isNaN isSafeInteger parseFloat parseInt', {}, 'Number.'),
  ...all('fromCharCode fromCodePoint raw', {}, 'String.'),
  ...all('abs ceil floor round trunc sign min max pow sqrt cbrt hypot exp expm1 log log10 log1p log2', {}, 'Math.'),
  ...all('sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh clz32 fround imul', {}, 'Math.'),
  ...all('Collator DateTimeFormat NumberFormat ListFormat RelativeTimeFormat', { gives: 'new' }, 'Intl.'),
  ...all(
    'assign defineProperty defineProperties setPrototypeOf freeze seal preventExtensions',
    { effect: 'changes', gives: 'same' },
    'Object.',
  ),
  ...all('set defineProperty deleteProperty setPrototypeOf preventExtensions', { effect: 'changes' }, 'Reflect.'),
  ...all('Math.random Date.now performance.now crypto.randomUUID', { effect: 'varies' }),
  ...all('log info warn error debug table dir trace count assert time timeEnd', { effect: 'prints' }, 'console.'),
]);

const NO_ARGUMENTS: Standard = { arity: [0, 0] };
const ONE_ARGUMENT: Standard = { arity: [1, 1] };
const VISITS_ITEMS: Standard = { calls: 0, arity: [1, 2] };

const METHODS = new Map<string, Standard>([
  ...all('startsWith endsWith includes indexOf', { isCheap: true, arity: [1, 2] }),
  ...all('trim toUpperCase toLowerCase getTime', { isCheap: true, ...NO_ARGUMENTS }),
  ...['get', 'getUTC'].flatMap((get) => all(`${DATE_PARTS} Day`, { isCheap: true, ...NO_ARGUMENTS }, get)),
  ...all('trimStart trimEnd getTimezoneOffset toISOString toJSON toDateString toTimeString toUTCString', NO_ARGUMENTS),
  ...all('toString toFixed toPrecision toExponential toLocaleString toLocaleDateString toLocaleTimeString'),
  ...all('toLocaleUpperCase toLocaleLowerCase localeCompare normalize padStart padEnd substring substr lastIndexOf'),
  ...all('charAt charCodeAt codePointAt repeat search has hasOwnProperty isSubsetOf isSupersetOf', ONE_ARGUMENT),
  ...all('join format', { arity: [0, 1] }),
  ['compare', { arity: [2, 2] }],
  ['valueOf', { gives: 'same', ...NO_ARGUMENTS }],
  ...all('replace replaceAll', { calls: 1, arity: [2, 2], takesPattern: true }),
  ...all('split matchAll', { gives: 'new', arity: [1, 2] }),
  ['match', { gives: 'new', arity: [1, 2], takesPattern: true }],
  ...all('get at', { gives: 'item', ...ONE_ARGUMENT }),
  ['keys', { gives: 'new', ...NO_ARGUMENTS }],
  ...all('values entries toReversed', { gives: 'copy', ...NO_ARGUMENTS }),
  ...all('slice flat toSpliced', { gives: 'copy' }),
  ['concat', { gives: 'copy', takesObject: true }],
  ...all('union intersection difference', { gives: 'copy', ...ONE_ARGUMENT }),
  ['with', { gives: 'copy', arity: [2, 2] }],
  ['toSorted', { calls: 0, gives: 'copy' }],
  ['map', { ...VISITS_ITEMS, gives: 'new' }],
  ...all('filter flatMap', { ...VISITS_ITEMS, gives: 'copy' }),
  ...all('find findLast', { ...VISITS_ITEMS, gives: 'item' }),
  ...all('some every findIndex findLastIndex reduce reduceRight forEach', VISITS_ITEMS),

  ...all('test exec', { effect: 'matches', gives: 'new', ...ONE_ARGUMENT }),
  ...all('push unshift splice delete clear next return throw getOrInsert', { effect: 'changes' }),
  ...all('__defineGetter__ __defineSetter__ setTime', { effect: 'changes' }),
  ...all('pop shift', { effect: 'changes', gives: 'item' }),
  ...all('reverse fill copyWithin', { effect: 'changes', gives: 'same' }),
  ['sort', { effect: 'changes', gives: 'same', calls: 0 }],
  ['getOrInsertComputed', { effect: 'changes', calls: 1 }],
  ['add', { effect: 'changes', gives: 'same', hasPureNamesake: true, ...ONE_ARGUMENT }],
  ['set', { effect: 'changes', gives: 'same', hasPureNamesake: true, arity: [1, 2] }],
  ...all(`${DATE_PARTS} ${NUMBER_TYPES}`, { effect: 'changes' }, 'set'),
  ...all(DATE_PARTS, { effect: 'changes' }, 'setUTC'),
]);

/** The globals that are the same on every thread, and never change. Those that reach outside, as `console` does, are not. */
export const STANDARD_GLOBALS: ReadonlySet<string> = new Set(
  [
    'undefined NaN Infinity isFinite isNaN parseFloat parseInt structuredClone',
    'decodeURI decodeURIComponent encodeURI encodeURIComponent atob btoa',
    'Array BigInt Boolean Date Intl Iterator JSON Map Math Number Object Promise Reflect RegExp Set String Symbol',
    'WeakMap WeakSet ArrayBuffer Buffer TextDecoder TextEncoder URL URLSearchParams',
    ERRORS,
    TYPED_ARRAYS,
  ].flatMap((names) => names.split(' ')),
);

/** The facts of the function at a dotted path, such as `'Math.sqrt'`. */
export function standardFunction(path: string): Standard | undefined {
  return FUNCTIONS.get(path);
}

/** The facts of a method that is called with so many arguments. */
export function standardMethod(name: string, argumentCount?: number): Standard | undefined {
  const method = METHODS.get(name);
  if (method?.arity === undefined || argumentCount === undefined) return method;
  const [fewest, most] = method.arity;
  return fewest <= argumentCount && argumentCount <= most ? method : undefined;
}

/** This thread's own value at a dotted path. */
export function standardAt(path: string): unknown {
  return path.split('.').reduce<unknown>((owner, name) => (owner as Record<string, unknown>)?.[name], globalThis);
}

let pathsByFunction: Map<unknown, string> | undefined;

/** Where a function is found, if it is a real standard one: `'Math.sqrt'`. */
export function pathOfStandard(fn: unknown): string | undefined {
  if (pathsByFunction === undefined) {
    // Node loads much of itself to give the globals that reach outside. Such a function is unknown, and so is safe.
    const paths = [...FUNCTIONS.keys()].filter((path) => {
      const [owner, , further] = path.split('.');
      return further === undefined && STANDARD_GLOBALS.has(owner as string);
    });
    // Of two paths to one function, such as `parseInt`, the first stays.
    pathsByFunction = new Map(paths.reverse().map((path) => [standardAt(path), path]));
  }
  return pathsByFunction.get(fn);
}

let standardMethods: ReadonlySet<unknown> | undefined;

/** Whether a function that was read from `owner` is a real method of the standard library. */
export function isStandardMethod(fn: unknown, owner: unknown): boolean {
  standardMethods ??= new Set(
    [Object, String, Number, BigInt, Boolean, Array, Map, Set, WeakMap, WeakSet, Date, RegExp]
      .concat(Object.getPrototypeOf(Int8Array))
      .flatMap(({ prototype }) => Object.values(Object.getOwnPropertyDescriptors(prototype)).map(({ value }) => value)),
  );
  // Each of Intl's objects makes its own `format` or `compare`.
  return standardMethods.has(fn) || Object.prototype.toString.call(owner).startsWith('[object Intl.');
}

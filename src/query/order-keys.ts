import { type SortKey, WHOLE_ROW } from '../../planner/expr/expr.js';
import { showValue } from '../../planner/show-value.js';
import { MARK, type UserFunction, unmarked } from '../closures/marks.js';
import { QuernError } from '../errors.js';
import { badArgument, readChoice, readOptions, refuseExtra } from './arguments.js';
import { readComparator, readKey } from './callbacks.js';
import { type Describe, Part } from './part.js';
import type { Cleared, Explained, Unless } from './types/mistakes.js';
import type { OrderOptions } from './types/options.js';
import type { OrderSelector, WhyNoOrderSelector, WrongOrderKey } from './types/order-mistakes.js';
import type { Order } from './types/parts.js';
import type { Having } from './types/selectors.js';

const DIRECTION = /^(asc|desc)(ending)?$/i;

/**
 * Orders by a selector or, without one, by the rows themselves, ascending. Missing values come last unless told.
 * @example from(users).orderBy(asc('name', { collator: new Intl.Collator('sv') }))
 */
export function asc<T, const Key = never, Suspect extends WrongOrderKey<T, Key> = Cleared>(
  selector?: Unless<Suspect, never, OrderSelector<T>, Key>,
  options?: OrderOptions,
): Order<T>;
export function asc<Name extends string>(name: Name, options?: OrderOptions): Order<Having<Name>>;
export function asc(filler: never, options?: never): never;
export function asc<Given>(
  mistake: Explained<Given, WhyNoOrderSelector<Given>>,
  options?: OrderOptions,
): Order<unknown>;
export function asc(selector?: unknown, options?: unknown): unknown {
  return directedKey('asc', selector, options);
}

/**
 * Orders by a selector or, without one, by the rows themselves, descending. Missing values come last unless told.
 * @example from(flights).orderBy(desc('delay'))
 */
export function desc<T, const Key = never, Suspect extends WrongOrderKey<T, Key> = Cleared>(
  selector?: Unless<Suspect, never, OrderSelector<T>, Key>,
  options?: OrderOptions,
): Order<T>;
export function desc<Name extends string>(name: Name, options?: OrderOptions): Order<Having<Name>>;
export function desc(filler: never, options?: never): never;
export function desc<Given>(
  mistake: Explained<Given, WhyNoOrderSelector<Given>>,
  options?: OrderOptions,
): Order<unknown>;
export function desc(selector?: unknown, options?: unknown): unknown {
  return directedKey('desc', selector, options);
}

/**
 * Orders rows by a comparator of two rows, which must be consistent, as for `Array.prototype.sort`. For a key, use `asc`.
 * @example from(releases).orderBy('product', comparing((a, b) => compareVersions(a.version, b.version)))
 */
export function comparing<T>(comparator: (a: T, b: T) => number): Order<T>;
export function comparing(comparator: unknown, extra?: unknown): unknown {
  refuseExtra(extra, 'comparing', 'It takes one comparator, which decides the direction.');
  const compare = readComparator(comparator, 'comparing');
  return new Part('order key', (params) => ({ by: WHOLE_ROW, comparator: params.callback(compare) }));
}

/** Checks a list of selectors and order keys, of which there must be at least one. */
export function readOrderKeys(keys: readonly unknown[], step: string): Describe<SortKey[]> {
  if (keys.length === 0) {
    throw new QuernError(
      'BAD_ARGUMENT',
      `${step}: there is no key. Pass one, or asc() to compare the rows themselves.`,
    );
  }
  const checked = [...keys].map((key, position): Describe<SortKey> => {
    const describe = Part.open(key, 'order key');
    if (describe !== undefined) return describe;
    const selector = readKey(key, step);
    if (typeof selector === 'function') refuseComparator(selector, step);
    else if (position > 0) refuseDirection(selector, step);
    return (params) => ({ by: params.expr(selector) });
  });
  return (params) => checked.map((describe) => describe(params));
}

/** Taken for a key, a comparator would leave the rows in no useful order. */
function refuseComparator(key: UserFunction, step: string): void {
  if (key[MARK]?.bound !== undefined || unmarked(key).length < 2) return;
  throw new QuernError(
    'BAD_ARGUMENT',
    `${step}: the key takes two parameters. If it is a comparator, pass comparing(fn). If it is a key, pass asc(fn).`,
  );
}

/** Other libraries take directions after the keys. Read as a field that no row has, one would be ignored. */
function refuseDirection(key: string | readonly string[], step: string): void {
  const names = typeof key === 'string' ? [key] : key;
  if (names.length === 0 || !names.every((name) => DIRECTION.test(name))) return;
  throw new QuernError(
    'BAD_ARGUMENT',
    `${step}: ${showValue(key)} looks like a direction. Wrap each key in asc() or desc(), as in desc('price'). ` +
      `For a field of that name, pass asc(${showValue(key)}).`,
  );
}

function directedKey(step: 'asc' | 'desc', selector: unknown, options: unknown): Part<'order key'> {
  const by = selector === undefined ? undefined : readKey(selector, step);
  const { missing, collator } = readOptions(options, ['missing', 'collator'], step);
  const missingFirst = readChoice(missing, ['first', 'last'], step, 'missing') === 'first';
  if (collator !== undefined && typeof (collator as Partial<Intl.Collator> | null)?.compare !== 'function') {
    throw badArgument(step, 'collator', collator, "Pass an Intl.Collator, as in new Intl.Collator('en').");
  }
  return new Part('order key', (params) => ({
    by: params.expr(by),
    ...(step === 'desc' && { descending: true }),
    ...(missingFirst && { missingFirst }),
    ...(collator !== undefined && { collator: params.add(collator) }),
  }));
}

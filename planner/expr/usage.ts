import { match } from 'ts-pattern';
import { readCallback } from '../read/read-callback.js';
import type { Effect } from '../read/reading.js';
import { shorten } from '../show-value.js';
import type { CallbackText, Expr, SortKey } from './expr.js';
import type { Param } from './param.js';
import type { Term } from './term.js';

/** What is read of a row: not even the row, some of its fields (maybe none, but it must be there), or anything. */
export type Reads = 'nothing' | ReadonlySet<string> | 'everything';

/** What an expression reads and does. */
export interface Usage {
  readonly reads: Reads;
  /** Source text that shows why `reads` is everything. */
  readonly escape?: string | undefined;
  /** Why it is impure, as a clause: "it assigns in `total += 1`". */
  readonly impurity?: string | undefined;
  /** Its effects may change an object that is, or is part of, a row. */
  readonly changesRows?: boolean | undefined;
  readonly captures: readonly string[];
  /** The values given to `bind`. */
  readonly bound: readonly Param[];
  /** `'closure'` if it calls a user's function, `'terms'` if it only computes pieces of one. Either may throw. */
  readonly runs?: 'terms' | 'closure' | undefined;
  /** How many pieces of callbacks it computes apart from them. */
  readonly terms: number;
}

/** Past this many fields, a set is not worth keeping, and copying it at each step would take quadratic time. */
const MAX_FIELDS = 200;

/** The usage of something that looks at no row. */
export const NO_USAGE: Usage = { reads: 'nothing', captures: [], bound: [], terms: 0 };

/** The usage of something that hands the row on, or looks at all of it. */
export const WHOLE_ROW_USAGE: Usage = { ...NO_USAGE, reads: 'everything' };

const known = new WeakMap<Expr, Usage>();

/**
 * What an expression reads and does.
 * @example usageOf(field('airport', 'state')).reads // Set { 'airport' }
 */
export function usageOf(expr: Expr): Usage {
  let usage = known.get(expr);
  if (usage === undefined) {
    usage = findUsage(expr);
    known.set(expr, usage);
  }
  return usage;
}

function findUsage(expr: Expr): Usage {
  return match<Expr, Usage>(expr)
    .with({ kind: 'field' }, ({ path: [name] }) => (name === undefined ? WHOLE_ROW_USAGE : usageOfFields([name])))
    .with({ kind: 'call' }, ({ callback }) => usageOfCallback(callback, [0]))
    .with({ kind: 'test' }, ({ subject }) => usageOf(subject))
    .with({ kind: 'and' }, { kind: 'or' }, ({ parts }) => combineUsages(parts.map(usageOf)))
    .with({ kind: 'not' }, ({ part }) => usageOf(part))
    .with({ kind: 'term' }, ({ term }) => ({ ...NO_USAGE, reads: readsOfTerm(term), runs: 'terms', terms: 1 }))
    .with({ kind: 'spreadField' }, ({ name }) => usageOfFields([name]))
    .with({ kind: 'record' }, ({ fields }) => combineUsages(fields.map(({ value }) => usageOf(value))))
    .with({ kind: 'on' }, ({ row, value }) => usageThrough(usageOf(row), usageOf(value)))
    .exhaustive();
}

/**
 * The usage of reading these fields and nothing else.
 * @example usageOfFields(['delay', 'origin'])
 */
export function usageOfFields(names: Iterable<string>): Usage {
  return { ...NO_USAGE, reads: new Set(names) };
}

/**
 * What a callback reads and does, given which of its parameters are rows.
 * @example usageOfCallback(comparator, [0, 1])
 */
export function usageOfCallback(callback: CallbackText, rowParameters: readonly number[]): Usage {
  const base: Usage = { ...NO_USAGE, runs: 'closure', bound: callback.bound ? [callback.bound] : [] };
  const reading = readCallback(callback.source);
  const unseen: Usage = { ...base, reads: 'everything', changesRows: true };

  if (callback.builtin && !callback.markedImpure) return { ...base, reads: 'everything', escape: callback.builtin };
  if (!reading.readable) {
    const reason = callback.imported ? 'it is imported' : reading.reason;
    return { ...unseen, impurity: `its callback cannot be read, because ${reason}` };
  }

  const [effect] = reading.effects;
  if (effect !== undefined || callback.markedImpure) {
    return {
      // An impure step must see the very rows that it would as written, so no field may be left out of them.
      ...unseen,
      captures: reading.captures,
      impurity: effect === undefined ? 'it is marked impure' : describeEffect(effect),
      changesRows: callback.markedImpure || reading.effects.some((each) => mayChangeRows(each, rowParameters)),
    };
  }

  const uses = rowParameters.flatMap((position) => reading.parameters[position] ?? []);
  const escapingUse = uses.find((use) => use.escape !== undefined)?.escape;
  const fields = new Set(uses.flatMap((use) => use.fields));
  const reads = escapingUse !== undefined ? 'everything' : uses.length === 0 ? 'nothing' : fields;
  return { ...base, reads, escape: escapingUse, captures: reading.captures };
}

function describeEffect({ kind, text }: Effect): string {
  const shown = `\`${shorten(text.replace(/\s+/g, ' '), 40)}\``;
  return match(kind)
    .with('assigns', () => `it assigns in ${shown}`)
    .with('mutates', () => `it changes an object in ${shown}`)
    .with('discards-result', () => `it calls ${shown} for its effect`)
    .with('calls-without-row', () => `${shown} takes nothing from the row, so it may have state`)
    .with('coverage-counter', () => 'it is instrumented for coverage')
    .exhaustive();
}

/** `total += r.x` and `calls++`, which change a variable and no object. */
const ASSIGNS_VARIABLE = /^(\+\+|--)?\s*[\w$]+\s*(\+\+|--|[-+*/%&|^?<>]*=|$)/;

/** Globals that have state or effects, but leave rows alone. */
const HARMLESS_CALLEE = /^((console|performance|Math|Date)(\.\w+)?|Map|Set|Array)$/;

function mayChangeRows({ kind, text, targets, callee = '' }: Effect, rowParameters: readonly number[]): boolean {
  if (kind === 'discards-result' || kind === 'calls-without-row') return !HARMLESS_CALLEE.test(callee);
  // Any captured object may be one that rows hold too, even the list in `list.push(r)`.
  const changesOuterObject = kind === 'mutates' || (kind === 'assigns' && !ASSIGNS_VARIABLE.test(text));
  return targets.some((target) => (target === 'outer' ? changesOuterObject : rowParameters.includes(target)));
}

/**
 * What the keys of a sort read and do.
 * @example usageOfKeys(sort.keys)
 */
export function usageOfKeys(keys: readonly SortKey[]): Usage {
  return combineUsages(
    keys.map(({ by, comparator }) => {
      if (comparator === undefined) return usageOf(by);
      const comparing = usageOfCallback(comparator, [0, 1]);
      return by.kind === 'field' && by.path.length === 0 ? comparing : usageThrough(usageOf(by), comparing);
    }),
  );
}

/**
 * The usage of doing `second` to what `first` makes of the row.
 * @example usageThrough(usageOf(mapping.by), usageOfCollector(mapping.downstream))
 */
export function usageThrough(first: Usage, second: Usage): Usage {
  return combineUsages([first, { ...second, reads: 'nothing', escape: undefined }]);
}

/**
 * The usage of doing all of these to one row.
 * @example combineUsages(keys.map(usageOf))
 */
export function combineUsages(usages: readonly Usage[]): Usage {
  const runs = (what: Usage['runs']): Usage['runs'] => usages.find((usage) => usage.runs === what)?.runs;
  return {
    reads: usages.reduce<Reads>((reads, usage) => unionOfReads(reads, usage.reads), 'nothing'),
    escape: usages.find((usage) => usage.escape)?.escape,
    impurity: usages.find((usage) => usage.impurity)?.impurity,
    changesRows: usages.some((usage) => usage.changesRows),
    captures: [...new Set(usages.flatMap((usage) => usage.captures))],
    bound: usages.flatMap((usage) => usage.bound),
    runs: runs('closure') ?? runs('terms'),
    terms: usages.reduce((terms, usage) => terms + usage.terms, 0),
  };
}

/**
 * What two readers read together.
 * @example unionOfReads(new Set(['a']), 'nothing') // Set { 'a' }
 */
export function unionOfReads(a: Reads, b: Reads): Reads {
  if (a === 'everything' || b === 'nothing') return a;
  if (b === 'everything' || a === 'nothing') return b;
  const union = new Set([...a, ...b]);
  return union.size > MAX_FIELDS ? 'everything' : union;
}

function readsOfTerm(term: Term): Reads {
  const readsOfAll = (terms: readonly Term[]): Reads => terms.map(readsOfTerm).reduce(unionOfReads, 'nothing');
  return match<Term, Reads>(term)
    .with({ kind: 'literal' }, { kind: 'bigint' }, () => 'nothing')
    .with({ kind: 'member', object: { kind: 'parameter' } }, ({ name }) =>
      name in Object.prototype ? 'everything' : new Set([name]),
    )
    .with({ kind: 'member' }, ({ object }) => readsOfTerm(object))
    .with({ kind: 'call', callee: { kind: 'member' } }, ({ callee, args }) => readsOfAll([callee.object, ...args]))
    .with({ kind: 'template' }, ({ values }) => readsOfAll(values))
    .with({ kind: 'chain' }, ({ chain }) => readsOfTerm(chain))
    .with({ kind: 'unary' }, ({ operand }) => readsOfTerm(operand))
    .with({ kind: 'binary' }, { kind: 'logical' }, ({ left, right }) => readsOfAll([left, right]))
    .with({ kind: 'conditional' }, ({ test, ifTrue, ifFalse }) => readsOfAll([test, ifTrue, ifFalse]))
    .otherwise(() => 'everything');
}

import { STANDARD_GLOBALS } from '../standard-library.js';
import type { CallbackText, Expr, SortKey } from './expr.js';
import { readingOf } from './expr.js';
import {
  type Changes,
  callbackToVouchFor,
  type Impurity,
  impuritiesOf,
  mostChanging,
  mostStubborn,
} from './impurity.js';
import type { Param } from './param.js';
import { type Reads, readsOfTerm, unionOfReads } from './reads.js';

/** What an expression reads and does. */
export interface Usage {
  readonly reads: Reads;
  /** Source text that shows why `reads` is everything. */
  readonly escape?: string | undefined;
  /** It tells a row's enumerable fields from the others, as `{ ...row }` does. */
  readonly spreads?: boolean | undefined;
  /** Why it must run just as it is written. Absent if it is proven or vouched for. */
  readonly impurity?: Impurity | undefined;
  readonly changes: Changes;
  /** The cause of `changes`. */
  readonly changer?: Impurity | undefined;
  /** The variables that it captures. Standard globals never change, and are left out. */
  readonly captures: readonly string[];
  /** The source text of a call that cannot be seen into. Even a pure one may be slow, and may read any variable. */
  readonly unseenCall?: string | undefined;
  readonly hasLoop?: boolean | undefined;
  /** The values given to `bind`. */
  readonly bound: readonly Param[];
  /** `'closure'` if it calls a user's function, `'terms'` if it only computes pieces of one. Either may throw. */
  readonly runs?: 'terms' | 'closure' | undefined;
  /** How many terms it computes, each taken out of its callback. */
  readonly terms: number;
}

/** The usage of something that looks at no row. */
export const NO_USAGE: Usage = { reads: 'nothing', changes: 'nothing', captures: [], bound: [], terms: 0 };

/** The usage of something that hands the row on, or looks at all of it. */
export const WHOLE_ROW_USAGE: Usage = { ...NO_USAGE, reads: 'everything' };

const MAY_THROW: Usage = { ...NO_USAGE, runs: 'terms' };

const known = new WeakMap<Expr, Usage>();

/** What an expression reads and does. */
export function usageOf(expr: Expr): Usage {
  let usage = known.get(expr);
  if (usage === undefined) {
    usage = findUsage(expr);
    known.set(expr, usage);
  }
  return usage;
}

function findUsage(expr: Expr): Usage {
  switch (expr.kind) {
    case 'field':
      return expr.path.length === 0 ? WHOLE_ROW_USAGE : usageOfFields(expr.path.slice(0, 1));
    case 'call':
      return usageOfCallback(expr.callback, [0]);
    case 'test':
      return usageOf(expr.subject);
    case 'and':
    case 'or':
      return combineUsages(expr.parts.map(usageOf));
    case 'not':
      return usageOf(expr.part);
    case 'search':
      return combineUsages([MAY_THROW, ...expr.fields.map(usageOf)]);
    case 'calendar':
      return combineUsages([MAY_THROW, usageOf(expr.of)]);
    case 'term':
      return { ...NO_USAGE, reads: readsOfTerm(expr.term), runs: 'terms', terms: 1 };
    case 'spreadField':
      return { ...usageOfFields([expr.name]), spreads: true };
    case 'record':
      return combineUsages(expr.fields.map(({ value }) => usageOf(value)));
    case 'on':
      return usageThrough(usageOf(expr.row), usageOf(expr.value));
  }
}

/** The usage of reading these fields and nothing else. */
export function usageOfFields(names: Iterable<string>): Usage {
  return { ...NO_USAGE, reads: new Set(names) };
}

/** What a callback reads and does, given which of its parameters are rows. */
export function usageOfCallback(callback: CallbackText, rowParameters: readonly number[]): Usage {
  const impurities = impuritiesOf(callback);
  const base: Usage = {
    ...usageOfImpurities(impurities),
    reads: 'everything',
    runs: 'closure',
    bound: callback.bound ? [callback.bound] : [],
  };
  if (callback.builtin) return base;
  const reading = readingOf(callback);
  if (!reading.readable) return { ...base, unseenCall: callback.source };

  const read: Usage = {
    ...base,
    captures: reading.captures.filter((name) => !STANDARD_GLOBALS.has(name)),
    unseenCall: reading.effects.find(({ kind }) => kind === 'calls')?.text ?? reading.helperCall,
    hasLoop: reading.hasLoop,
  };
  // A callback that only calls unknown helpers still reads just the fields that its source shows. With any other side
  // effect it counts as reading everything, so that it gets the same rows as in the written query.
  if (!impurities.every(callbackToVouchFor)) return read;

  const uses = rowParameters.flatMap((position) => reading.parameters[position] ?? []);
  const escapingUse = uses.find((use) => use.escape !== undefined)?.escape;
  if (escapingUse !== undefined) return { ...read, escape: escapingUse };
  return { ...read, reads: uses.length === 0 ? 'nothing' : new Set(uses.flatMap((use) => use.fields)) };
}

/** The usage of code that reads no row, and has these impurities. */
export function usageOfImpurities(impurities: readonly Impurity[]): Usage {
  const changer = mostChanging(impurities);
  return { ...NO_USAGE, impurity: mostStubborn(impurities), changes: changer?.changes ?? 'nothing', changer };
}

/** What the keys of a sort read and do. */
export function usageOfKeys(keys: readonly SortKey[]): Usage {
  return combineUsages(
    keys.map(({ by, comparator }) => {
      if (comparator === undefined) return usageOf(by);
      const comparing = usageOfCallback(comparator, [0, 1]);
      return by.kind === 'field' && by.path.length === 0 ? comparing : usageThrough(usageOf(by), comparing);
    }),
  );
}

/** The usage of doing `second` to what `first` makes of the row. */
export function usageThrough(first: Usage, second: Usage): Usage {
  return combineUsages([first, { ...second, reads: 'nothing', escape: undefined, spreads: false }]);
}

/** The usage of doing all of these to one row. */
export function combineUsages(usages: readonly Usage[]): Usage {
  const runs = (what: Usage['runs']): Usage['runs'] => usages.find((usage) => usage.runs === what)?.runs;
  const changer = mostChanging(usages.flatMap((usage) => usage.changer ?? []));
  return {
    reads: usages.reduce<Reads>((reads, usage) => unionOfReads(reads, usage.reads), 'nothing'),
    escape: usages.find((usage) => usage.escape)?.escape,
    spreads: usages.some((usage) => usage.spreads),
    impurity: mostStubborn(usages.flatMap((usage) => usage.impurity ?? [])),
    changes: changer?.changes ?? 'nothing',
    changer,
    unseenCall: usages.find((usage) => usage.unseenCall)?.unseenCall,
    hasLoop: usages.some((usage) => usage.hasLoop),
    captures: [...new Set(usages.flatMap((usage) => usage.captures))],
    bound: usages.flatMap((usage) => usage.bound),
    runs: runs('closure') ?? runs('terms'),
    terms: usages.reduce((terms, usage) => terms + usage.terms, 0),
  };
}

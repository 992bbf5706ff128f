import { type Callback, type Expr, field, type Named } from '../expr/expr.js';
import { ABSENT, cheapForm, type Origins, originsOf } from '../expr/origin.js';
import type { Reshaping } from '../expr/rebase.js';
import {
  combineUsages,
  NO_USAGE,
  type Usage,
  usageOf,
  usageOfFields,
  usageOfImpurities,
  usageOfKeys,
  usageThrough,
  WHOLE_ROW_USAGE,
} from '../expr/usage.js';
import { usageOfCollector, usageOfFold, usageOfWindowFunction } from './collector-usage.js';
import type { NodeOf, Op, PlanNode } from './node.js';
import { impurityOfAction, usageOfSource } from './source-usage.js';

/** What rules may know of an operator. Whatever is not stated is unknown, and unknown means barrier. */
export interface Facts {
  /** What its expressions read of the rows of its first input, and what all of them do. */
  readonly usage: Usage;
  /** It gives rows of its first input, unchanged. */
  readonly passesRows?: boolean;
  /** It gives one row for each that it pulls, at once, and has no other input. */
  readonly keepsCount?: boolean;
  /** What it makes of a row depends on no other row of its first input, nor on the row's position. */
  readonly rowByRow?: boolean;
  /** It gives all the rows of its input in another order. */
  readonly reorders?: boolean;
  /** It keeps rows or states while it reads on, so its input runs at another time than the steps after it. */
  readonly holdsRows?: boolean;
  /** Its rows come from the user's code, which may reuse one object for all of them. */
  readonly foreignRows?: boolean;
  /** Where the fields of its rows come from in the rows of its first input. */
  readonly reshaping?: Reshaping | undefined;
  /** For a step that copies its row: the input's name for an output field, or `undefined` if it is not copied. */
  readonly copiedFrom?: (name: string) => string | undefined;
  /** It treats rows with unequal values of these keys apart from one another, and equal ones together. */
  readonly separatesBy?: readonly Expr[];
}

const ROW_BY_ROW = { keepsCount: true, rowByRow: true };
const OPAQUE: Facts = { usage: WHOLE_ROW_USAGE };

/** The operations whose facts come with their kind in the catalog, so that they weigh only on those who use them. */
type Rare = 'unpivot' | 'lift' | 'asOfJoin' | 'rollup';

export type FactFinder<Name extends Op> = (node: NodeOf<Name>) => Facts;

export const FACTS: { [Name in Exclude<Op, Rare>]: FactFinder<Name> } & { [Name in Rare]?: FactFinder<Name> } = {
  source: (source) => ({
    usage: usageOfSource(source),
    foreignRows: !['array', 'store', 'external', 'table'].includes(source.kind),
  }),
  range: () => ({ usage: NO_USAGE }),

  filter: ({ predicate }) => ({ usage: usageOf(predicate), passesRows: true, rowByRow: true }),
  // It drops no row: the moved filter has already dropped all but those on which the predicate passes or throws.
  recheck: ({ predicate }) => ({ usage: usageOf(predicate), passesRows: true, ...ROW_BY_ROW }),
  map: ({ value }) => {
    const usage = usageOf(value);
    const origins = originsOf(value);
    const reshaping = origins && { origins, copiesRow: false };
    return { usage, reshaping, foreignRows: usage.impurity !== undefined, ...ROW_BY_ROW };
  },
  flatMap: ({ value }) => ({ usage: usageOf(value), rowByRow: true, foreignRows: true }),
  peek: ({ step, action }) => ({
    usage: usageOfAction(step, action.kind === 'call' ? [action.callback] : []),
    passesRows: true,
    ...ROW_BY_ROW,
  }),
  // It must see every row, so it states nothing that would let a step drop rows ahead of it.
  tally: () => ({ usage: NO_USAGE, passesRows: true }),
  indexed: () => ({ ...OPAQUE, keepsCount: true }),

  slice: () => ({ usage: NO_USAGE, passesRows: true }),
  takeWhile: ({ predicate }) => ({ usage: usageOf(predicate), passesRows: true }),
  dropWhile: ({ predicate }) => ({ usage: usageOf(predicate), passesRows: true }),

  sort: ({ keys }) => ({ usage: usageOfKeys(keys), passesRows: true, reorders: true, holdsRows: true }),
  topK: ({ keys }) => ({ usage: usageOfKeys(keys), passesRows: true, holdsRows: true }),
  topOfEach: ({ partitionBy, keys }) => ({
    usage: combineUsages([usageOfAll(partitionBy), usageOfKeys(keys), usageOfFields([])]),
    passesRows: true,
    holdsRows: true,
  }),
  reversed: () => ({ usage: NO_USAGE, passesRows: true, reorders: true, holdsRows: true }),
  sample: () => ({ usage: NO_USAGE, passesRows: true, holdsRows: true }),

  distinct: ({ keys }) => ({ usage: usageOfAll(keys), passesRows: true, separatesBy: keys, holdsRows: true }),
  concat: () => ({ usage: NO_USAGE, passesRows: true, rowByRow: true }),
  intersect: () => ({ ...OPAQUE, holdsRows: true }),
  except: () => ({ ...OPAQUE, holdsRows: true }),

  chunk: () => ({ ...OPAQUE, holdsRows: true }),
  sliding: () => ({ ...OPAQUE, holdsRows: true }),
  scan: ({ reducer, initial }) => ({ usage: usageOfFold(reducer, initial), keepsCount: true, foreignRows: true }),
  zip: () => OPAQUE,
  gather: ({ step, create, advance, done, finish }) => {
    const callbacks = [create, advance, done, finish].filter((callback) => callback !== undefined);
    return { usage: usageOfAction(step, callbacks), foreignRows: true };
  },

  select: ({ names }) => ({
    usage: usageOfFields(names),
    reshaping: { origins: (name) => (names.includes(name) ? field(name) : ABSENT), copiesRow: false },
    ...ROW_BY_ROW,
  }),
  omit: ({ names }) => ({
    ...copying(NO_USAGE, (name) => (names.includes(name) ? undefined : name)),
    ...ROW_BY_ROW,
  }),
  rename: ({ renames }) => {
    const isLeft = (name: string): boolean => renames.some(({ from }) => from === name);
    const copiedFrom = (name: string): string | undefined =>
      renames.find(({ to }) => to === name)?.from ?? (isLeft(name) ? undefined : name);
    return { ...copying(NO_USAGE, copiedFrom), ...ROW_BY_ROW };
  },
  extend: ({ fields }) => ({ ...adding(usageOfAll(valuesOf(fields)), fields, cheapForm), ...ROW_BY_ROW }),

  join: ({ kind, leftKeys, rightKeys, as }) => {
    const usage = combineUsages([usageOfAll(leftKeys), usageThrough(NO_USAGE, usageOfAll(rightKeys))]);
    const rows = as === undefined ? { usage, passesRows: true } : adding(usage, [{ name: as, value: undefined }]);
    return { ...rows, holdsRows: true, rowByRow: kind !== 'full' };
  },
  hashCrossJoin: (node) => FACTS.join({ ...node, op: 'join', kind: 'cross' }),
  keyFilter: ({ keys }) => ({ usage: usageOfAll(keys), passesRows: true, rowByRow: true }),
  aggregate: ({ keys, aggregates }) => ({
    usage: combineUsages([usageOfAll(valuesOf(keys)), ...valuesOf(aggregates).map(usageOfCollector)]),
    holdsRows: true,
  }),
  window: ({ partitionBy, orderBy, columns }) => {
    const usages = [usageOfAll(partitionBy), usageOfKeys(orderBy), ...valuesOf(columns).map(usageOfWindowFunction)];
    return { ...adding(combineUsages(usages), columns), separatesBy: partitionBy, holdsRows: true };
  },

  mapAsync: ({ step, callback }) => ({ usage: usageOfAction(step, [callback]), foreignRows: true }),
  // Its input serves the other uses too, so nothing may be asked of it for this one alone.
  cache: ({ reads }) => ({ usage: reads ? usageOfFields(reads) : WHOLE_ROW_USAGE, holdsRows: true }),
  share: () => ({ usage: NO_USAGE, passesRows: true }),
  parallel: () => ({ usage: NO_USAGE, passesRows: true }),
  local: () => ({ usage: NO_USAGE, passesRows: true }),

  collect: ({ collector }) => ({ usage: usageOfCollector(collector) }),
  size: () => ({ usage: NO_USAGE }),
};

const known = new WeakMap<PlanNode, Facts>();

/**
 * The facts of one node, whatever its inputs.
 * @example factsOf(sort).holdsRows // true
 */
export function factsOf(node: PlanNode): Facts {
  let facts = known.get(node);
  if (facts === undefined) {
    facts = (FACTS[node.op] as (node: PlanNode) => Facts)(node);
    known.set(node, facts);
  }
  return facts;
}

function usageOfAll(exprs: readonly Expr[]): Usage {
  return combineUsages(exprs.map(usageOf));
}

function valuesOf<Value>(named: readonly Named<Value>[]): Value[] {
  return named.map(({ value }) => value);
}

function usageOfAction(step: string, callbacks: readonly Callback[]): Usage {
  return { ...usageOfImpurities([impurityOfAction(step, callbacks)]), reads: 'everything', runs: 'closure' };
}

/** The facts of a step that copies its row. It needs the row to be an object, even if no field is read. */
export function copying(usage: Usage, copiedFrom: (name: string) => string | undefined, added?: Origins): Facts {
  const origins: Origins = (name) => {
    const source = copiedFrom(name);
    if (source !== undefined) return field(source);
    return added === undefined ? ABSENT : added(name);
  };
  return {
    usage: combineUsages([usage, usageOfFields([])]),
    copiedFrom,
    reshaping: { origins, copiesRow: true, copiedFrom },
  };
}

/** The facts of a step that copies its row and sets some fields on the copy. */
function adding<Value>(
  usage: Usage,
  added: readonly Named<Value>[],
  originOf: (value: Value) => Expr | undefined = () => undefined,
): Facts {
  const values = new Map(added.map(({ name, value }) => [name, value]));
  const copiedFrom = (name: string): string | undefined => (values.has(name) ? undefined : name);
  return copying(usage, copiedFrom, (name) => originOf(values.get(name) as Value));
}

// The facts of each operator. They reach the planner through its kind in the catalog, so a bundle has those it can use.
import { type Callback, type Expr, field, type Named } from '../expr/expr.js';
import { ABSENT_FIELD, cheapForm, type Origins, originsOf } from '../expr/origin.js';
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
import { usageOfCollector, usageOfFold, usageOfWindowFunction } from './collector-facts.js';
import type { FactFinder, Facts } from './facts.js';
import { impurityOfAction } from './source-usage.js';

/** It treats each row by itself, as soon as it is pulled. */
const ROW_BY_ROW = { pulls: 'as pulled', onParts: 'apart', rowByRow: true } as const;
/** The same, and it gives exactly one row for each. */
const ONE_FOR_ONE = { ...ROW_BY_ROW, keepsCount: true } as const;

export const filter: FactFinder<'filter'> = ({ predicate }) => ({
  usage: usageOf(predicate),
  passesRows: true,
  ...ROW_BY_ROW,
});

// It drops no row: the moved filter has already dropped all but those on which the predicate passes or throws.
export const recheck: FactFinder<'recheck'> = ({ predicate }) => ({
  usage: usageOf(predicate),
  passesRows: true,
  ...ONE_FOR_ONE,
});

export const map: FactFinder<'map'> = ({ value }) => {
  const usage = usageOf(value);
  const origins = originsOf(value);
  const reshaping = origins && { origins, copiesRow: false };
  return { usage, reshaping, foreignRows: usage.impurity !== undefined, ...ONE_FOR_ONE };
};

export const flatMap: FactFinder<'flatMap'> = ({ value }) => ({
  usage: usageOf(value),
  ...ROW_BY_ROW,
  foreignRows: true,
});

export const peek: FactFinder<'peek'> = ({ step, action }) => ({
  usage: usageOfAction(step, action.kind === 'call' ? [action.callback] : []),
  passesRows: true,
  pulls: 'as pulled',
  isForEffects: true,
  keepsCount: true,
  rowByRow: true,
});

// It must see every row, so it states nothing that would let a step drop rows ahead of it.
export const tally: FactFinder<'tally'> = () => ({ usage: NO_USAGE, pulls: 'as pulled', passesRows: true });

export const indexed: FactFinder<'indexed'> = () => ({ usage: WHOLE_ROW_USAGE, pulls: 'as pulled', keepsCount: true });

export const slice: FactFinder<'slice'> = () => ({
  usage: NO_USAGE,
  pulls: 'some',
  onParts: 'again',
  passesRows: true,
});

export const takeWhile: FactFinder<'takeWhile'> = ({ predicate }) => ({
  usage: usageOf(predicate),
  pulls: 'some',
  passesRows: true,
});

export const dropWhile: FactFinder<'dropWhile'> = ({ predicate }) => ({
  usage: usageOf(predicate),
  pulls: 'as pulled',
  passesRows: true,
});

export const sort: FactFinder<'sort'> = ({ keys }) => ({
  usage: usageOfKeys(keys),
  pulls: 'all',
  passesRows: true,
  reorders: true,
});

export const topK: FactFinder<'topK'> = ({ keys }) => ({
  usage: usageOfKeys(keys),
  pulls: 'all',
  onParts: 'again',
  passesRows: true,
});

export const topOfEach: FactFinder<'topOfEach'> = ({ partitionBy, keys }) => ({
  usage: combineUsages([usageOfAll(partitionBy), usageOfKeys(keys), usageOfFields([])]),
  pulls: 'all',
  onParts: 'again',
  passesRows: true,
});

export const reversed: FactFinder<'reversed'> = () => ({
  usage: NO_USAGE,
  pulls: 'all',
  passesRows: true,
  reorders: true,
});

export const sample: FactFinder<'sample'> = () => ({ usage: NO_USAGE, pulls: 'all', passesRows: true });

export const distinct: FactFinder<'distinct'> = ({ keys }) => ({
  usage: usageOfAll(keys),
  pulls: 'as pulled',
  onParts: 'again',
  passesRows: true,
  separatesBy: keys,
});

export const concat: FactFinder<'concat'> = () => ({
  usage: NO_USAGE,
  pulls: 'as pulled',
  passesRows: true,
  rowByRow: true,
});

export const intersect: FactFinder<'intersect'> = () => ({ usage: WHOLE_ROW_USAGE, pulls: 'as pulled' });

export const except: FactFinder<'except'> = () => ({ usage: WHOLE_ROW_USAGE, pulls: 'as pulled' });

export const chunk: FactFinder<'chunk'> = () => ({ usage: WHOLE_ROW_USAGE, pulls: 'as pulled' });

export const sliding: FactFinder<'sliding'> = () => ({ usage: WHOLE_ROW_USAGE, pulls: 'as pulled' });

export const scan: FactFinder<'scan'> = ({ reducer, initial }) => ({
  usage: usageOfFold(reducer, initial),
  pulls: 'as pulled',
  keepsCount: true,
  foreignRows: true,
});

export const zip: FactFinder<'zip'> = () => ({ usage: WHOLE_ROW_USAGE, pulls: 'some' });

export const gather: FactFinder<'gather'> = ({ step, create, advance, done, finish }) => {
  const callbacks = [create, advance, done, finish].filter((callback) => callback !== undefined);
  return { usage: usageOfAction(step, callbacks), pulls: 'some', foreignRows: true };
};

export const select: FactFinder<'select'> = ({ names }) => ({
  usage: usageOfFields(names),
  reshaping: { origins: (name) => (names.includes(name) ? field(name) : ABSENT_FIELD), copiesRow: false },
  ...ONE_FOR_ONE,
});

export const omit: FactFinder<'omit'> = ({ names }) => ({
  ...copying(NO_USAGE, (name) => (names.includes(name) ? undefined : name)),
  ...ONE_FOR_ONE,
});

export const rename: FactFinder<'rename'> = ({ renames }) => {
  const isLeft = (name: string): boolean => renames.some(({ from }) => from === name);
  const copiedFrom = (name: string): string | undefined =>
    renames.find(({ to }) => to === name)?.from ?? (isLeft(name) ? undefined : name);
  return { ...copying(NO_USAGE, copiedFrom), ...ONE_FOR_ONE };
};

export const extend: FactFinder<'extend'> = ({ fields }) => ({
  ...adding(usageOfAll(valuesOf(fields)), fields, cheapForm),
  ...ONE_FOR_ONE,
});

export const join: FactFinder<'join'> = ({ kind, leftKeys, rightKeys, as }) => {
  const usage = combineUsages([usageOfAll(leftKeys), usageThrough(NO_USAGE, usageOfAll(rightKeys))]);
  const rows = as === undefined ? { usage, passesRows: true } : adding(usage, [{ name: as, value: undefined }]);
  return { ...rows, ...ROW_BY_ROW, rowByRow: kind !== 'full' };
};

export const hashCrossJoin: FactFinder<'hashCrossJoin'> = (node) => join({ ...node, op: 'join', kind: 'cross' });

export const keyFilter: FactFinder<'keyFilter'> = ({ keys }) => ({
  usage: usageOfAll(keys),
  pulls: 'as pulled',
  passesRows: true,
  rowByRow: true,
});

export const aggregate: FactFinder<'aggregate'> = ({ keys, aggregates }) => ({
  usage: combineUsages([usageOfAll(valuesOf(keys)), ...valuesOf(aggregates).map(usageOfCollector)]),
  pulls: 'all',
  onParts: 'merged',
});

export const window: FactFinder<'window'> = ({ partitionBy, orderBy, columns }) => {
  const usages = [usageOfAll(partitionBy), usageOfKeys(orderBy), ...valuesOf(columns).map(usageOfWindowFunction)];
  return { ...adding(combineUsages(usages), columns), pulls: 'all', separatesBy: partitionBy };
};

export const mapAsync: FactFinder<'mapAsync'> = ({ step, callback }) => ({
  usage: usageOfAction(step, [callback]),
  pulls: 'as pulled',
  isForEffects: true,
  foreignRows: true,
});

// Its input serves the other uses too, so nothing may be asked of it for this one alone.
export const cache: FactFinder<'cache'> = ({ reads }) => ({
  usage: reads ? usageOfFields(reads) : WHOLE_ROW_USAGE,
  pulls: 'some',
});

export const share: FactFinder<'share'> = () => ({ usage: NO_USAGE, pulls: 'as pulled', passesRows: true });

export const parallel: FactFinder<'parallel'> = () => ({ usage: NO_USAGE, pulls: 'as pulled', passesRows: true });

export const local: FactFinder<'local'> = () => ({ usage: NO_USAGE, pulls: 'as pulled', passesRows: true });

export const collect: FactFinder<'collect'> = ({ collector }) => ({
  usage: usageOfCollector(collector),
  pulls: 'all',
  onParts: 'merged',
});

// Both `unpivot` and `lift` read the fields that they set, since they refuse to replace a value.

export const unpivot: FactFinder<'unpivot'> = ({ names, name, value }) => {
  const touched = new Set([...names, name, value]);
  const facts = copying(
    usageOfFields(touched),
    (wanted) => (touched.has(wanted) ? undefined : wanted),
    (wanted) => (wanted === name || wanted === value ? undefined : ABSENT_FIELD),
  );
  return { ...facts, ...ROW_BY_ROW };
};

export const lift: FactFinder<'lift'> = ({ from, names }) => {
  const touched = new Set([from, ...names]);
  const facts = copying(
    usageOfFields(touched),
    (wanted) => (touched.has(wanted) ? undefined : wanted),
    (wanted) => (names.includes(wanted) ? field(from, wanted) : ABSENT_FIELD),
  );
  return { ...facts, ...ONE_FOR_ONE };
};

export const asOfJoin: FactFinder<'asOfJoin'> = (node) => join({ ...node, op: 'join' });

export const rollup: FactFinder<'rollup'> = (node) => aggregate({ ...node, op: 'aggregate' });

function usageOfAll(exprs: readonly Expr[]): Usage {
  return combineUsages(exprs.map(usageOf));
}

function valuesOf<Value>(named: readonly Named<Value>[]): Value[] {
  return named.map(({ value }) => value);
}

function usageOfAction(step: string, callbacks: readonly Callback[]): Usage {
  return { ...usageOfImpurities([impurityOfAction(step, callbacks)]), reads: 'everything', runs: 'closure' };
}

type CopyFacts = Pick<Facts, 'usage' | 'copiedFrom' | 'reshaping'>;

/** The facts of a step that copies its row. It needs the row to be an object, even if no field is read. */
function copying(usage: Usage, copiedFrom: (name: string) => string | undefined, added?: Origins): CopyFacts {
  const origins: Origins = (name) => {
    const source = copiedFrom(name);
    if (source !== undefined) return field(source);
    return added === undefined ? ABSENT_FIELD : added(name);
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
): CopyFacts {
  const values = new Map(added.map(({ name, value }) => [name, value]));
  const copiedFrom = (name: string): string | undefined => (values.has(name) ? undefined : name);
  return copying(usage, copiedFrom, (name) => originOf(values.get(name) as Value));
}

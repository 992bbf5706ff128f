import type { SortKey } from '../expr/expr.js';
import type { CaptureReader } from '../expr/filter-parts.js';
import { argument } from '../expr/param.js';
import { fieldAt, placeOfExpr, THE_ROW } from '../expr/row-places.js';
import { factsOf } from '../plan/facts.js';
import { columnOfRanges, type Lookup, type TopLookup } from '../plan/lookup.js';
import type { NodeOf, PlanNode } from '../plan/node.js';
import type { PlainCondition } from '../plan/plain-condition.js';
import { indexedColumnsOf, type StoredShape } from '../plan/stored-column.js';
import { withInput } from '../plan/walk.js';
import { stackedOn } from './filter-move.js';
import { fieldTypesOf, knownConditionsOf } from './known-conditions.js';
import { type Rule, type RuleContext, rule } from './rule.js';

/** It keeps planning linear on very long chains. */
const MAX_FILTERS = 32;

/** What the conditions make of one index, as a letter of a guard's answer. */
const UNTESTED = '-';
const NARROW = 'n';
const WIDE = 'w';

/** How the rule sees into a run's values. */
interface Readers {
  readonly readCapture: CaptureReader;
  findsFew(table: unknown, name: string, conditions: readonly PlainCondition[]): boolean;
}

type Narrowing = NodeOf<'filter' | 'keyFilter'>;

/** A table that has indexes, and the pure filters that stand right on it, last first. */
interface Filtered {
  readonly source: NodeOf<'source'>;
  readonly shape: StoredShape;
  readonly steps: readonly Narrowing[];
}

/**
 * Has a table find, by its indexes, the rows that its filters may keep, or the first of those in a top-k's order.
 *
 * Safe because the table leaves out only rows that those steps would drop, and gives the others in input order. The
 * steps stay. It must not fire where one of them could throw on a row that is left out, or has an effect.
 */
export function useIndex(readers: Readers): Rule {
  return rule('use-index', ['filter', 'keyFilter', 'topK'], (node, context) => {
    // Workers each read a stretch of the table.
    if (context.demand.isForEngine) return node;
    return node.op === 'topK' ? forTopK(node, context, readers) : forFilters(node, context, readers);
  });
}

function filteredTableAt(last: PlanNode): Filtered | undefined {
  const steps: Narrowing[] = [];
  let source = last;
  for (
    ;
    (source.op === 'filter' || source.op === 'keyFilter') && steps.length < MAX_FILTERS;
    [source] = source.inputs
  ) {
    if (factsOf(source).usage.impurity) return undefined;
    steps.push(source);
  }
  if (source.op !== 'source' || source.shape === undefined || source.bounds || source.lookup) return undefined;
  return indexedColumnsOf(source.shape).length > 0 ? { source, shape: source.shape, steps } : undefined;
}

/** What the filters say, and which indexes find few rows by that. So a wide range gets the very plan of a scan. */
function examine({ source, shape, steps }: Filtered, context: RuleContext, readers: Readers) {
  const filters = steps.filter((step) => step.op === 'filter').reverse();
  const knownIn = knownConditionsOf(filters, fieldTypesOf(shape), context.effects, readers.readCapture);
  const indexed = indexedColumnsOf(shape);
  const answer = context.decide((args) => {
    const { conditions, isComplete } = knownIn(args);
    const names = conditions.map(columnOfRanges);
    const table = argument(source.source, args);
    const useOf = (name: string): string => {
      if (!names.includes(name)) return UNTESTED;
      return readers.findsFew(table, name, conditions) ? NARROW : WIDE;
    };
    return `${Number(isComplete)}${indexed.map(useOf).join('')}`;
  });
  return {
    knownIn,
    isComplete: answer[0] === '1',
    indexes: indexed.filter((_name, at) => answer[at + 1] === NARROW),
    tested: indexed.filter((_name, at) => answer[at + 1] !== UNTESTED),
  };
}

function withLookup(table: Filtered, lookup: Lookup, node: PlanNode, context: RuleContext): PlanNode {
  context.rewrote({ kind: 'index-used', node, names: lookup.indexes });
  return stackedOn({ ...table.source, lookup }, table.steps);
}

function forFilters(last: Narrowing, context: RuleContext, readers: Readers): PlanNode {
  const table = filteredTableAt(last);
  if (table === undefined) return last;
  const { knownIn, isComplete, indexes } = examine(table, context, readers);
  const keys = keysFor(table, isComplete);
  const used = [...new Set(keys ? [keys.name, ...indexes] : indexes)];
  if (used.length === 0) return last;
  return withLookup(table, { indexes: used, conditions: context.derive(knownIn), keys }, last, context);
}

/** A key filter that looks only at integers leaves the other rows to the filters after it, which could throw on those. */
function keysFor({ shape, steps }: Filtered, cannotThrow: boolean): Lookup['keys'] {
  const first = steps.at(-1);
  if (first?.op !== 'keyFilter' || (first.onlyIntegers && !cannotThrow)) return undefined;
  const names = first.keys.map((by) => columnOfKey({ by }));
  const name = indexedColumnsOf(shape).find((indexed) => names.includes(indexed));
  return name === undefined ? undefined : { name, passedKeys: first.passedKeys, part: names.indexOf(name) };
}

function forTopK(topK: NodeOf<'topK'>, context: RuleContext, readers: Readers): PlanNode {
  const [input] = topK.inputs;
  const tally = input.op === 'tally' ? input : undefined;
  const table = filteredTableAt(tally?.inputs[0] ?? input);
  if (table === undefined || table.steps.some(({ op }) => op === 'keyFilter')) return topK;

  const types = fieldTypesOf(table.shape);
  const [name, ...others] = topK.keys.map(columnOfKey);
  const canFail = others.some((other) => other === undefined || !types.has(other));
  if (name === undefined || !indexedColumnsOf(table.shape).includes(name) || canFail) return topK;
  const { knownIn, isComplete, indexes, tested } = examine(table, context, readers);
  if (!isComplete) return topK;

  const { start, ...withoutStart } = topK;
  const { descending = false, missingFirst = false } = topK.keys[0] as SortKey;
  const withTies = others.length > 0;
  const { end } = topK;
  const skips = !withTies && table.steps.length === 0 && start;
  const top: TopLookup = {
    name,
    descending,
    missingFirst,
    withTies,
    end,
    tally: tally?.tally,
    ...(skips && { start }),
  };
  // A page's total may be the size of a range in any index, however wide.
  const helping = tally ? tested : indexes;
  const lookup = { indexes: [...new Set([name, ...helping])], conditions: context.derive(knownIn), top };
  const rows = withLookup(table, lookup, topK, context);
  const counted = tally === undefined ? rows : withInput(tally, rows);
  if (!skips) return withInput(topK, counted);

  // A top-k of no rows would pull none, and a page's total would go uncounted. The table gives it none in that case.
  const count = context.derive((args) => Math.max(1, argument<number>(end, args) - argument<number>(start, args) || 0));
  return { ...withoutStart, end: count, inputs: [counted] };
}

function columnOfKey({ by, collator, comparator }: SortKey): string | undefined {
  const field = collator || comparator ? undefined : fieldAt(placeOfExpr(by, THE_ROW));
  return typeof field === 'string' ? field : undefined;
}

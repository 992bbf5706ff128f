// Rules that look right and are not. Each is the kind of mistake that a planner makes, and must be caught.
import { rebaseKey } from '../../planner/expr/rebase.js';
import { usageOf } from '../../planner/expr/usage.js';
import { factsOf } from '../../planner/plan/facts.js';
import { withInput } from '../../planner/plan/walk.js';
import { dropUnneededSort } from '../../planner/rules/drop-unneeded-sort.js';
import { pushFilterBelowSort } from '../../planner/rules/push-filter-below-sort.js';
import { pushFilterIntoJoin } from '../../planner/rules/push-filter-into-join.js';
import { rule } from '../../planner/rules/rule.js';
import type { Mood } from './generate/shapes.js';
import type { Setup } from './run.js';

const isPure = (node) => factsOf(node).usage.impurity === undefined;
const reversed = (input) => ({ op: 'reversed', step: 'reversed', inputs: [input] });

/** Swaps a step with the one before it, once, wherever `applies` says so. */
const swapping = (applies) => (node) => {
  const [below] = node.inputs;
  if (node.swapped || below.swapped || !applies(below, node)) return node;
  return withInput(below, { ...node, swapped: true, inputs: [below.inputs[0]] });
};

const purelyBelow = (op, applies = (_below, _node) => true) =>
  swapping((below, node) => below.op === op && isPure(node) && isPure(below) && applies(below, node));

function readsNoColumn(window, filter) {
  const { reads } = usageOf(filter.predicate);
  return reads instanceof Set && !window.columns.some(({ name }) => reads.has(name));
}

function intoRightOfLeftJoin(filter, context) {
  const [join] = filter.inputs;
  if (join.kind !== 'left') return filter;
  const moved = pushFilterIntoJoin.apply(withInput(filter, { ...join, kind: 'inner' }), context);
  return moved.op === 'join' ? { ...moved, kind: 'left' } : filter;
}

function intoJoinWithoutRecheck(filter, context) {
  const moved = pushFilterIntoJoin.apply(filter, context);
  if (moved.op !== 'recheck') return moved;
  const [join] = moved.inputs;
  return {
    ...join,
    inputs: join.inputs.map((side) => (side.errorFlag === moved.errorFlag ? { ...side, errorFlag: undefined } : side)),
  };
}

function unstableTopK(slice) {
  const [sort] = slice.inputs;
  if (sort.op !== 'sort' || !slice.end || !isPure(sort)) return slice;
  return { op: 'topK', step: sort.step, keys: sort.keys, end: slice.end, inputs: [reversed(sort.inputs[0])] };
}

function deferMapOnAnySource(sort, { effects }) {
  const [map] = sort.inputs;
  const { reshaping, rowByRow, keepsCount } = factsOf(map);
  const { reads } = factsOf(sort).usage;
  if (effects.changes === 'rows' || !reshaping || !rowByRow || !keepsCount || !(reads instanceof Set)) return sort;
  if (![...reads].every((name) => reshaping.origins(name))) return sort;
  return withInput(map, { ...sort, keys: sort.keys.map((key) => rebaseKey(key, reshaping)), inputs: map.inputs });
}

/** The same rows come out, so only the count of pulls can show it. */
function readOneRowAhead(slice, { derive }) {
  const [source] = slice.inputs;
  if (source.kind !== 'iterable' || !slice.end || slice.swapped) return slice;
  const ahead = { ...slice, end: derive((args) => args[slice.end.param] + 1), swapped: true };
  return withInput(slice, reversed(reversed(ahead)));
}

/** A mistake, and where to look for a program that shows it. */
export interface Planted {
  name: string;
  /** The rules that make the mistake, in place of the planner's own. */
  batches: Setup['batches'];
  /** Text that a program must have for the mistake to matter. It only saves running the others. */
  sign: RegExp;
  mood: Partial<Mood>;
  /** What the complaint must say, where it matters which check notices. */
  complaint?: RegExp;
}

const planted = (name: string, op, sign: RegExp, rewrite, mood = {}): Planted => ({
  name,
  batches: [[rule(name, [op], rewrite)]],
  sign,
  mood,
});
const EFFECTS = { effects: true, captures: true };

export const PLANTED_RULES = [
  planted('a filter crosses a limit', 'filter', /limit.*\n\s*\.(filter|where)/, purelyBelow('slice')),
  planted(
    'a filter on any field goes below distinct',
    'filter',
    /distinct.*\n\s*\.(filter|where)/,
    purelyBelow('distinct'),
  ),
  planted('a filter goes below a window', 'filter', /window.*(filter|where)/s, purelyBelow('window', readsNoColumn)),
  planted('a filter overtakes its guard', 'filter', /!= null/, purelyBelow('filter')),
  planted('a filter goes into the right of a left join', 'filter', /leftJoin/, intoRightOfLeftJoin),
  planted('a filter goes into a join without a recheck', 'filter', /semiJoin/, intoJoinWithoutRecheck),
  planted(
    'an impure filter goes below a sort',
    'filter',
    /orderBy/,
    swapping((below, filter) => below.op === 'sort' && !isPure(filter)),
    EFFECTS,
  ),
  planted(
    'a filter goes below a sort though a variable that it captures changes',
    'filter',
    /ticks\) % 3/,
    (filter, context) => pushFilterBelowSort.apply(filter, { ...context, effects: { changes: 'nothing' } }),
    { ...EFFECTS, volatile: false },
  ),
  ...['twice', 'sharing'].map((aliasing) =>
    planted(
      `a filter goes below a sort though an effect on one row changes another, by ${aliasing}()`,
      'filter',
      new RegExp(`data\\(${aliasing}.*\\.where.*peek`, 's'),
      (filter, context) =>
        pushFilterBelowSort.apply(filter, { ...context, effects: { ...context.effects, changes: 'variables' } }),
      { ...EFFECTS, volatile: true },
    ),
  ),
  planted(
    'a skip goes below a peek',
    'slice',
    /peek.*skip/s,
    swapping((below) => below.op === 'peek'),
    EFFECTS,
  ),
  planted('a limit goes below a flatMap', 'slice', /flatMap.*\n\s*\.(limit|skip)/, purelyBelow('flatMap')),
  planted('a limit reads one row ahead', 'slice', /counting.*limit/s, readOneRowAhead, {
    effects: false,
    hidden: false,
    volatile: false,
  }),
  planted('top-k is not stable', 'slice', /orderBy/, unstableTopK),
  planted(
    'an impure map is dropped under count',
    'map',
    /\.map\(.*query\.count/s,
    (map, { demand }) => (demand.reads === 'nothing' ? map.inputs[0] : map),
    EFFECTS,
  ),
  planted('a map is deferred on a cursor that reuses its row', 'sort', /cursor.*orderBy/s, deferMapOnAnySource, {
    effects: false,
    hidden: false,
    volatile: true,
  }),
  planted('a sort is dropped though its order is seen', 'sort', /orderBy/, (sort, context) =>
    dropUnneededSort.apply(sort, {
      ...context,
      demand: { ...context.demand, order: context.demand.reads === 'everything' },
    }),
  ),
];

import type { Args, Param } from '../expr/param.js';
import { factsOf } from '../plan/facts.js';
import type { NodeOf, PlanNode } from '../plan/node.js';
import { withInput } from '../plan/walk.js';
import { DROPS_UNMATCHED_LEFT, DROPS_UNMATCHED_RIGHT } from './join-sides.js';
import { routeOfKeys, type Stop } from './key-route.js';
import { estimateRows, rowsOfSource } from './row-estimate.js';
import { type Rule, type RuleContext, rule } from './rule.js';

type Join = NodeOf<'join'>;

/** What a right side of unknown size, such as a file, is taken to have. */
const ROWS_IF_UNKNOWN = 100_000;

/** To read a row of the right side and drop it costs about this part of what it costs to hold one. */
const COST_OF_READING = 0.25;

/** A left side that nothing has filtered is likely to match every right row, unless it is far smaller. */
const WEIGHT_IF_WHOLE = 4;

/** The interpreter nests the left side of a join that reads it first. */
const MAX_LEFT_NODES = 100;

/**
 * Passes the keys of one side of a join to the other as a filter, which goes as far down as the key can be traced. The
 * side that gives the keys is read first: the right, as written, or the left if that looks smaller, so that only the
 * right rows with a match are held.
 *
 * Safe because the filter drops only rows that would match nothing, whole groups at a time, and passes only pure steps.
 * It must not reach a side whose unmatched rows are part of the result. The left side is read first only if nobody
 * could tell: it is in memory, and the query has no effects. Its rows still come out in order, and its error last.
 *
 * @param minRows A side with fewer rows than this is not worth filtering.
 */
export function passingJoinKeys(minRows: number): Rule {
  return rule('pass-join-keys', ['join'], (join, context) => {
    const { demand, effects } = context;
    const mayPass = !join.passedKeys && !join.probe && !demand.isForEngine && effects.changes !== 'rows';
    if (!mayPass || factsOf(join).usage.impurity) return join;
    return fromLeft(join, context, minRows) ?? fromRight(join, context, minRows) ?? join;
  });
}

export const passJoinKeys: Rule = passingJoinKeys(1000);

function fromLeft(join: Join, context: RuleContext, minRows: number): Join | undefined {
  const left = estimateRows(join.inputs[0]);
  const isUnseen = context.effects.cause === undefined && left.isInMemory && left.nodes <= MAX_LEFT_NODES;
  // Steps that stop early may need very few of the left rows.
  if (!DROPS_UNMATCHED_RIGHT.includes(join.kind) || !isUnseen || context.demand.stopsEarly) return undefined;
  const route = routeOfKeys(join.inputs[1], join.rightKeys);
  if (route.length === 0) return undefined;

  const right = estimateRows(join.inputs[1]);
  const rightRows = (args: Args): number => rowsOfSource(right.source, args) ?? ROWS_IF_UNKNOWN;
  const isLeftSmaller = (args: Args): boolean => {
    const rows = rightRows(args);
    const leftRows = (rowsOfSource(left.source, args) as number) * (left.share < 1 ? left.share : WEIGHT_IF_WHOLE);
    return rows >= minRows && leftRows < rows * Math.max(right.share, COST_OF_READING);
  };
  if (!context.decide(isLeftSmaller)) return undefined;

  const passedKeys = newBox(context);
  const filtered = withFilters(route, passedKeys, { looksUp: true, overtakes: true });
  context.rewrote({ kind: 'left-keys-passed', node: join });
  return { ...withInput(join, filtered, 1), passedKeys, leftBatch: context.derive(rightRows) };
}

function fromRight(join: Join, context: RuleContext, minRows: number): Join | undefined {
  if (!DROPS_UNMATCHED_LEFT.includes(join.kind)) return undefined;
  const route = routeOfKeys(join.inputs[0], join.leftKeys);
  const last = route.at(-1);
  // A join with a whole table is mostly there to add a field, and finds every key.
  const overtakes = join.kind === 'semi' || estimateRows(join.inputs[1]).share < 1;
  // The join does its own look-up, so another pays only by the steps that it spares.
  const looksUp = route.slice(0, -1).some(({ node }) => !isFilter(node) && (overtakes || node.op !== 'join'));
  if (last === undefined || !(looksUp || overtakes)) return undefined;
  const { source } = estimateRows(last.node);
  if (!context.decide((args) => (rowsOfSource(source, args) ?? minRows) >= minRows)) return undefined;

  const passedKeys = newBox(context);
  context.rewrote({ kind: 'right-keys-passed', node: join, onlyIntegers: !looksUp });
  return { ...withInput(join, withFilters(route, passedKeys, { looksUp, overtakes })), passedKeys };
}

function newBox(context: RuleContext): Param {
  return context.derive(() => ({}));
}

function isFilter({ op }: PlanNode): boolean {
  return op === 'filter' || op === 'recheck' || op === 'keyFilter';
}

/**
 * The start of a route, with key filters along it. A look-up may cost more than the filters at the route's end, so it
 * comes after them. Only the test of integers, which is one bit, overtakes those.
 */
function withFilters(route: readonly Stop[], passedKeys: Param, wanted: { looksUp: boolean; overtakes: boolean }) {
  const end = route.length - 1;
  const afterFilters = route.slice(0, end).findLastIndex(({ node }) => !isFilter(node)) + 1;
  let plan: PlanNode | undefined;
  for (let at = end; at >= 0; at--) {
    const { node, keys, feedsGroups } = route[at] as Stop;
    plan = plan === undefined ? node : withInput(node, plan, route[at + 1]?.position);
    const filter = {
      op: 'keyFilter',
      step: 'keyFilter',
      keys,
      passedKeys,
      ...(feedsGroups && { feedsGroups }),
      inputs: [plan],
    } as const;
    if (wanted.looksUp && at === afterFilters) plan = filter;
    else if (wanted.overtakes && at === end) plan = { ...filter, onlyIntegers: true };
  }
  return plan as PlanNode;
}

import { type Reshaping, rebaseKey } from '../expr/rebase.js';
import { factsOf } from '../plan/facts.js';
import type { PlanNode } from '../plan/node.js';
import { hasStableRows } from '../plan/subtree-facts.js';
import { withInput } from '../plan/walk.js';
import type { Obstacle } from './notes.js';
import { changingInputs, impureStep, unknownFields } from './obstacles.js';
import { type Rule, rule } from './rule.js';

const MAY_REUSE_ROWS: Obstacle = { kind: 'reused-rows' };

/**
 * Runs a map after a top-k, on the few rows that are left.
 *
 * Safe because the map is pure and each key is computed just as from the mapped row. The top-k now holds the rows ahead
 * of the map, so it must not fire where an iterator may reuse them.
 */
export const deferMap: Rule = rule('defer-map', ['topK'], (topK, context) => {
  const [map] = topK.inputs;
  const { keepsCount, rowByRow, passesRows, reshaping, usage } = factsOf(map);
  if (!keepsCount || !rowByRow || passesRows) return topK;

  const input = map.inputs[0] as PlanNode;
  const keysObstacle = impureStep(topK) ?? impureStep(map, topK);
  const obstacle = keysObstacle ?? unknownFields(factsOf(topK).usage, map, reshaping);
  if (obstacle) {
    context.blocked(topK, obstacle);
    return topK;
  }
  const mapObstacle = changingInputs(usage, context) ?? (hasStableRows(input) ? undefined : MAY_REUSE_ROWS);
  if (mapObstacle) {
    context.blocked(map, mapObstacle);
    return topK;
  }

  context.rewrote({ kind: 'map-deferred', node: map, other: topK });
  const keys = topK.keys.map((key) => rebaseKey(key, reshaping as Reshaping));
  return withInput(map, { ...topK, keys, inputs: [input] });
});

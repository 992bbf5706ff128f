import { isConsistent } from '../expr/comparators.js';
import { isSameField } from '../expr/conditions.js';
import { type Expr, type FieldExpr, field } from '../expr/expr.js';
import { fieldReadsOf } from '../expr/field-reads.js';
import { cheapForm } from '../expr/origin.js';
import { factsOf } from '../plan/facts.js';
import type { PlanNode } from '../plan/node.js';

/** A place on the way down from a join where its key can be read: the rows that `node` gives. */
export interface Stop {
  readonly node: PlanNode;
  readonly keys: readonly FieldExpr[];
  /** Which input of the stop before this one it is. */
  readonly position: number;
  /** A step between here and the join treats the rows of one key together. */
  readonly feedsGroups: boolean;
}

/** It keeps planning linear on very long chains. */
const MAX_STOPS = 32;

/**
 * The places where dropping all rows with some key drops just the rows with that key from `input`, nearest first. There
 * are none if a key is more than a path.
 */
export function routeOfKeys(input: PlanNode, joinKeys: readonly Expr[]): Stop[] {
  const keys = allOf(joinKeys.map(pathOf));
  const route: Stop[] = [];
  let stop: Stop | undefined = keys && { node: input, keys, position: 0, feedsGroups: false };
  for (; stop !== undefined && route.length < MAX_STOPS; stop = nextStop(stop)) route.push(stop);
  return route;
}

function nextStop({ node, keys, feedsGroups }: Stop): Stop | undefined {
  const { usage, rowByRow, reorders, separatesBy } = factsOf(node);
  if (usage.impurity) return undefined;
  const into = (position: number, moved: (FieldExpr | undefined)[], groups = false): Stop | undefined => {
    const paths = allOf(moved);
    const input = node.inputs[position];
    return paths && input && { node: input, keys: paths, position, feedsGroups: feedsGroups || groups };
  };

  if (node.op === 'aggregate') {
    const groupKey = ({ path }: FieldExpr) => node.keys.find(({ name }) => path.length === 1 && name === path[0]);
    return into(
      0,
      keys.map((key) => pathOf(groupKey(key)?.value)),
      true,
    );
  }
  if (node.op === 'join' && node.kind === 'inner' && keys.every(({ path }) => path[0] === node.as)) {
    return into(
      1,
      keys.map(({ path }) => field(...path.slice(1))),
    );
  }

  const onInput = keys.map((key) => keyOnInput(key, node));
  if (separatesBy !== undefined) {
    const separates = (key: FieldExpr | undefined) => key && separatesBy.some((other) => isSameField(key, other));
    return onInput.every(separates) ? into(0, onInput, true) : undefined;
  }
  // With a comparator that contradicts itself, the order of two rows may depend on those that are dropped.
  const keepsOrder = reorders && (node.op !== 'sort' || isConsistent(node.keys));
  return (rowByRow || keepsOrder) && node.op !== 'concat' ? into(0, onInput) : undefined;
}

function keyOnInput(key: FieldExpr, node: PlanNode): FieldExpr | undefined {
  const { passesRows, reshaping } = factsOf(node);
  if (passesRows) return key;
  const [name, ...rest] = key.path;
  const origin = name === undefined ? undefined : pathOf(reshaping?.origins(name));
  return origin && field(...origin.path, ...rest);
}

/** A path gives `undefined` where the callback would throw. That does no harm, since a key filter keeps such a row. */
function pathOf(key: Expr | undefined): FieldExpr | undefined {
  const cheap = key && cheapForm(key);
  if (cheap?.kind === 'field') return cheap;
  const reads = cheap?.kind === 'term' ? fieldReadsOf(cheap.term) : undefined;
  return reads && field(...reads.map(({ name }) => name));
}

function allOf(keys: readonly (FieldExpr | undefined)[]): readonly FieldExpr[] | undefined {
  return keys.every((key) => key !== undefined) ? keys : undefined;
}

import { argument, type Param } from '../expr/param.js';
import { runningNodes } from '../plan/caches.js';
import type { PlanNode, SourceKind } from '../plan/node.js';
import { valuesOf } from '../plan/node-values.js';
import { isPureThroughout } from '../plan/subtree-facts.js';
import { foldPlan, postOrder, withInputs } from '../plan/walk.js';
import { withCacheIds } from './identify-caches.js';
import type { Rule, RuleContext } from './rule.js';

/** Each is compared with the others, in every run. */
const MAX_AGGREGATES = 16;

/** The sources that give the same rows each time, and run none of the user's code. A database shares for itself. */
const REPEATABLE: readonly SourceKind[] = ['array', 'store', 'external'];

/** The plans that have been searched. A second search would only repeat its questions. */
const searched = new WeakSet<RuleContext>();

/**
 * Computes an aggregate once if the query has it twice, with the same sources, callbacks and values. An aggregate holds
 * its groups anyway, so holding its rows costs little. Any other step may give more rows than fit.
 *
 * Safe because it is pure, nothing in the run changes what it reads, and each use gets rows of its own. It must not
 * fire over an iterator, which may give other rows the second time.
 */
export const shareSubquery: Rule = {
  name: 'share-subquery',
  apply(given, context) {
    if (!context.isRoot || context.effects.changes !== 'nothing' || searched.has(context)) return given;
    searched.add(context);
    const nodes = postOrder(given);
    if (nodes.filter(({ op }) => op === 'aggregate').length < 2 || nodes.every(({ inputs }) => inputs.length < 2)) {
      return given;
    }
    const root = withCacheIds(given, context);
    const ids = idsOfRepeated(root, context);
    return foldPlan<PlanNode>(root, (node, inputs) => {
      const id = ids.get(node);
      const same = withInputs(node, inputs);
      return id === undefined ? same : { op: 'cache', step: 'cache', id, isUnwritten: true, inputs: [same] };
    });
  },
};

function idsOfRepeated(root: PlanNode, context: RuleContext): Map<PlanNode, number> {
  const candidates = runningNodes(root)
    .filter(({ op }) => op === 'aggregate')
    .slice(0, MAX_AGGREGATES)
    .filter((node) => canBeShared(node, root, context));
  const ids = new Map<PlanNode, number>();
  /** The nodes of the copies that will not run. */
  const spared = new Set<PlanNode>();
  const shapes = candidates.map(shapeOf);
  for (const [position, node] of candidates.entries()) {
    if (spared.has(node)) continue;
    const first = candidates.find(
      (other, at) =>
        at < position && shapes[at] === shapes[position] && !spared.has(other) && haveSameValues(other, node, context),
    );
    if (first === undefined) continue;
    // Written caches have the ids from 0 up.
    const id = -1 - candidates.indexOf(first);
    if (!ids.has(first)) context.rewrote({ kind: 'shared', node: first });
    ids.set(first, id).set(node, id);
    for (const inner of postOrder(node)) spared.add(inner);
  }
  return ids;
}

function canBeShared(aggregate: PlanNode, root: PlanNode, context: RuleContext): boolean {
  const nodes = postOrder(aggregate);
  if (!isPureThroughout(aggregate) || nodes.some((node) => node.op === 'source' && !REPEATABLE.includes(node.kind))) {
    return false;
  }
  // Each use of a sample without a seed chooses anew.
  if (nodes.some((node) => node.op === 'sample' && node.seed === undefined)) return false;
  // A later run is asked about its values before it has derived any.
  if (paramsOf(aggregate).some(context.isDerived)) return false;

  // A recheck outside would wait for the flag of a filter that does not run.
  const inside = new Set(nodes);
  const flags = new Set(nodes.flatMap((node) => (node.op === 'filter' ? (node.errorFlag ?? []) : [])));
  return !postOrder(root).some((node) => node.op === 'recheck' && flags.has(node.errorFlag) && !inside.has(node));
}

/** Equal for plans that differ only in their values. Each copy of a moved filter has a flag of its own. */
function shapeOf(plan: PlanNode): string {
  const shapes = postOrder(plan).map((node) =>
    JSON.stringify({ ...node, inputs: node.inputs.length }, (name, part) =>
      name === 'param' || name === 'errorFlag' || name === 'reading' ? true : part,
    ),
  );
  return shapes.join();
}

function paramsOf(plan: PlanNode): Param[] {
  return postOrder(plan).flatMap((node) => valuesOf(node).map(({ param }) => param));
}

function haveSameValues(a: PlanNode, b: PlanNode, context: RuleContext): boolean {
  const [ofA, ofB] = [paramsOf(a), paramsOf(b)];
  return context.decide((args) =>
    ofA.every((param, position) => Object.is(argument(param, args), argument(ofB[position] as Param, args))),
  );
}

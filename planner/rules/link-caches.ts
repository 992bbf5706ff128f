import { argument, type Param } from '../expr/param.js';
import type { Cache } from '../plan/caches.js';
import type { PlanNode } from '../plan/node.js';
import { foldPlan, postOrder, walkTree, withInputs } from '../plan/walk.js';
import { withoutLoneCaches } from './drop-lone-cache.js';
import { isInDatabase } from './placement.js';
import type { Rule, RuleContext } from './rule.js';

/**
 * Makes caches ready to run. This gives `cache()` its meaning, so it is applied with the planner off too, and last.
 * All uses of a cache get one input and one store, and a `share` goes above the step where they meet.
 */
export const linkCaches: Rule = {
  name: 'link-caches',
  apply(given, context) {
    if (!postOrder(given).some(({ op }) => op === 'cache')) return given;
    const root = withoutLoneCaches(given, { ...context, rewrote: () => {} });
    const hasEngines = postOrder(root).some(({ op }) => op === 'local');
    const inputById = inputsToRun(root);
    const linked = new Map<number | undefined, Cache>();

    const inputsOf = (node: PlanNode): readonly PlanNode[] => {
      if (node.op !== 'cache') return isStatement(node) ? [] : node.inputs;
      return linked.has(node.id) ? [] : [inputById.get(node.id) as PlanNode];
    };
    const plan = walkTree<PlanNode, PlanNode>(root, inputsOf, (node, inputs) => {
      if (node.op !== 'cache') return isStatement(node) ? node : withInputs(node, inputs);
      let first = linked.get(node.id);
      if (first === undefined) {
        const input = hasEngines ? withFunctionsCalledOnce(inputs[0] as PlanNode, context) : (inputs[0] as PlanNode);
        first = { ...node, number: linked.size + 1, store: context.derive(() => ({})), inputs: [input] };
        linked.set(node.id, first);
      }
      return { ...first };
    });
    return [...linked.values()].reduce(withShare, plan);
  },
};

/** A database shares the uses in one statement by their ids alone. */
function isStatement(node: PlanNode): boolean {
  return node.op === 'local' && isInDatabase(node.inputs[0]);
}

/** Which copy serves all uses. One that was planned for threads can run here too, but not the other way round. */
function inputsToRun(root: PlanNode): Map<number | undefined, PlanNode> {
  const chosen = new Map<number | undefined, PlanNode>();
  const enter = ([node, isOnThreads]: readonly [PlanNode, boolean]) => {
    if (node.op === 'cache' && (isOnThreads || !chosen.has(node.id))) chosen.set(node.id, node.inputs[0]);
    const inputs = isStatement(node) ? [] : node.inputs;
    return inputs.map((input) => [input, isOnThreads || node.op === 'local'] as const);
  };
  walkTree<readonly [PlanNode, boolean], void>([root, false], enter, () => {});
  return chosen;
}

/** Puts a `share` above the first step that has all uses of a cache below it. */
function withShare(root: PlanNode, { store, number }: Cache): PlanNode {
  const isUse = (node: PlanNode): boolean => node.op === 'cache' && node.store === store;
  const total = postOrder(root).filter(isUse).length;
  const combine = (node: PlanNode, inputs: { node: PlanNode; uses: number }[]) => {
    const uses = inputs.reduce((sum, input) => sum + input.uses, isUse(node) ? 1 : 0);
    const same = withInputs(
      node,
      inputs.map((input) => input.node),
    );
    if (uses < total) return { node: same, uses };
    const share: PlanNode = { op: 'share', step: 'share', store: store as Param, number, inputs: [same] };
    return { node: share, uses: 0 };
  };
  return foldPlan(root, combine).node;
}

/** Threads start each input of a stage as a run of its own, and each of those would call a source function. */
function withFunctionsCalledOnce(input: PlanNode, context: RuleContext): PlanNode {
  return foldPlan<PlanNode>(input, (node, inputs) => {
    if (node.op === 'cache') return node;
    if (node.op !== 'source' || node.kind !== 'function') return withInputs(node, inputs);
    return { ...node, source: context.derive((args) => once(argument(node.source, args))) };
  });
}

function once(open: () => unknown): () => unknown {
  let opened: { readonly source: unknown } | undefined;
  return () => {
    opened ??= { source: open() };
    return opened.source;
  };
}

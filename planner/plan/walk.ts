import type { PlanNode } from './node.js';

/** Every node, each after its inputs. Like all walks here it uses no recursion, because chains can be very long. */
export function postOrder(root: PlanNode): PlanNode[] {
  const nodes: PlanNode[] = [];
  const pending = [root];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    nodes.push(node);
    for (const input of node.inputs) pending.push(input);
  }
  return nodes.reverse();
}

/** A node and its first inputs, source first. */
export function chainOf(root: PlanNode): PlanNode[] {
  const chain: PlanNode[] = [];
  for (let node: PlanNode | undefined = root; node !== undefined; node = node.inputs[0]) chain.push(node);
  return chain.reverse();
}

/** Computes a result for each node from those of its inputs. With a `memo`, known subtrees are not entered again. */
export function foldPlan<Result>(
  root: PlanNode,
  combine: (node: PlanNode, inputs: Result[]) => Result,
  memo?: WeakMap<PlanNode, Result>,
): Result {
  return walkTree<PlanNode, Result>(
    root,
    (node) => (memo?.has(node) ? [] : node.inputs),
    (node, inputs) => {
      if (memo?.has(node)) return memo.get(node) as Result;
      const result = combine(node, inputs);
      memo?.set(node, result);
      return result;
    },
  );
}

/** Walks any tree depth first: `enter` gives an item's children, and `leave` combines their results. */
export function walkTree<Item, Result>(
  root: Item,
  enter: (item: Item) => readonly Item[],
  leave: (item: Item, children: Result[]) => Result,
): Result {
  const frameOf = (item: Item) => ({ item, children: enter(item), results: [] as Result[] });
  const parents: ReturnType<typeof frameOf>[] = [];
  let frame = frameOf(root);
  for (;;) {
    if (frame.results.length < frame.children.length) {
      parents.push(frame);
      frame = frameOf(frame.children[frame.results.length] as Item);
      continue;
    }
    const result = leave(frame.item, frame.results);
    const parent = parents.pop();
    if (parent === undefined) return result;
    parent.results.push(result);
    frame = parent;
  }
}

/** The node on other inputs, or the node itself if they are the ones that it has. */
export function withInputs<Node extends PlanNode>(node: Node, inputs: readonly PlanNode[]): Node {
  const isSame = inputs.length === node.inputs.length && inputs.every((input, at) => input === node.inputs[at]);
  return isSame ? node : { ...node, inputs };
}

/** The node with one input replaced. */
export function withInput<Node extends PlanNode>(node: Node, input: PlanNode, position = 0): Node {
  const inputs: readonly PlanNode[] = node.inputs;
  return withInputs(node, inputs.with(position, input));
}

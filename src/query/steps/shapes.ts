import type { Expr } from '../../../planner/expr/expr.js';
import type { NodeFields } from '../../../planner/plan/node.js';
import { createKeyedStep, createStep, type NodeMaker, type Step } from '../../backends/step.js';
import type { CheckedSelector } from '../params.js';
import { FIRST_PARAM, Params, plainKeyOf, textOfKey } from '../params.js';
import type { Describe } from '../part.js';

/** The values of a step that has none. */
export const NO_VALUES: readonly unknown[] = [];

/** Makes a step of any shape. It has no key, so the cache goes by its whole node, which is always right. */
export function describedStep(inputs: readonly Step[], describe: Describe<NodeFields>): Step {
  const params = new Params();
  return createStep(describe(params), params.values, inputs);
}

/** Makes a step whose method and operation say everything about its node, so the operation's name serves as the key. */
export function fixedStep(node: NodeFields, inputs: readonly Step[], values = NO_VALUES): Step {
  return createStep(node, values, inputs, node.op);
}

/** A node that varies only by one selector. */
export interface SelectorNode {
  readonly withExpr: (step: string, expr: Expr) => NodeFields;
  /** For a plain callback, given its key. */
  readonly withCallback: NodeMaker;
}

/** Describes such a node. */
export function selectorNode(withExpr: SelectorNode['withExpr']): SelectorNode {
  return {
    withExpr,
    withCallback: (step, key) => withExpr(step, { kind: 'call', callback: { ...textOfKey(key), fn: FIRST_PARAM } }),
  };
}

/** Makes a step of such a node. These are the commonest steps, so a plain callback's text serves as the key. */
export function selectorStep(input: Step, step: string, selector: CheckedSelector, node: SelectorNode): Step {
  const key = typeof selector === 'function' ? plainKeyOf(selector) : undefined;
  if (key === undefined) return describedSelectorStep(input, step, selector, node);
  return createKeyedStep(step, key, node.withCallback, [selector], input);
}

/**
 * This is a function of its own because it makes a closure. Inside its caller, that would cost an allocation on every
 * call, even on the fast path.
 */
function describedSelectorStep(input: Step, step: string, selector: CheckedSelector, node: SelectorNode): Step {
  return describedStep([input], (params) => node.withExpr(step, params.expr(selector)));
}

import type { Expr } from '../../../planner/expr/expr.js';
import type { NodeFields } from '../../../planner/plan/node.js';
import { createStep, type Step } from '../../backends/step.js';
import { type CheckedSelector, MARK } from '../callbacks.js';
import { builtinOf, FIRST_PARAM, Params, sourceOf } from '../params.js';
import type { Describe } from '../part.js';

/** The values of a step that has none. */
export const NO_VALUES: readonly unknown[] = [];

/**
 * Makes a step of any shape. Its key is the whole node, which is always right.
 * @example describedStep([input], (params) => ({ op: 'distinct', step: 'distinct', keys: [params.expr('id')] }))
 */
export function describedStep(inputs: readonly Step[], describe: Describe<NodeFields>): Step {
  const params = new Params();
  return createStep(describe(params), params.values, inputs);
}

/**
 * Makes a step whose method and operation say everything about its node, so the operation's name serves as the key.
 * @example fixedStep({ op: 'reversed', step: 'reversed' }, [input])
 */
export function fixedStep(node: NodeFields, inputs: readonly Step[], values = NO_VALUES): Step {
  return createStep(node, values, inputs, node.op);
}

/**
 * Makes a step whose node varies only by one selector. These are the commonest steps, and applications build them on
 * every call, so a plain callback's text serves as the key and the node is not serialised.
 * @example selectorStep(input, 'map', (row) => row, (step, value) => ({ op: 'map', step, value }))
 */
export function selectorStep(
  input: Step,
  step: string,
  selector: CheckedSelector,
  nodeOf: (step: string, expr: Expr) => NodeFields,
): Step {
  if (typeof selector === 'function' && selector[MARK] === undefined && builtinOf(selector) === undefined) {
    const source = sourceOf(selector);
    const node = nodeOf(step, { kind: 'call', callback: { source, fn: FIRST_PARAM } });
    return createStep(node, [selector], [input], source);
  }
  const params = new Params();
  return createStep(nodeOf(step, params.expr(selector)), params.values, [input]);
}

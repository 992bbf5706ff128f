import type { NodeFields } from '../../planner/plan/node.js';
import { QuernError } from '../errors.js';

/** The most steps that a query may have, counting those of its other inputs each time that they are used. */
export const MAX_STEPS = 200_000;

/** How deep second inputs may nest: a join whose right side has a join, whose right side has a join, and so on. */
export const MAX_NESTING = 200;

/**
 * One node of a query's immutable AST. It keeps shape and values apart, so that a run can find the plan for its
 * shape without looking at the values.
 */
export interface Step {
  /** The shape. Its params count from 0, into `values`. */
  readonly node: NodeFields;
  /** Together with `node.step`, this must determine `node`: steps that agree on both share a plan. */
  readonly key: string;
  readonly values: readonly unknown[];
  readonly inputs: readonly Step[];
  readonly size: number;
  readonly nesting: number;
  /** For a concat, the nesting of its first part once it is flattened. Otherwise the same as `nesting`. */
  readonly headNesting: number;
}

/**
 * Makes a step. The default key is always right; the commonest steps pass a cheaper one.
 * @example createStep({ op: 'chunk', step: 'chunk', size: { param: 0 } }, [3], [input])
 */
export function createStep(
  node: NodeFields,
  values: readonly unknown[],
  inputs: readonly Step[],
  key: string = JSON.stringify(node),
): Step {
  let size = 1;
  let nesting = 0;
  for (let position = 0; position < inputs.length; position++) {
    const input = inputs[position] as Step;
    size += input.size;
    nesting = Math.max(nesting, input.nesting, position === 0 ? 0 : nestingOfHead(node, input) + 1);
  }
  if (size > MAX_STEPS || nesting > MAX_NESTING) throw tooLarge(node.step, size);
  const headNesting = node.op === 'concat' ? nestingOfHead(node, inputs[0] as Step) : nesting;
  return { node, key, values, inputs, size, nesting, headNesting };
}

/** Concats of concats are flattened into one, so only the first part of an inner one goes a level down. */
function nestingOfHead(node: NodeFields, input: Step): number {
  return node.op === 'concat' ? input.headNesting : input.nesting;
}

function tooLarge(step: string, size: number): QuernError {
  const problem =
    size > MAX_STEPS
      ? `the query has ${size} steps, and the limit is ${MAX_STEPS}`
      : `its second inputs nest more than ${MAX_NESTING} deep`;
  return new QuernError('TOO_LARGE', `${step}: ${problem}. Run a part with toArray(), and build on its result.`);
}

import type { NodeFields } from '../../planner/plan/node.js';
import { QuernError } from '../errors.js';

/** The most steps that a query may have, counting those of its other inputs each time that they are used. */
const MAX_STEPS = 200_000;

/** How deep second inputs may nest: a join whose right side has a join, whose right side has a join, and so on. */
const MAX_NESTING = 200;

/** Makes a step's node from its name and key. A step has one of these where its node is seldom needed. */
export type NodeMaker = (name: string, key: string) => NodeFields;

/**
 * One node of a query's immutable AST. It keeps shape and values apart, so that a run can find the plan for its
 * shape without looking at the values. Applications make these in every call, so they are kept small.
 */
export interface Step {
  readonly name: string;
  /** A short cut to the shape. Together with `name` it must determine the node: steps that agree on both share a plan. */
  readonly key: string | undefined;
  /** The shape. Its params count from 0, into `values`. */
  readonly node: NodeFields | NodeMaker;
  readonly values: readonly unknown[];
  readonly input: Step | undefined;
  readonly otherInputs: readonly Step[];
  readonly size: number;
  readonly nesting: number;
  /** For a concat, the nesting of its first part once it is flattened. Otherwise the same as `nesting`. */
  readonly headNesting: number;
}

const NO_STEPS: readonly Step[] = [];

/** Makes any step. */
export function createStep(node: NodeFields, values: readonly unknown[], inputs: readonly Step[], key?: string): Step {
  const [input] = inputs;
  const otherInputs = inputs.length < 2 ? NO_STEPS : inputs.slice(1);
  let size = 1 + (input?.size ?? 0);
  let nesting = input?.nesting ?? 0;
  for (const other of otherInputs) {
    size += other.size;
    nesting = Math.max(nesting, other.nesting, nestingOfHead(node, other) + 1);
  }
  if (size > MAX_STEPS || nesting > MAX_NESTING) throw tooLarge(node.step, size);
  const headNesting = node.op === 'concat' ? nestingOfHead(node, input as Step) : nesting;
  return { name: node.step, key, node, values, input, otherInputs, size, nesting, headNesting };
}

/** Makes one of the commonest steps, which has at most one input and whose node is made only if its shape is new. */
export function createKeyedStep(
  name: string,
  key: string,
  node: NodeMaker,
  values: readonly unknown[],
  input: Step | undefined,
): Step {
  const size = input === undefined ? 1 : input.size + 1;
  if (size > MAX_STEPS) throw tooLarge(name, size);
  const nesting = input === undefined ? 0 : input.nesting;
  return { name, key, node, values, input, otherInputs: NO_STEPS, size, nesting, headNesting: nesting };
}

/** A step's node. */
export function nodeOf({ node, name, key }: Step): NodeFields {
  return typeof node === 'function' ? node(name, key as string) : node;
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

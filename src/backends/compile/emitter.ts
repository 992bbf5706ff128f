import { factsOf } from '../../../planner/plan/facts.js';
import type { NodeOf, Op, PlanNode } from '../../../planner/plan/node.js';
import type { Code } from './code.js';
import { type Consumer, realizeFor } from './rows.js';

/** Writes the code that makes a node's rows, with `consume` writing what happens to each. */
export type Producer = (node: PlanNode, consume: Consumer) => void;

/** What an emitter writes with. */
export interface Emitting {
  readonly code: Code;
  readonly produce: Producer;
  readonly consume: Consumer;
}

/** Writes an operator inline. It must mean exactly what the operator does; the differential test holds it to that. */
export type Emitter<Name extends Op> = (node: NodeOf<Name>, emitting: Emitting) => void;

/** The emitters that the catalog has provided. An operator without one is called from the loop instead. */
export const emitters: Partial<Record<Op, unknown>> = {};

/** Produces a node's first input, with each row built if the node's expressions need it whole. */
export function eachInputRow(node: PlanNode, { code, produce }: Emitting, take: Consumer): void {
  produce(node.inputs[0] as PlanNode, (row) => take(realizeFor(code, row, factsOf(node).usage)));
}

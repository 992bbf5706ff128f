import type { Param } from '../../../planner/expr/param.js';
import type { PlanNode } from '../../../planner/plan/node.js';
import { walkTree } from '../../../planner/plan/walk.js';
import { nodeOf, type Step } from '../step.js';

/**
 * Turns a query's steps into the plan as written, and the arguments that go with it. The arguments come step by step,
 * each step before its inputs, which is also the order in which the plan cache gathers them.
 */
export function lower(root: Step): { plan: PlanNode; args: unknown[] } {
  const args: unknown[] = [];
  const plan = walkTree<{ step: Step; offset: number }, PlanNode>(
    { step: root, offset: 0 },
    (visit) => {
      visit.offset = args.length;
      for (const value of visit.step.values) args.push(value);
      return inputsOf(visit.step).map((step) => ({ step, offset: 0 }));
    },
    ({ step, offset }, inputs) => ({ ...shifted(nodeOf(step), offset), inputs }) as PlanNode,
  );
  return { plan, args };
}

/** Concats of concats become one, so that a row does not pass through each of a long chain of them. */
function inputsOf(step: Step): readonly Step[] {
  const inputs = ({ input, otherInputs }: Step): Step[] => (input === undefined ? [] : [input, ...otherInputs]);
  if (nodeOf(step).op !== 'concat') return inputs(step);
  const parts: Step[] = [];
  const pending = [step];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (nodeOf(next).op !== 'concat') parts.push(next);
    else for (const input of inputs(next).reverse()) pending.push(input);
  }
  return parts;
}

/** A copy of part of a node, with each param moved from the step's own values to the run's arguments. */
function shifted<Part>(part: Part, offset: number): Part {
  if (typeof part !== 'object' || part === null) return part;
  if (Array.isArray(part)) return part.map((item: unknown) => shifted(item, offset)) as Part;
  if ('param' in part) return { param: (part as Param).param + offset } as Part;
  const copy = { ...part };
  for (const name of Object.keys(part) as (keyof Part)[]) copy[name] = shifted(copy[name], offset);
  return copy;
}

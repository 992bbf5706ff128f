import { type Changes, type Impurity, mostChanging } from '../expr/impurity.js';
import type { Usage } from '../expr/usage.js';
import { factsOf } from './facts.js';
import type { PlanNode } from './node.js';
import { foldPlan, postOrder } from './walk.js';

/** What may happen between the rows of a run, and so may change what a callback reads when it runs at another time. */
export interface Effects {
  readonly changes: Changes;
  /** What changes the most or, if nothing does, any impure step. A loop over the query has no node. */
  readonly cause?: { readonly node?: PlanNode; readonly impurity: Impurity };
}

const NO_EFFECTS: Effects = { changes: 'nothing' };

/** The effects of a whole plan. The body of a loop over it is code that cannot be seen. */
export function effectsOf(root: PlanNode): Effects {
  // An engine may have been given the terminal too.
  const last = root.op === 'local' ? root.inputs[0] : root;
  if (last.op === 'collect' || last.op === 'size') return effectsUpTo(root);
  return { changes: 'rows', cause: { impurity: { kind: 'loop', changes: 'rows' } } };
}

const known = new WeakMap<PlanNode, Effects>();

/** The effects of a node and of all that feeds it. */
export function effectsUpTo(root: PlanNode): Effects {
  const effects = foldPlan(root, (node, inputs) => [...inputs, ownEffects(node)].reduce(greaterOf), known);
  if (effects.changes !== 'variables') return effects;
  // A field of the user's row may be a getter that reads the variable, so setting that changes the row.
  const nodes = postOrder(root);
  const assignment = nodes.some(givesUsersObjects) && nodes.map(ownEffects).find(isAssignment);
  return assignment ? { ...assignment, changes: 'rows' } : effects;
}

/** Quern itself makes the rows of files and tables. */
function givesUsersObjects(node: PlanNode): boolean {
  return node.op === 'source' && !['store', 'external', 'table'].includes(node.kind);
}

function isAssignment({ cause }: Effects): boolean {
  const impurity = cause?.impurity.kind === 'step' ? cause.impurity.inner : cause?.impurity;
  return impurity?.kind === 'effect' && impurity.effect.kind === 'assigns';
}

function ownEffects(node: PlanNode): Effects {
  const { changes, changer, impurity } = factsOf(node).usage;
  const cause = changer ?? impurity;
  return cause === undefined ? NO_EFFECTS : { changes, cause: { node, impurity: cause } };
}

function greaterOf(a: Effects, b: Effects): Effects {
  if (a.cause === undefined || b.cause === undefined) return a.cause ? a : b;
  return mostChanging([a.cause.impurity, b.cause.impurity]) === b.cause.impurity ? b : a;
}

/** Whether code with this usage reads anything but its row and the values that `bind` copied. */
export function readsOutside({ captures, unseenCall }: Usage): boolean {
  return captures.length > 0 || unseenCall !== undefined;
}

/** Whether code with this usage could tell that it runs before an effect, and not after it. */
export function couldSee(usage: Usage, { changes }: Effects): boolean {
  return changes === 'rows' || (changes === 'variables' && (readsOutside(usage) || usage.bound.length > 0));
}

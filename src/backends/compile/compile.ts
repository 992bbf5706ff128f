// The compiler writes a plan as the text of one function. Nearly every string in this folder is a piece of that text.
//
// Each step has an emitter. It calls `produce` to have its input's loop written, and passes a callback that writes its
// own work inside that loop. That callback calls `consume`, which writes the next step's work. So a filter and a map of
// an array become `for (...) { if (...) { ... } }`, with no call from one step to the next.
//
// Most of the speed comes from not creating objects. `rows.ts` keeps a new row's fields in variables until a step needs
// the object, and `deferred.ts` describes values that are computed only where they are used, such as a table's cells.
import { effectsOf } from '../../../planner/plan/effects.js';
import type { Op, PlanNode } from '../../../planner/plan/node.js';
import { isOperatorNode } from '../../operators/create.js';
import type { Run } from '../run-state.js';
import { callOperator } from './call-operator.js';
import { Code, CodeTooLong } from './code.js';
import { createFunction, mayCreateFunctions } from './create-function.js';
import { type Emitter, emitters } from './emitter.js';
import { checkAborted, loopOverFeed, loopOverSource } from './loops.js';
import { type Consumer, realize } from './rows.js';

/** A larger plan is interpreted: its code would be too long for V8 to optimize. */
export const MAX_COMPILED_NODES = 100;

/** A plan as one function. It gives a terminal's value, a promise of that in an async run, or an iterator of rows. */
export type Compiled = (run: Run) => unknown;

/**
 * Fuses a plan into nested loops, for runs in the same mode as `sample`. Gives `undefined` if the code would be too
 * long, or code generation is forbidden.
 * @param effects Those of the whole query, if `plan` is a part of it.
 */
export function compile(plan: PlanNode, sample: Run, effects = effectsOf(plan)): Compiled | undefined {
  if (!mayCreateFunctions()) return undefined;
  const code = new Code(sample, effects);
  const givesValue = plan.op === 'collect' || plan.op === 'size';
  try {
    produce(code, plan, (row) => {
      if (givesValue) checkAborted(code);
      code.line(`${givesValue ? 'return' : 'yield'} ${realize(code, row).variable};`);
    });
  } catch (error) {
    if (error instanceof CodeTooLong) return undefined;
    throw error;
  }

  const kind = sample.isAsync ? 'async function' : givesValue ? 'function' : 'function*';
  const text = `return ${kind} compiledQuery(run) {\nconst args = run.args;\n${code.statements()}\n};`;
  // Declared as constants, V8 can inline the helpers without checking that they are still the same.
  const constants = `const [${[...code.constants.values()].join(', ')}] = constants;`;
  return createFunction(['constants'], `${constants}\n${text}`)?.([...code.constants.keys()]) as Compiled | undefined;
}

function produce(code: Code, node: PlanNode, consume: Consumer): void {
  if (node.op === 'source' || node.op === 'range') {
    loopOverSource(code, node, consume);
  } else if (isOperatorNode(node)) {
    const emit = (emitters[node.op] ?? callOperator) as Emitter<Op>;
    emit(node, { code, consume, produce: (input, take) => produce(code, input, take) });
  } else {
    loopOverFeed(code, `run.startFeed(${code.constant(node)})`, consume);
  }
}

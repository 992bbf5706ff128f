import type { PlanNode } from '../../../planner/plan/node.js';
import type { OperatorNode } from '../../operators/create.js';
import { asFeed, NONE } from '../../operators/operator.js';
import type { Emitting } from './emitter.js';
import { closing, loopOverFeed } from './loops.js';
import { realize } from './rows.js';

/** Writes a step as calls to its operator, in the order in which the interpreter makes them. */
export function callOperator(node: OperatorNode, { code, produce, consume }: Emitting): void {
  const { start, expands, flush, close } = code.sample.operator(node);
  const operator = code.value('operator', `run.operator(${code.constant(node)})`);
  const push = code.value('push', `${operator}.push`);
  const stop = code.name('stop');

  const pushAllRows = (): void => {
    if (start) loopOverFeed(code, code.call(asFeed, `${operator}.start() ?? ${code.constant(NONE)}`), () => {});
    code.block(`${stop}: if (!${operator}.done)`, () => {
      produce(node.inputs[0] as PlanNode, (row) => {
        const variable = code.value('row', `${push}(${realize(code, row).variable})`);
        if (expands) loopOverFeed(code, code.call(asFeed, variable), consume);
        else code.block(`if (${variable} !== ${code.constant(NONE)})`, () => consume({ variable }));
        code.line(`if (${operator}.done) break ${stop};`);
      });
    });
  };
  if (close) closing(code, operator, pushAllRows);
  else pushAllRows();
  if (flush) loopOverFeed(code, `${operator}.flush()`, consume);
}

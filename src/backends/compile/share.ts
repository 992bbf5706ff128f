import type { PlanNode } from '../../../planner/plan/node.js';
import { postOrder } from '../../../planner/plan/walk.js';
import { IteratorFeed } from '../../feeds/sync-feeds.js';
import { compile } from './compile.js';
import type { Emitter } from './emitter.js';
import { closing } from './loops.js';

/** A cache's input must pause between rows, so it is a function of its own. Only a sync one can be compiled for that. */
export const emitShare: Emitter<'share'> = (node, { code, produce, consume }) => {
  const use = postOrder(node).find((each) => each.op === 'cache' && each.store?.param === node.store.param);
  const input = use?.inputs[0] as PlanNode | undefined;
  const rows = input === undefined || code.sample.isAsync ? undefined : compile(input, code.sample, code.effects);
  if (rows !== undefined) {
    code.line(`${code.argument(node.store)}.open = () => ${code.create(IteratorFeed, `${code.constant(rows)}(run)`)};`);
  }
  closing(code, code.value('share', `run.operator(${code.constant(node)})`), () => produce(node.inputs[0], consume));
};

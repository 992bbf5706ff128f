import type { Step } from '../../backends/step.js';
import { MARK, type UserFunction } from '../../closures/marks.js';
import { QuernError } from '../../errors.js';
import { readChoice, readOptions, readSize } from '../arguments.js';
import { readFunction } from '../callbacks.js';
import { describeCondition } from '../conditions.js';
import { copyData } from '../copy.js';
import { describedStep, selectorNode } from './shapes.js';

/** The nodes that hold one expression, by operation, for `selectorStep`. */
export const SELECTOR_NODES = {
  filter: selectorNode((step, predicate) => ({ op: 'filter', step, predicate })),
  reject: selectorNode((step, part) => ({ op: 'filter', step, predicate: { kind: 'not', part } })),
  map: selectorNode((step, value) => ({ op: 'map', step, value })),
  flatMap: selectorNode((step, value) => ({ op: 'flatMap', step, value })),
  peek: selectorNode((step, action) => ({ op: 'peek', step, action })),
  awaitedPeek: selectorNode((step, action) => ({ op: 'peek', step, action, awaits: true })),
  takeWhile: selectorNode((step, predicate) => ({ op: 'takeWhile', step, predicate })),
  dropWhile: selectorNode((step, predicate) => ({ op: 'dropWhile', step, predicate })),
};

/** Makes a `where` from its arguments: one condition, or the three parts of a comparison. */
export function whereStep(input: Step, args: readonly unknown[]): Step {
  if (args.length === 1 && typeof args[0] === 'function') {
    throw new QuernError('BAD_CONDITION', 'where: the condition is a function. Use filter() for a predicate.');
  }
  const condition = args.length === 1 ? args[0] : args;
  return describedStep([input], (params) =>
    SELECTOR_NODES.filter.withExpr('where', describeCondition(condition, params)),
  );
}

/** Makes a `mapAsync`. */
export function mapAsyncStep(input: Step, fn: unknown, options: unknown): Step {
  const callback = withoutBinding(readFunction(fn, 'mapAsync', 'the callback'));
  const given = readOptions(options, ['concurrency', 'ordered'], 'mapAsync');
  const concurrency = given.concurrency === undefined ? 1 : readSize(given.concurrency, 1, 'mapAsync', 'concurrency');
  const ordered = readChoice(given.ordered, [true, false], 'mapAsync', 'ordered') ?? true;
  return describedStep([input], (params) => ({
    op: 'mapAsync',
    step: 'mapAsync',
    callback: params.callback(callback),
    concurrency: params.add(concurrency),
    ordered,
  }));
}

/** The second argument of `mapAsync`'s callback is taken, so bound values are closed over instead. */
function withoutBinding(fn: UserFunction): UserFunction {
  const mark = fn[MARK];
  if (mark?.bound === undefined) return fn;
  const { inner } = mark;
  const values = copyData(mark.bound.values);
  return (row) => inner(row, values);
}

import { WHOLE_ROW } from '../../../planner/expr/expr.js';
import type { CollectorSpec } from '../../../planner/plan/collector-spec.js';
import { createKeyedStep, type NodeMaker, type Step } from '../../backends/step.js';
import { readCount, readOptions, readSize } from '../arguments.js';
import { readPredicate, readUnbound } from '../callbacks.js';
import { readCollector } from '../collectors/read.js';
import { FIRST_PARAM } from '../params.js';
import { SELECTOR_NODES } from './rows.js';
import { describedStep, fixedStep, NO_VALUES, selectorStep } from './shapes.js';

/** The collectors of the terminals that take no argument of their own. */
const FIXED_COLLECTORS = {
  toArray: { name: 'toArray' },
  toSet: { name: 'toSet' },
  count: { name: 'count' },
  first: { name: 'first', of: WHOLE_ROW },
  last: { name: 'last', of: WHOLE_ROW },
} satisfies Record<string, CollectorSpec>;

type FixedCollector = keyof typeof FIXED_COLLECTORS;

const fixedCollectNode: NodeMaker = (step, key) => ({
  op: 'collect',
  step,
  collector: FIXED_COLLECTORS[key as FixedCollector],
});

const ONE: readonly unknown[] = [1];

/** Ends a query with the collector that a terminal always uses. */
export function fixedCollectStep(input: Step, step: string, collector: FixedCollector): Step {
  return createKeyedStep(step, collector, fixedCollectNode, NO_VALUES, input);
}

/** Ends a query with any collector. */
export function collectStep(input: Step, step: string, collector: unknown): Step {
  const describe = readCollector(collector, step);
  return describedStep([input], (params) => ({ op: 'collect', step, collector: describe(params) }));
}

/** Ends a query with `reduce`. It runs at once, so unlike `reducing` it takes any initial value as it is. */
export function reduceStep(input: Step, reducer: unknown, initial: readonly unknown[]): Step {
  return describedStep([input], (params) => ({
    op: 'collect',
    step: 'reduce',
    collector: {
      name: 'reducing',
      reducer: params.callback(readUnbound(reducer, 'reduce', 'the reducer')),
      ...(initial.length > 0 && { initial: { value: params.add(initial[0]) } }),
    },
  }));
}

/** Keeps one row, for a terminal that needs no more. */
export function firstRowStep(input: Step, step: string): Step {
  return fixedStep({ op: 'slice', step, end: FIRST_PARAM }, [input], ONE);
}

/** Keeps the first row that settles a search: one that passes the predicate or, for `every`, one that fails it. */
export function searchStep(input: Step, step: 'find' | 'some' | 'every' | 'none', predicate: unknown): Step {
  const nodeOf = step === 'every' ? SELECTOR_NODES.reject : SELECTOR_NODES.filter;
  return firstRowStep(selectorStep(input, step, readPredicate(predicate, step), nodeOf), step);
}

/** Ends a query with `page`. */
export function pageStep(input: Step, options: unknown): Step {
  const { offset, limit } = readOptions(options, ['offset', 'limit'], 'page');
  const start = offset === undefined ? 0 : readSize(offset, 0, 'page', 'offset');
  const end = start + readCount(limit, 'page', 'limit');
  return describedStep([input], (params) => ({
    op: 'collect',
    step: 'page',
    collector: { name: 'page', start: params.add(start), end: params.add(end) },
  }));
}

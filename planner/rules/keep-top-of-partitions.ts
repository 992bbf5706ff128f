import type { Callback } from '../expr/expr.js';
import type { CaptureReader } from '../expr/filter-parts.js';
import { argument } from '../expr/param.js';
import { usageOf } from '../expr/usage.js';
import { type Effects, effectsUpTo } from '../plan/effects.js';
import { factsOf } from '../plan/facts.js';
import type { NodeOf } from '../plan/node.js';
import { type Filter, filtersEndingIn, stackedOn } from './filter-move.js';
import type { Obstacle } from './notes.js';
import { changingInputs, impureStep } from './obstacles.js';
import { isInDatabase } from './placement.js';
import { upperBoundsOf } from './row-bounds.js';
import { estimateRows, rowsOfSource } from './row-estimate.js';
import { type Rule, type RuleContext, rule } from './rule.js';

type Window = NodeOf<'window'>;

/** The functions whose value for a row depends on no later row of its partition. */
const LOOKING_BACK: readonly string[] = ['rowNumber', 'rank', 'denseRank', 'lag'];

const WHILE_WAITING: Effects = { changes: 'variables', cause: { impurity: { kind: 'wait', changes: 'variables' } } };

/**
 * Under `rowNumber() <= n` or `rank() <= n`, gives a window only the first rows of each partition, so that it holds
 * and sorts no others.
 *
 * Safe because the window and the filter stay, and those rows get the same numbers without the later ones. It must not
 * fire if another column looks at later rows, or if a key could change between its row's arrival and the input's end.
 * Nor if a captured `n` could change, since that is read when the run starts.
 */
export function keepTopOfPartitions(readCapture: CaptureReader): Rule {
  return rule('keep-top-of-partitions', ['filter'], (filter, context) => {
    const { filters, input: window } = filtersEndingIn(filter);
    if (window.op !== 'window' || window.isTopped || isInDatabase(window)) return filter;

    for (const bound of upperBoundsOf(filter.predicate)) {
      const numbering = window.columns.findLast(({ name }) => name === bound.name)?.value.name;
      if (numbering !== 'rowNumber' && numbering !== 'rank') continue;
      const { probed } = bound;
      const obstacle = obstacleIn(window, context) ?? (probed && changingBound(filter, probed, context, readCapture));
      if (obstacle) {
        context.blocked(window, obstacle);
        continue;
      }
      if (!probed && !context.decide((args) => Number.isFinite(bound.largest(args)))) continue;

      const { source, isInMemory } = estimateRows(window.inputs[0]);
      const top: NodeOf<'topOfEach'> = {
        op: 'topOfEach',
        step: window.step,
        partitionBy: window.partitionBy,
        keys: window.orderBy,
        count: context.derive((args) => Math.max(1, bound.largest(args))),
        ...(numbering === 'rank' && { keepsTies: true }),
        ...(isInMemory && { sourceSize: context.derive((args) => rowsOfSource(source, args)) }),
        inputs: window.inputs,
      };
      context.rewrote({ kind: 'top-of-partitions', node: window, other: filter, result: top });
      return stackedOn({ ...window, isTopped: true, inputs: [top] }, filters);
    }
    return filter;
  });
}

function obstacleIn(window: Window, context: RuleContext): Obstacle | undefined {
  const ahead = window.columns.find(({ value }) => !LOOKING_BACK.includes(value.name));
  if (ahead !== undefined) return { kind: 'needs-later-rows', name: ahead.name };
  if (window.orderBy.some(({ comparator }) => comparator !== undefined)) {
    return { kind: 'comparator', inner: { kind: 'doubtful-comparator', other: window } };
  }
  // Effects after the window do not matter, since it has computed all its columns by then.
  return impureStep(window) ?? changingInputs(factsOf(window).usage, context, effectsUpTo(window));
}

function changingBound(
  filter: Filter,
  { fn }: Callback,
  context: RuleContext,
  readCapture: CaptureReader,
): Obstacle | undefined {
  const usage = usageOf(filter.predicate);
  const byEffects = changingInputs(usage, context);
  if (byEffects || !context.mayWait) return byEffects;
  const capturesConstants = context.decide((args) =>
    usage.captures.every((name) => readCapture(argument(fn, args), [name])?.isConstant),
  );
  return changingInputs(capturesConstants ? { ...usage, captures: [] } : usage, context, WHILE_WAITING);
}

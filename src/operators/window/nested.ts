import type { Named } from '../../../planner/expr/expr.js';
import type { Args } from '../../../planner/expr/param.js';
import { factsOfCollector } from '../../../planner/plan/collector-facts.js';
import type { CollectorSpec } from '../../../planner/plan/collector-spec.js';
import { callbackOf, evaluator } from '../../expressions/evaluate.js';
import { setField } from '../../values/fields.js';
import { innerIterable } from '../../values/iterables.js';
import { type Framed, indexesBelow, keeping, movedFrames } from './framed.js';
import { columnOf } from './layout.js';
import type { Over } from './slider.js';

/**
 * A collector with others inside it, over moving frames. It chooses, changes or splits the rows once for all frames, and
 * the inner ones slide over what that gives. Gives nothing for any other collector.
 */
export function nestedOver(
  spec: CollectorSpec,
  framed: Framed,
  args: Args,
  over: Over,
): ArrayLike<unknown> | undefined {
  const { rows, frames } = framed;
  switch (spec.name) {
    case 'filtering': {
      const passes = evaluator(spec.by, args);
      return over(
        spec.downstream,
        keeping(framed, (row) => passes(row)),
      );
    }
    case 'partitioningBy': {
      const answers = columnOf(rows, evaluator(spec.by, args));
      const sides = [true, false].map((side) => ({
        name: String(side),
        value: over(
          spec.downstream,
          keeping(framed, (_row, index) => Boolean(answers[index]) === side),
        ),
      }));
      return recordsOf(sides, frames.targets.length);
    }
    case 'combine': {
      const parts = spec.parts.map(({ name, value }) => ({ name, value: over(value, framed) }));
      return recordsOf(parts, frames.targets.length);
    }
    case 'andThen': {
      const finish = callbackOf(spec.finish, args);
      return Array.from(over(spec.downstream, framed), (result) => finish(result));
    }
    case 'mapping':
    case 'flatMapping': {
      if (needsOwnItems(spec.downstream)) return undefined;
      const mapped = { ...framed, rows: columnOf(rows, evaluator(spec.by, args)) };
      return over(spec.downstream, spec.name === 'mapping' ? mapped : flattened(mapped));
    }
    default:
      return undefined;
  }
}

/** Whether the user's code may be handed all of a frame's items, and so change one that another frame shares. */
function needsOwnItems(spec: CollectorSpec): boolean {
  if (spec.name === 'combine') return spec.parts.some(({ value }) => needsOwnItems(value));
  if ('downstream' in spec) return needsOwnItems(spec.downstream);
  return spec.name === 'toArray' || spec.name === 'toMap' || !factsOfCollector(spec).finishesRepeatedly;
}

function recordsOf(columns: readonly Named<ArrayLike<unknown>>[], length: number): object[] {
  return Array.from({ length }, (_, index) => {
    const record = {};
    for (const { name, value } of columns) setField(record, name, value[index]);
    return record;
  });
}

function flattened({ rows, order, frames }: Framed): Framed {
  const items: unknown[] = [];
  const itemsBefore = new Int32Array(order.length + 1);
  for (let position = 0; position < order.length; position++) {
    for (const item of innerIterable(rows[order[position] as number], 'flatMapping')) items.push(item);
    itemsBefore[position + 1] = items.length;
  }
  return { rows: items, order: indexesBelow(items.length), frames: movedFrames(frames, itemsBefore) };
}

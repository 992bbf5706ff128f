import type { Named } from '../../../planner/expr/expr.js';
import type { Args } from '../../../planner/expr/param.js';
import { factsOfCollector } from '../../../planner/plan/collector-facts.js';
import type { CollectorSpec } from '../../../planner/plan/collector-spec.js';
import { callbackOf, evaluator } from '../../expressions/evaluate.js';
import { setField } from '../../values/fields.js';
import { innerIterable } from '../../values/iterables.js';
import { type Framed, firstIndexes, keeping, movedFrames } from './framed.js';
import { columnOf } from './layout.js';
import { ListedOccurrences } from './occurrences.js';
import { sweep } from './sweep.js';

type Over = (spec: CollectorSpec, framed: Framed) => ArrayLike<unknown>;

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
    case 'groupingBy':
      return groupsOver(framed, columnOf(rows, evaluator(spec.by, args)), (groups) => over(spec.downstream, groups));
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
  return { rows: items, order: firstIndexes(items.length), frames: movedFrames(frames, itemsBefore) };
}

/** The rows are lined up anew, group by group, so that a group's share of a frame is a frame of that line. */
function groupsOver(
  { rows, order, frames }: Framed,
  keys: readonly unknown[],
  overGroups: (groups: Framed) => ArrayLike<unknown>,
): Map<unknown, unknown>[] {
  const seen = new ListedOccurrences(keys, order);
  const newPositions = placesByGroup(seen.ids, seen.counts.length);
  const newOrder = new Int32Array(order.length);
  for (let position = 0; position < order.length; position++) {
    newOrder[newPositions[position] as number] = order[position] as number;
  }

  // Each share of each frame: its first position, and its number of rows.
  const firsts: number[] = [];
  const sizes: number[] = [];
  const sharesOfFrames = sweep(frames, seen, () =>
    seen.firstPositions().map((position) => {
      sizes.push(seen.counts[seen.ids[position] as number] as number);
      return firsts.push(position) - 1;
    }),
  );

  const { length } = firsts;
  const shares = { starts: new Int32Array(length), ends: new Int32Array(length), targets: new Int32Array(length) };
  const groupOfShare = Int32Array.from(firsts, (position) => seen.ids[position] as number);
  placesByGroup(groupOfShare, seen.counts.length).forEach((place, share) => {
    const start = newPositions[firsts[share] as number] as number;
    shares.starts[place] = start;
    shares.ends[place] = start + (sizes[share] as number);
    shares.targets[place] = share;
  });

  const results = overGroups({ rows, order: newOrder, frames: shares });
  return sharesOfFrames.map(
    (ofFrame) => new Map(ofFrame.map((share) => [seen.keyAt(firsts[share] as number), results[share]])),
  );
}

/** Where each item goes in a stable sort by the number of its group. */
function placesByGroup(groupOfItem: Int32Array, groups: number): Int32Array {
  const nextPlaces = new Int32Array(groups + 1);
  for (const group of groupOfItem) (nextPlaces[group + 1] as number)++;
  for (let group = 1; group < groups; group++) (nextPlaces[group] as number) += nextPlaces[group - 1] as number;
  return groupOfItem.map((group) => (nextPlaces[group] as number)++);
}

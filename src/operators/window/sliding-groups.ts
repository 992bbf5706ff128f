import type { Framed } from './framed.js';
import { ListedOccurrences } from './occurrences.js';
import { sweep } from './sweep.js';

/**
 * `groupingBy` over moving frames. The rows are reordered group by group. Then the rows that one group has in one frame,
 * its share, lie side by side, so the inner collector can slide over the shares as it would over any frames.
 */
export function slidingGroups(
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

import { collectAll } from './collectors.js';
import { copyWith, requireCopyable } from './copies.js';
import { ordering } from './order.js';
import { groupOf, isBlank, isMissing, selector } from './values.js';

// Each of these is given a sorted partition of `{ row, keys }`, a position in it, and the order.
export const rowNumber = () => ({ at: (_partition, position) => position + 1 });

/** The positions, up to this one, of the rows that do not tie with the row before them. */
function startsOfTies(partition, position, order) {
  const positions = [...partition.keys()].slice(0, position + 1);
  return positions.filter((at) => at === 0 || order.compare(partition[at - 1].keys, partition[at].keys) !== 0);
}

export const rank = () => ({ at: (partition, position, order) => startsOfTies(partition, position, order).at(-1) + 1 });

export const denseRank = () => ({
  at: (partition, position, order) => startsOfTies(partition, position, order).length,
});

export const lead = (sel, distance = 1) => ({
  at: (partition, position) => partition[position + distance] && selector(sel)(partition[position + distance].row),
});

export const lag = (sel, distance = 1) => lead(sel, -distance);

const firstPresent = (sel, entries) => entries.map(({ row }) => selector(sel)(row)).find((value) => !isMissing(value));

export const fillForward = (sel) => ({
  at: (partition, position) => firstPresent(sel, partition.slice(0, position + 1).reverse()),
});

export const fillBackward = (sel) => ({ at: (partition, position) => firstPresent(sel, partition.slice(position)) });

/** Dealing the rows out like cards gives each bucket its size. */
export const ntile = (buckets) => ({
  at: (partition, position) => partition.map((_entry, at) => (at % buckets) + 1).sort((a, b) => a - b)[position],
});

function frameOf(partition, position, order, { rows, range }) {
  if (rows) return partition.filter((_entry, at) => at >= position - rows[0] && at <= position + rows[1]);
  if (!range) return partition;
  const here = partition[position];
  // No distance leads away from a key that is blank or infinite.
  const isStuck = isBlank(here.keys[0]) || !Number.isFinite(Number(here.keys[0]));
  const [before, after] = range.map((distance) => (isStuck ? Math.max(distance, 0) : distance));
  // Blank keys are level with each other, and at no distance, however great, from the rest.
  const distanceTo = (other) => {
    const side = Math.sign(order.compare(other.keys, here.keys));
    if (side === 0) return 0;
    const [a, b] = [other.keys[0], here.keys[0]];
    return side * (isBlank(a) || isBlank(b) ? Number.NaN : Math.abs(a - b));
  };
  return partition.filter((other) => distanceTo(other) >= -before && distanceTo(other) <= after);
}

function* requiringCopyable(rows) {
  for (const row of rows) yield requireCopyable(row);
}

export function* window(rows, spec, columns) {
  const order = ordering(spec.orderBy ?? []);
  const partitions = [];
  const entries = Array.from(requiringCopyable(rows)).map((row) => {
    const key = (spec.partitionBy ?? []).map((sel) => selector(sel)(row));
    const entry = { row, keys: order.keysOf(row), partition: groupOf(partitions, key, () => []).value };
    entry.partition.push(entry);
    return entry;
  });
  for (const { value } of partitions) value.splice(0, value.length, ...order.sort(value));

  // Rows with the very same frame share one result, which shows where that is an object.
  const results = [];
  const computed = entries.map((entry) => {
    const { partition } = entry;
    const position = partition.indexOf(entry);
    const frame = frameOf(partition, position, order, spec);
    return Object.entries(columns).map(([name, column]) => {
      if (typeof column !== 'function') return [name, column.at(partition, position, order)];
      const collect = () =>
        collectAll(
          column,
          frame.map(({ row }) => row),
        );
      return [name, groupOf(results, [name, entries.indexOf(frame[0]), frame.length], collect).value];
    });
  });
  for (const [at, { row }] of entries.entries()) yield copyWith(row, computed[at]);
}

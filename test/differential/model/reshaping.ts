// `groupKeys` are `[name, selector]` entries.
import { standsFor } from '../application.js';
import { combine } from './collectors.js';
import { copyWith, requireCopyable } from './copies.js';
import { isUsableKey, joinedRow, refuseTaken, sidesOf } from './joining.js';
import { compare, contains, equal, groupOf, isBlank, record, requireOrderable, selector } from './values.js';

const keysOf = (groupKeys, row) => groupKeys.map(([name, sel]) => [name, selector(sel)(row)]);

export function* pivot(rows, groupKeys, sel, values, collector) {
  const groups = [];
  const cellOf = (cells, value) => groupOf(cells, value, collector).value;
  for (const row of rows) {
    const cells = groupOf(groups, keysOf(groupKeys, row), () => []).value;
    const value = selector(sel)(row);
    if (contains(values, value)) cellOf(cells, value).add(row);
  }
  const nameOf = (value) => (value instanceof Date ? value.toISOString() : String(value));
  const distinct = values.filter((value, at) => !contains(values.slice(0, at), value));
  for (const { key, value: cells } of groups) {
    yield record([...key, ...distinct.map((value) => [nameOf(value), cellOf(cells, value).finish()])]);
  }
}

export function* rollup(rows, groupKeys, collectors) {
  const levels = Array.from({ length: groupKeys.length + 1 }, () => []);
  groupOf(levels[0], [], combine(collectors));
  for (const row of rows) {
    const keys = keysOf(groupKeys, row);
    const folds = levels.map((groups, level) => groupOf(groups, keys.slice(0, level), combine(collectors)).value);
    for (const fold of folds.reverse()) fold.add(row);
  }
  for (const { key, value } of levels.reverse().flat()) {
    const keys = groupKeys.map(([name], place) => key[place] ?? [name, undefined]);
    yield record([...keys, ['level', key.length], ...Object.entries(value.finish())]);
  }
}

export function* unpivot(rows, names, { name, value }) {
  const dropped = new Map(names.map((each) => [each, undefined]));
  const atRisk = [name, value].filter((each) => !names.includes(each));
  for (const row of rows) {
    const failures = refuseTaken(requireCopyable(row), atRisk);
    yield* names.map((each) => copyWith(row, [...failures, [name, each], [value, selector(each)(row)]], dropped));
  }
}

/** Generated points that have an order are all of one type. */
export function* asOfJoin(rows, other, { on = {}, at, direction = 'backward', tolerance = Infinity, ...placing }) {
  const placeOf = (side, row) => ({
    row,
    key: sidesOf(on)[side].map((sel) => selector(sel)(row)),
    point: selector(sidesOf(at)[side][0])(row),
  });
  const rights = [];
  for (const row of other) {
    const right = placeOf(1, row);
    if (isUsableKey(right.key)) rights.push({ ...right, point: requireOrderable(right.point) });
  }

  for (const row of rows) {
    const left = placeOf(0, row);
    const ofKey = rights.filter((right) => equal(left.key, right.key) && !isBlank(right.point));
    const point = ofKey.length > 0 ? requireOrderable(left.point) : undefined;
    const candidates = isBlank(point) ? [] : ofKey.sort((a, b) => compare(a.point, b.point));
    const before = candidates.findLast((right) => compare(right.point, point) <= 0);
    const after = candidates.find((right) => compare(right.point, point) >= 0);
    const distance = (right) =>
      equal(right.point, point) ? 0 : Math.abs(Number(standsFor(right.point)) - Number(standsFor(point)));
    const [match] = { backward: [before], forward: [after], nearest: [before, after] }[direction]
      .filter((right) => right !== undefined && !(distance(right) > tolerance))
      .sort((a, b) => compare(distance(a), distance(b)));
    yield joinedRow(row, match?.row, placing);
  }
}

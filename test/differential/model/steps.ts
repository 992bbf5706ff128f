// Every step as a plain generator of its input's rows. `for...of` does all the closing.
import { Refusal } from '../failures.js';
import { accident } from './accidents.js';
import { combine, initialOf, itemsOf } from './collectors.js';
import { copyWith, requireCopyable } from './copies.js';
import { isUsableKey, joinedRow, sidesOf } from './joining.js';
import { ordering } from './order.js';
import { contains, equal, groupOf, holds, isMissing, record, selector } from './values.js';

export { asOfJoin, unpivot } from './reshaping.js';
export { window } from './window.js';

export function* flatMap(rows, sel) {
  for (const row of rows) yield* itemsOf(selector(sel)(row));
}

export const map = (rows, sel) => flatMap(rows, (row) => [selector(sel)(row)]);
export const mapAsync = map;
export const filter = (rows, predicate) => flatMap(rows, (row) => (predicate(row) ? [row] : []));
export const where = (rows, ...test) => filter(rows, (row) => holds(test.length === 3 ? test : test[0], row));

export function* peek(rows, action) {
  for (const row of rows) {
    action(row);
    yield row;
  }
}

export function* indexed(rows) {
  let index = 0;
  for (const row of rows) yield [index++, row];
}

export function* limit(rows, size) {
  if (size === 0) return;
  for (const [index, row] of indexed(rows)) {
    yield row;
    if (index + 1 === size) return;
  }
}

export function* skip(rows, size) {
  for (const [index, row] of indexed(rows)) if (index >= size) yield row;
}

export function* takeWhile(rows, predicate) {
  for (const row of rows) {
    if (!predicate(row)) return;
    yield row;
  }
}

export function* dropWhile(rows, predicate) {
  let dropping = true;
  for (const row of rows) {
    dropping &&= predicate(row);
    if (!dropping) yield row;
  }
}

export function* orderBy(rows, ...keys) {
  const order = ordering(keys);
  const entries = [...map(rows, (row) => ({ row, keys: order.keysOf(row) }))];
  for (const { row } of order.sort(entries)) yield row;
}

export const sorted = (rows, comparator) => orderBy(rows, { by: selector(), comparator });

/** The ticket that the row at a position, from 1, draws. */
function ticket(position, first, second) {
  const times = (bits, by) => BigInt.asUintN(32, bits * by);
  const folded = (bits) => bits ^ (bits >> 15n);
  const half = times(folded(times(position + first, 0x21f0aaadn)), 0x735a2d97n);
  return times(folded(times(folded(half) + second, 0x21f0aaadn)), 0x735a2d97n);
}

/** For seeds from 0 up to 2^32. */
export function* sample(rows, size, { seed }) {
  const salts = [ticket(BigInt(seed), 1n, 0n), ticket(0n, 2n, BigInt(seed))];
  const drawn = [...rows].map((row, at) => ({ row, ticket: ticket(BigInt(at + 1), ...salts) }));
  const winners = drawn.toSorted((a, b) => Number(a.ticket - b.ticket)).slice(0, size);
  yield* drawn.filter((entry) => winners.includes(entry)).map(({ row }) => row);
}

export function* reversed(rows) {
  yield* [...rows].reverse();
}

export function* distinct(rows, ...keys) {
  const seen = [];
  for (const row of rows) {
    const key = keys.length === 0 ? row : keys.map((sel) => selector(sel)(row));
    if (contains(seen, key)) continue;
    seen.push(key);
    yield row;
  }
}

export const concat = (...inputs) => flatMap(inputs, (input) => input);
export const union = (rows, other) => distinct(concat(rows, other));

function* byMembership(rows, other, wanted) {
  const others = [...other];
  yield* distinct(filter(rows, (row) => contains(others, row) === wanted));
}
export const intersect = (rows, other) => byMembership(rows, other, true);
export const except = (rows, other) => byMembership(rows, other, false);

export function* chunk(rows, size) {
  const held = [];
  for (const row of rows) if (held.push(row) === size) yield held.splice(0);
  if (held.length > 0) yield held;
}

export function* sliding(rows, size) {
  const all = [];
  for (const row of rows) if (all.push(row) >= size) yield all.slice(-size);
}

export function* scan(rows, reducer, initial) {
  let state = null;
  for (const [index, row] of indexed(rows)) {
    // The initial value is made only once there is a row for it.
    state = reducer(index === 0 ? initialOf(initial) : state, row);
    yield state;
  }
}

export function* zip(rows, other) {
  const right = concat(other);
  try {
    for (const row of rows) {
      const next = right.next();
      if (next.done) return;
      yield [row, next.value];
    }
  } finally {
    right.return(undefined);
  }
}

export function* gather(rows, { create, step, done, finish }) {
  const state = create?.();
  if (!done?.(state)) {
    for (const row of rows) {
      yield* itemsOf(step(state, row));
      if (done?.(state)) break;
    }
  }
  yield* itemsOf(finish?.(state));
}

const compute = (fields, row) => fields.map(([name, sel]) => [name, selector(sel)(row)]);
const byTheirNames = (names) => names.map((name) => [name, name]);

export const select = (rows, ...names) => map(rows, (row) => record(compute(byTheirNames(names), row)));
export const omit = (rows, ...names) =>
  map(rows, (row) => copyWith(row, [], new Map(names.map((name) => [name, undefined]))));

export function extend(rows, fields) {
  return map(rows, (row) => {
    const added = compute(Object.entries(fields), requireCopyable(row));
    return copyWith(row, added);
  });
}

export function rename(rows, renames) {
  const replaced = Object.values(renames).map((name) => [name, undefined]);
  return map(rows, (row) => copyWith(row, [], new Map([...replaced, ...Object.entries(renames)])));
}

/** A nested-loop join. `emit` gives the rows for one left row and its matches. */
function* joinWith(rows, other, on, emit, emitUnmatched = (_right) => []) {
  const sides = sidesOf(on);
  const keyOf = (side, row) => sides[side].map((sel) => selector(sel)(row));
  const rights = [...map(other, (row) => ({ row, key: keyOf(1, row), matched: false }))];
  for (const row of rows) {
    const key = keyOf(0, row);
    const matches = rights.filter((right) => isUsableKey(key) && equal(key, right.key));
    for (const match of matches) match.matched = true;
    yield* emit(row, [...map(matches, 'row')]);
  }
  for (const right of rights) if (!right.matched) yield* emitUnmatched(right.row);
}

const paired = (placing) => (row, matches) => map(matches, (match) => joinedRow(row, match, placing));
const pairedOrAlone = (placing) => (row, matches) => paired(placing)(row, matches.length > 0 ? matches : [undefined]);

export const join = (rows, other, { on, ...placing }) => joinWith(rows, other, on, paired(placing));
export const crossJoin = (rows, other, { as }) => joinWith(rows, other, {}, paired({ as }));
export const leftJoin = (rows, other, { on, ...placing }) => joinWith(rows, other, on, pairedOrAlone(placing));
export const fullJoin = (rows, other, { on, as }) =>
  joinWith(rows, other, on, pairedOrAlone({ as }), (right) => [record([[as, right]])]);
export const groupJoin = (rows, other, { on, as }) =>
  joinWith(rows, other, on, (row, matches) => paired({ as })(row, [matches]));
export const semiJoin = (rows, other, { on }) =>
  joinWith(rows, other, on, (row, matches) => (matches.length > 0 ? [row] : []));
export const antiJoin = (rows, other, { on }) =>
  joinWith(rows, other, on, (row, matches) => (matches.length > 0 ? [] : [row]));

/** `groupKeys` are the arguments of `groupBy`, if there was one. */
export function* aggregate(rows, collectors, groupKeys = []) {
  const keys = groupKeys.flatMap((key) => (typeof key === 'object' ? Object.entries(key) : byTheirNames([key])));
  const groups = [];
  if (keys.length === 0) groupOf(groups, [], combine(collectors));
  for (const row of rows) groupOf(groups, compute(keys, row), combine(collectors)).value.add(row);
  for (const { key, value } of groups) yield record([...key, ...Object.entries(value.finish())]);
}

const folded = (text) => text.toLowerCase().normalize('NFD').replace(/\p{M}/gu, '');

export function search(rows, text, ...sels) {
  const words = folded(text).split(' ').filter(Boolean);
  if (words.length === 0) return rows;
  return filter(rows, (row) => {
    const values = sels.flatMap((sel) => selector(sel)(row));
    return words.every((word) => values.some((value) => holdsWord(value, word)));
  });
}

function holdsWord(value, word) {
  if (['string', 'number', 'bigint'].includes(typeof value)) return folded(String(value)).includes(word);
  return isMissing(value) ? false : accident(new Refusal('BAD_ROW'));
}

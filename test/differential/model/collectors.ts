// A collector of the model is a function that starts one fold: `{ add(row), finish() }`.
import Big from 'big.js';
import Decimal from 'decimal.js';
import { Refusal } from '../failures.js';
import { accident } from './accidents.js';
import { compareWith, ordering } from './order.js';
import { compare, contains, groupOf, isBlank, isMissing, record, requireOrderable, selector } from './values.js';

/** Keeps what `take` gives for each row, which is a list, and computes the result from all of it at the end. */
const keeping = (take, finish) => () => {
  const kept = [];
  return { add: (row) => kept.push(...take(row, kept)), finish: () => finish(kept) };
};

const ofAll = (sel, finish) => keeping((row) => [selector(sel)(row)], finish);

function ofPresent(sel, check, finish) {
  return keeping((row) => {
    const value = selector(sel)(row);
    return isMissing(value) ? [] : [check(value)];
  }, finish);
}

const anything = (value) => value;
const ofType = (type) => (value) => {
  if (typeof value === type) return value;
  const convert = type === 'bigint' ? BigInt : Number;
  return accident(new Refusal('NOT_A_NUMBER'), (substitute) => convert(Number(substitute) || 0));
};
const ofNumbers = (sel, finish) => ofPresent(sel, ofType('number'), finish);

const isDecimal = (value) => value instanceof Decimal || value instanceof Big;

/** Numbers, or decimals and whole numbers. The fuzzer's decimals are short, so their libraries add them exactly. */
function ofAmounts(sel, ofPlain, ofTotal) {
  const check = (value) => (isDecimal(value) ? value : ofType('number')(value));
  return ofPresent(sel, check, (amounts) => {
    const Type = amounts.find(isDecimal)?.constructor;
    if (!Type) return ofPlain(amounts);
    return ofTotal(
      amounts.reduce((exact, amount) => exact.plus(String(amount)), new Type(0)),
      amounts.length,
    );
  });
}

const unique = (values) => values.filter((value, at) => !contains(values.slice(0, at), value));
const total = (numbers) => numbers.reduce((a, b) => a + b, 0);
const mean = (numbers) => (numbers.length === 0 ? undefined : total(numbers) / numbers.length);
const least = (values) => values.toSorted((a, b) => compare(a, b))[0];
const greatest = (values) => values.toSorted((a, b) => compare(a, b, { descending: true }))[0];

/** The initial value of `scan` and `reducing`. */
export const initialOf = (initial) => (typeof initial === 'function' ? initial() : initial);

export function collectAll(collector, rows) {
  const fold = collector();
  for (const row of rows) fold.add(row);
  return fold.finish();
}

export const toArray = () => ofAll(undefined, anything);
export const toSet = () => ofAll(undefined, (values) => new Set(unique(values)));
export const first = (sel?) =>
  keeping(
    (row, kept) => (kept.length === 0 ? [selector(sel)(row)] : []),
    (values) => values[0],
  );
export const last = (sel?) => ofAll(sel, (values) => values.at(-1));
export const count = (sel?) => ofPresent(sel ?? (() => true), anything, (values) => values.length);
export const countDistinct = (sel?) => ofPresent(sel, anything, (values) => unique(values).length);
export const sum = (sel?) => ofAmounts(sel, total, (exact) => exact);
export const sumBigInt = (sel?) => ofPresent(sel, ofType('bigint'), (values) => values.reduce((a, b) => a + b, 0n));
export const average = (sel?) => ofAmounts(sel, mean, (exact, count) => exact.div(count));
export const min = (sel?) => ofPresent(sel, requireOrderable, least);
export const max = (sel?) => ofPresent(sel, requireOrderable, greatest);
export const median = (sel?) => quantile(0.5, sel);

export const joining = (separator = '', prefix = '', suffix = '') =>
  ofPresent(undefined, String, (texts) => prefix + texts.join(separator) + suffix);

export const quantile = (q, sel?) =>
  ofNumbers(sel, (all) => {
    const numbers = all.filter((number) => !Number.isNaN(number));
    if (numbers.length === 0) return all[0];
    // A quantile does not depend on the order of its input, so -0 comes before 0.
    const sorted = numbers.toSorted((a, b) => compare(a, b) || Number(Object.is(b, -0)) - Number(Object.is(a, -0)));
    const position = q * (sorted.length - 1);
    const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
    return below === above ? below : below * (1 - (position % 1)) + above * (position % 1);
  });

/** The sum of the products of the distances from the means. */
const comoment = (xs, ys) => total(xs.map((x, at) => (x - mean(xs)) * (ys[at] - mean(ys))));

export const variance = (sel?) =>
  ofNumbers(sel, (numbers) => (numbers.length < 2 ? undefined : comoment(numbers, numbers) / (numbers.length - 1)));

export const stdDev = (sel?) => andThen(variance(sel), (squared) => squared && Math.sqrt(squared));

export const correlation = (x, y) =>
  keeping(
    (row) => {
      const pair = [selector(x)(row), selector(y)(row)].map((n) => (isMissing(n) ? n : ofType('number')(n)));
      return pair.some(isMissing) ? [] : [pair];
    },
    (pairs) => {
      if (pairs.length < 2) return undefined;
      if (!pairs.flat().every(Number.isFinite)) return Number.NaN;
      const [xs, ys] = [0, 1].map((side) => pairs.map((pair) => pair[side]));
      if (unique(xs).length === 1 || unique(ys).length === 1) return undefined;
      return comoment(xs, ys) / Math.sqrt(comoment(xs, xs) * comoment(ys, ys));
    },
  );

export const summarize = (sel?) =>
  ofNumbers(sel, (all) => ({
    count: all.length,
    sum: total(all),
    min: least(all),
    max: greatest(all),
    average: mean(all),
  }));

function bestBy(orderKeys, sign) {
  const { keys, keysOf, checked } = ordering(orderKeys);
  const compareKey = (key, a, b) => {
    if (key.comparator) return compareWith(key.comparator, a, b, sign);
    return isBlank(a) || isBlank(b) ? compare(a, b) : sign * compare(a, b, key);
  };
  const byKeys = (a, b) => keys.reduce((order, key, at) => order || compareKey(key, a.keys[at], b.keys[at]), 0);
  return () => {
    let leader = null;
    return {
      add(row) {
        const entry = { row, keys: checked(keysOf(row)) };
        if (!leader || byKeys(entry, leader) < 0) leader = entry;
      },
      finish: () => leader?.row,
    };
  };
}
export const minBy = (...keys) => bestBy(keys, 1);
export const maxBy = (...keys) => bestBy(keys, -1);

export function top(size, ...orderKeys) {
  const { keysOf, checked, sort } = ordering(orderKeys);
  return keeping(
    (row) => [{ row, keys: checked(keysOf(row)) }],
    (entries) => (size === 0 ? [] : sort(entries).slice(0, size)).map(({ row }) => row),
  );
}

export const mode = (sel?) =>
  ofPresent(sel, anything, (values) => {
    const times = (value) => values.filter((other) => contains([other], value)).length;
    return values.toSorted((a, b) => times(b) - times(a))[0];
  });

export const toMap = (key, value?, merge?) => () => {
  const groups = [];
  return {
    add(row) {
      const [itsKey, itsValue, before] = [selector(key)(row), selector(value)(row), groups.length];
      const group = groupOf(groups, itsKey, () => itsValue);
      if (groups.length > before) return;
      group.value = merge ? merge(group.value, itsValue) : accident(new Refusal('DUPLICATE_KEY'));
    },
    finish: () => new Map(groups.map((group) => [group.key, group.value])),
  };
};

export const reducing =
  (reducer, ...initial) =>
  () => {
    let state = initial.map(initialOf);
    return {
      add(row) {
        state = [state.length === 0 ? row : reducer(state[0], row)];
      },
      finish: () => state[0],
    };
  };

export const collector = ({ create, add, finish = anything }) => andThen(reducing(add, create), finish);

export const groupingBy =
  (key, downstream = toArray()) =>
  () => {
    const groups = [];
    return {
      add: (row) => groupOf(groups, selector(key)(row), downstream).value.add(row),
      finish: () => new Map(groups.map((group) => [group.key, group.value.finish()])),
    };
  };

export const partitioningBy =
  (predicate, downstream = toArray()) =>
  () => {
    const [yes, no] = [downstream(), downstream()];
    return {
      add: (row) => (predicate(row) ? yes : no).add(row),
      finish: () => ({ true: yes.finish(), false: no.finish() }),
    };
  };

/** What `flatMap` and `flatMapping` make of a callback's result. */
export function itemsOf(value) {
  if (isMissing(value)) return [];
  if (typeof value[Symbol.iterator] === 'function') return value;
  return accident(new Refusal('NOT_ITERABLE'), (substitute) => (substitute ? [substitute] : []));
}

export const flatMapping = (sel, downstream) => () => {
  const fold = downstream();
  return {
    add(row) {
      for (const item of itemsOf(selector(sel)(row))) fold.add(item);
    },
    finish: fold.finish,
  };
};

export const mapping = (sel, downstream) => flatMapping((row) => [selector(sel)(row)], downstream);
export const filtering = (predicate, downstream) => flatMapping((row) => (predicate(row) ? [row] : []), downstream);

export const andThen = (downstream, finish) => () => {
  const fold = downstream();
  return { add: fold.add, finish: () => finish(fold.finish()) };
};

export const combine = (parts) => () => {
  const folds = Object.entries(parts).map(([name, part]) => ({ name, fold: part() }));
  return {
    add(row) {
      for (const { fold } of folds) fold.add(row);
    },
    finish: () => record(folds.map(({ name, fold }) => [name, fold.finish()])),
  };
};

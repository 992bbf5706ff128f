// A naive model of Quern with the same names, so that one program's text runs on both. It imports nothing from Quern.

import { cached } from './cache.js';
import * as collectors from './collectors.js';
import * as firstLook from './first-look.js';
import { asc, comparing, desc } from './order.js';
import { pivot, rollup } from './reshaping.js';
import * as steps from './steps.js';
import { datePart, datesBetween, startOf } from './time.js';
import { denseRank, fillBackward, fillForward, lag, lead, ntile, rank, rowNumber } from './window.js';

const { collectAll, initialOf, itemsOf, ...publicCollectors } = collectors;

const COLLECTING_TERMINALS = [
  'toArray',
  'toSet',
  'toMap',
  'count',
  'sum',
  'average',
  'min',
  'max',
  'minBy',
  'maxBy',
  'last',
];

class Query {
  constructor(readonly open) {}

  [Symbol.iterator]() {
    return this.open()[Symbol.iterator]();
  }
  groupBy(...keys) {
    const named = keys.flatMap((key) => (typeof key === 'string' ? [[key, key]] : Object.entries(key)));
    return {
      aggregate: (aggregates) => new Query(() => steps.aggregate(this, aggregates, keys)),
      pivot: (...given) => new Query(() => pivot(this, named, ...given)),
      rollup: (aggregates) => new Query(() => rollup(this, named, aggregates)),
    };
  }
  pipe(fragment) {
    return fragment(this);
  }
  cache() {
    return new Query(cached(this));
  }
  toAsync() {
    return this;
  }
  collect(collector) {
    return collectAll(collector, this);
  }
  forEach(action) {
    for (const row of this) action(row);
  }
  reduce(reducer, ...initial) {
    return this.collect(collectors.reducing(reducer, ...initial.map((value) => () => value)));
  }
  page({ offset = 0, limit }) {
    const rows = [...this];
    return { rows: rows.slice(offset, offset + limit), total: rows.length };
  }
  describe() {
    return firstLook.describe([...this]);
  }
  toText({ limit }) {
    return firstLook.toText([...steps.limit(this, limit + 1)], limit);
  }
  first() {
    return this.find(() => true);
  }
  find(predicate) {
    return [...steps.limit(steps.filter(this, predicate), 1)][0];
  }
  some(predicate) {
    return [...steps.limit(steps.filter(this, predicate), 1)].length > 0;
  }
  none(predicate) {
    return !this.some(predicate);
  }
  every(predicate) {
    return this.none((row) => !predicate(row));
  }
}

for (const [name, step] of Object.entries(steps)) {
  Query.prototype[name] = function (...given) {
    return new Query(() => step(this, ...given));
  };
}
for (const name of COLLECTING_TERMINALS) {
  Query.prototype[name] = function (...given) {
    return this.collect(publicCollectors[name](...given));
  };
}

function* iterated(seed, next, goesOn) {
  for (let value = seed; goesOn(value); value = next(value)) yield value;
}

function numbers(start, step, isInside) {
  const indexes = () =>
    iterated(
      0,
      (index) => index + 1,
      (index) => isInside(start + index * step),
    );
  return new Query(() => steps.map(indexes(), (index) => start + index * step));
}

export const model = {
  ...publicCollectors,
  ...{ asc, desc, comparing, rowNumber, rank, denseRank, lag, lead, ntile, fillForward, fillBackward },
  from: (source) => new Query(typeof source === 'function' ? source : () => source),
  of: (...rows) => new Query(() => rows),
  empty: () => new Query(() => []),
  range: (start, end, step = 1) => numbers(start, step, (value) => (step > 0 ? value < end : value > end)),
  rangeClosed: (start, end, step = 1) => numbers(start, step, (value) => (step > 0 ? value <= end : value >= end)),
  iterate: (seed, next, options) => new Query(() => iterated(seed, next, options?.while ?? (() => true))),
  generate: (supplier) =>
    new Query(() =>
      steps.map(
        iterated(0, Number, () => true),
        () => supplier(),
      ),
    ),
  dateRange: (...given) => new Query(() => datesBetween(...given)),
  startOf,
  datePart,
  gatherer: (parts) => parts,
  impure: (callback) => callback,
  pure: (callback) => callback,
  bind: (values, callback) => (row) => callback(row, values),
};

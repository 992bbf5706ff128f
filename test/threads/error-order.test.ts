// Where a query could fail in two ways, threads must raise the error that one thread does.
import { comparing, from, range } from 'quern';
import { describe, expect, it } from 'vitest';
import { errorOf, TWO } from './support.js';

const numbered = () => range(0, 200).map((n) => ({ n }));

function failAt150(row) {
  if (row.n === 150) throw new Error('filter at 150');
  return true;
}

function keyThatFailsAt20(row) {
  if (row.n === 20) throw new Error('key at 20');
  return row.n;
}

function keyThatFailsAt180(row) {
  if (row.n === 180) throw new Error('key at 180');
  return row.n;
}

const hasNoOrderAt20 = (row) => (row.n === 20 ? {} : row.n);

const TOP_K = [
  ['a key that throws before a filter does', (q) => q.filter(failAt150).orderBy(keyThatFailsAt20), 'key at 20'],
  ['a filter that throws before a key does', (q) => q.filter(failAt150).orderBy(keyThatFailsAt180), 'filter at 150'],
  ['a filter that throws after a key without order', (q) => q.filter(failAt150).orderBy(hasNoOrderAt20), 'filter at'],
  ['a key that throws after one without order', (q) => q.orderBy(hasNoOrderAt20, keyThatFailsAt180), 'key at 180'],
  [
    'a filter that throws after a comparator has',
    (q) =>
      q
        .filter(failAt150)
        .map((row) => ({ inner: row.n >= 20 && row.n < 40 ? null : row }))
        .orderBy(comparing((a, b) => a.inner.n - b.inner.n)),
    'filter at 150',
  ],
  [
    'the first of two keys without order',
    (q) => q.orderBy((row) => (row.n === 20 ? new Map() : row.n === 180 ? new Set() : row.n)),
    'Map has no order',
  ],
];

const failing = () => numbered().filter(failAt150);

const JOINS = [
  ['a key before a later row', (q) => q.join(failing(), { on: ['n', keyThatFailsAt20], as: 'a' }), 'key at 20'],
  ['a row before a later key', (q) => q.join(failing(), { on: ['n', keyThatFailsAt180], as: 'a' }), 'filter at 150'],
  ['a point before a later row', (q) => q.asOfJoin(failing(), { at: ['n', keyThatFailsAt20], as: 'a' }), 'key at 20'],
  [
    "the last join's key before the first join's rows",
    (q) => q.semiJoin(failing(), { on: ['n', 'n'] }).semiJoin(numbered(), { on: ['n', keyThatFailsAt180] }),
    'key at 180',
  ],
];

async function expectOnBoth(query, message) {
  expect((await errorOf(query.options({ optimize: false }))).message).toContain(message);
  expect((await errorOf(query.parallel(TWO))).message).toContain(message);
}

describe.each([false, true])('with compile: %s', (compile) => {
  it.each(TOP_K)('a top-k raises the error of %s', async (_name, build, message) => {
    const query = build(numbered()).limit(3).options({ compile });
    expect(query.parallel(TWO).explain()).toMatch(/│ +topK/);
    await expectOnBoth(query, message);
  });

  it.each(JOINS)('a right side raises the error of %s', async (_name, build, message) => {
    await expectOnBoth(build(numbered()).options({ compile }), message);
  });
});

it("raises a source's error ahead of a top-k's key without order", async () => {
  function* rows() {
    yield* numbered();
    throw new Error('the source broke');
  }
  await expectOnBoth(from(rows).orderBy(hasNoOrderAt20).limit(3), 'the source broke');
});

import { expect } from 'vitest';

const toArray = (query) => query.toArray();

function expectSameRows(query, run) {
  const written = run(query.options({ optimize: false, compile: false }));
  expect(run(query.options({ compile: false }))).toStrictEqual(written);
  expect(run(query.options({ compile: true }))).toStrictEqual(written);
  return written;
}

/** The names of the steps that run, source first. Other inputs come as a list after their step. */
export function stepsOf(query, collector?) {
  const chain = (node) => {
    const [first, ...others] = node.inputs;
    return [...(first ? chain(first) : []), node.op, ...others.map(chain)];
  };
  return chain(query.plan({ collector }).optimized).slice(0, -1);
}

/** Checks that a rule fires or not, and that the query gives `result` however it is run. */
export function checksOf(rule) {
  const check = (fired) => (query, result, collector?) => {
    const plan = query.plan({ collector });
    expect(plan.rewrites.some((rewrite) => rewrite.rule === rule)).toBe(fired);
    expect(expectSameRows(query, collector ? (q) => q.collect(collector) : toArray)).toStrictEqual(result);
    return plan.blocked.filter((blocked) => blocked.rule === rule).map(({ reason, fix }) => `${reason} ${fix}`)[0];
  };
  /** `stays` gives the explanation of what blocked the rule, if there is one. */
  return { fires: check(true), stays: check(false) };
}

export const people = [
  { id: 1, name: 'Ada', age: 36, team: 'a' },
  { id: 2, name: 'Bo', age: 17, team: 'b' },
  { id: 3, name: 'Cy', age: 52, team: 'a' },
  { id: 4, name: 'Di', age: 17, team: null },
];

export const teams = [
  { code: 'a', city: 'Oslo' },
  { code: 'c', city: 'Lima' },
];

/** An iterable that reuses one object for every row. */
export function reusing(rows) {
  return {
    *[Symbol.iterator]() {
      const cursor = {};
      for (const row of rows) yield Object.assign(cursor, row);
    },
  };
}

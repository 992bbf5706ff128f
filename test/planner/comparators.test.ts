import { describe, expect, it } from 'vitest';
import { isConsistent } from '../../planner/expr/comparators.js';
import { field, type SortKey, WHOLE_ROW } from '../../planner/expr/expr.js';
import { readCallback } from '../../planner/read/read-callback.js';

const comparing = (source: string, marks = {}): SortKey => ({
  by: WHOLE_ROW,
  comparator: { source, reading: readCallback(source), fn: { param: 0 }, ...marks },
});

describe('isConsistent', () => {
  it.each([
    '(a, b) => a - b',
    '(a, b) => b.delay - a.delay',
    '({ x }, { x: y }) => x - y',
    '(a, b) => (a.p?.x ?? 0) * 2 - (b.p?.x ?? 0) * 2',
    '(a, b) => kinds.indexOf(a.kind) - kinds.indexOf(b.kind)',
    '(a, b) => new Date(b.at) - new Date(a.at)',
    '(a, b) => Date.parse(b.at) - Date.parse(a.at)',
    '(a, b) => b.wins / b.losses - a.wins / a.losses',
    '(a, b) => Math.abs(a.x) - Math.abs(b.x)',
    '(a, b) => -(a.x - b.x)',
    '(a, b) => Math.abs(a[column]) - Math.abs(b[column])',
    '(a, b) => (down ? -1 : 1) * (a.x - b.x)',
    '(a, b) => (a.x - b.x) * -1',
    "(a, b) => b.name.localeCompare(a.name, 'en', { numeric: true })",
    '(a, b) => a.s.localeCompare(b.s) || b.t.localeCompare(a.t) || a.x - b.x',
  ])('accepts %s', (source) => {
    expect(isConsistent([{ by: field('k') }, comparing(source)])).toBe(true);
  });

  it.each([
    '(a, b) => a.x > b.x ? 1 : -1',
    '(a, b) => rank[a.kind] - rank[b.kind]',
    '(a, b) => a.s.localeCompare(b.s) || a[column] - b[column]',
    '(a, b) => a[a.column] - b[b.column]',
    '(a, b) => a.x - b.y',
    '(a, b) => a.x - a.x',
    '(a, b) => a.x + b.x',
    '(a, b) => (a.x + b.y) - (b.x + a.y)',
    '(a, b) => (a.x ?? 0) - (b.x ?? 1)',
    '(a, b) => (a.x - b.x) * a.sign',
    '(a, b) => Math.round(a.x - b.x)',
    '(a, b) => a.x - b.x || a.y - b.y',
    '(a, b) => (a.s.localeCompare(b.s) || a.x - b.x) || a.t.localeCompare(b.t)',
    '(a, b) => a.s.localeCompare(b.s) && a.x - b.x',
    '(a, b) => a.s?.localeCompare(b.s)',
    '(a, b) => a.s.localeCompare(b.s, a.locale)',
    '(a, b) => a.collator.compare(a.s, b.s)',
    '(a, b) => (a.x + ("k" in b)) - (b.x + ("k" in b))',
    '(a, b) => (a.x + Math.random()) - (b.x + Math.random())',
    'function () { [native code] }',
  ])('does not accept %s', (source) => {
    expect(isConsistent([{ by: field('k') }, comparing(source)])).toBe(false);
  });

  it('does not accept a comparator that is marked impure', () => {
    expect(isConsistent([comparing('(a, b) => a - b', { markedImpure: true })])).toBe(false);
  });
});

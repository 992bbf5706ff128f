import { from } from 'quern';
import { expect, it } from 'vitest';
import { planQuery } from '../../../src/backends/inspect.js';
import { partsOf } from '../../../src/query/internal.js';
import { pageStep } from '../../../src/query/steps/terminals.js';
import { people, stepsOf } from './expect-rule.js';

function stepsOfPage(query, limit = 2) {
  const { step, settings } = partsOf(query, 'page');
  const chain = (node) => [...(node.inputs[0] ? chain(node.inputs[0]) : []), node.op];
  return chain(planQuery(pageStep(step, { limit }), settings).optimized).slice(1, -1);
}

const byAge = from(people).orderBy('age');

it('gives a sorted page a top-k, and maps only its rows', () => {
  expect(stepsOfPage(byAge.select('name'))).toEqual(['tally', 'topK', 'select']);
  const mapped = from(people).map((p) => ({ age: p.age, name: `${p.name}!` }));
  expect(stepsOfPage(mapped.orderBy('age'))).toEqual(['tally', 'topK', 'map']);
});

it('does so with a search that is written after the sort', () => {
  expect(stepsOfPage(byAge.search('a', 'name'))).toContain('topK');
});

it('keeps the whole sort for an empty page, or where a later step must see every row', () => {
  const save = (row) => row;
  expect(stepsOfPage(byAge, 0)).toEqual(['orderBy']);
  expect(stepsOfPage(byAge.map((p) => save(p)))).toEqual(['orderBy', 'map']);
  expect(stepsOfPage(byAge.distinct('age'))).toEqual(['orderBy', 'distinct']);
});

it('runs a plain condition before a search, but no callback', () => {
  const searched = from(people).search('a', 'name');
  expect(stepsOf(searched.where('age', '>', 18))).toEqual(['from', 'where', 'search']);
  expect(stepsOf(searched.filter((p) => p.team.length > 0))).toEqual(['from', 'search', 'filter']);
});

import * as full from 'quern';
import * as lite from 'quern/lite';
import { expect, it } from 'vitest';

const rows = [{ n: 1 }, { n: 2 }, { n: 3 }];
const rulesOf = (query) => query.plan().rewrites.map(({ rule }) => rule);
const mappedThenFiltered = (query) => query.map((row) => ({ m: row.n })).filter((row) => row.m > 1);

it('has the exports of quern, and the very same ones but for the sources', () => {
  expect(Object.keys(lite).sort()).toEqual(Object.keys(full).sort());
  const own = Object.entries(lite).flatMap(([name, value]) => (Object.values(full).includes(value) ? [] : name));
  expect(own.sort()).toEqual([
    'dateRange',
    'empty',
    'from',
    'generate',
    'iterate',
    'of',
    'range',
    'rangeClosed',
    'source',
  ]);
});

it('leaves callbacks alone, and plans names and conditions', () => {
  expect(rulesOf(mappedThenFiltered(full.from(rows)))).toEqual(['push-filter-below-map']);
  expect(rulesOf(mappedThenFiltered(lite.from(rows)))).toEqual([]);
  const named = lite.from(rows).orderBy('n').where('n', '>', 1).limit(1);
  expect(rulesOf(named)).toEqual(['push-filter-below-sort', 'fuse-top-k']);
});

it('has the parser once a query of quern is one of its inputs', () => {
  const mixed = mappedThenFiltered(lite.from(rows).semiJoin(full.of({ n: 3 }), { on: { n: 'n' } }));
  expect(rulesOf(mixed)).toContain('push-filter-below-map');
  expect(mixed.toArray()).toEqual([{ m: 3 }]);
});

it('runs on threads, which bring the parser', async () => {
  const query = mappedThenFiltered(lite.from(rows).parallel({ workers: 2 }));
  expect(rulesOf(query)).toContain('push-filter-below-map');
  expect(await query.collect(lite.median('m'))).toBe(2.5);
});

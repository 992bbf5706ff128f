import { pure, source } from 'quern';
import { expect, it } from 'vitest';

function conditionsOf(build, mark = (scan) => scan) {
  let handed: unknown;
  const scan = ({ conditions }) => {
    handed = conditions;
    return [];
  };
  build(source({ label: 'ids', columns: { id: 'number' }, accepts: () => 'exact', scan: mark(scan) })).toArray();
  return handed;
}

it('hands over the constant that each run captures', () => {
  const above = (least) => conditionsOf((q) => q.filter((r) => r.id > least));
  expect([above(1), above(2), above('x')]).toEqual([[['id', '>', 1]], [['id', '>', 2]], []]);
});

it('hands over what could change only if nothing in the query can change it', () => {
  const wanted = { ids: new Set([1, 2]) };
  const among = (q) => q.filter((r) => wanted.ids.has(r.id));
  expect(conditionsOf(among)).toEqual([]);
  expect(conditionsOf(among, pure)).toEqual([['id', 'in', [1, 2]]]);

  let least = 0;
  const rising = (q) =>
    q
      .filter((r) => r.id > least)
      .peek((r) => {
        least = r.id;
      });
  expect(conditionsOf(rising, pure)).toEqual([]);
});

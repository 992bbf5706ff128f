import fc from 'fast-check';
import { asc, bind, comparing, count, desc, from, lag, lead, range, rank, rowNumber } from 'quern';
import { jsonLines } from 'quern/files';
import { expect, it } from 'vitest';
import { checksOf, people, stepsOf } from './expect-rule.js';

const { fires, stays } = checksOf('keep-top-of-partitions');
const numbered = (columns = { n: rowNumber() }) =>
  from(people).window({ partitionBy: ['team'], orderBy: [desc('age')] }, columns);
const ids = (query) => query.map('id');

it('keeps the first rows of each partition, in input order', () => {
  fires(ids(numbered().where('n', '<=', 1)), [2, 3, 4]);
  fires(ids(numbered().where('n', '<', 2.5)), [1, 2, 3, 4]);
  fires(ids(numbered().where('n', '=', 2)), [1]);
  fires(ids(numbered().where('n', 'between', [2, 3])), [1]);
  fires(ids(numbered().where('n', 'in', [1])), [2, 3, 4]);
  fires(ids(numbered().where('n', '<', 0)), []);
  fires(ids(numbered().filter((r) => r.n === 1 && r.age > 20)), [3]);
  fires(ids(numbered().filter(({ n }) => 2 > n)), [2, 3, 4]);
  fires(
    ids(
      numbered()
        .rename({ n: 'place' })
        .filter((r) => r.place <= 1),
    ),
    [2, 3, 4],
  );
  expect(stepsOf(numbered().where('n', '<=', 1))).toEqual(['from', 'topOfEach', 'window', 'where']);
  expect(numbered().where('n', '<=', 3).explain()).toContain('topOfEach(3 by age desc for each team)');
});

it('finds a captured or bound size anew in each run', () => {
  const top = (size) => ids(numbered().filter((r) => r.n <= size));
  fires(top(1), [2, 3, 4]);
  fires(top('2'), [1, 2, 3, 4]);
  fires(top(Infinity), [1, 2, 3, 4]);
  fires(top(undefined), []);
  expect(top(37).explain()).toContain('topOfEach(37 ');
  fires(ids(numbered().filter(bind({ size: 2 }, (r, { size }) => r.n < size))), [2, 3, 4]);
});

it('stays where later rows are needed, or no bound is known', () => {
  const sized = numbered({ n: rowNumber(), size: count() }).where('n', '=', 1);
  expect(stays(sized.map('size'), [1, 2, 1])).toContain('size may depend on later rows');
  fires(ids(sized), [2, 3, 4]);
  const ahead = numbered({ n: rowNumber(), next: lead('id') }).where('n', '=', 1);
  stays(ahead.map('next'), [undefined, 1, undefined]);
  stays(ids(numbered().where('n', '>', 1)), [1]);
  stays(ids(numbered().where('n', '<=', '1')), []);
  stays(ids(numbered().filter((r) => r.n <= 1 || r.id === 1)), [1, 2, 3, 4]);
  stays(ids(numbered().filter((r) => r.n <= r.id + 1)), [1, 2, 3, 4]);
  const byComparator = from(people).window({ orderBy: [comparing((a, b) => b.age - a.age)] }, { n: rowNumber() });
  expect(stays(ids(byComparator.where('n', '=', 1)), [3])).toContain('orderBy() with keys');
});

it('stays if an effect could change a key or the size', () => {
  const rows = [{ x: 1 }, { x: 2 }];
  const changing = from(rows).peek((r) => {
    rows[0].x = r === rows[0] ? 1 : 3;
  });
  stays(changing.window({ orderBy: ['x'] }, { n: rowNumber() }).where('n', '=', 1), [{ x: 2, n: 1 }]);

  let size = 0;
  const growing = from(people).peek((r) => {
    size = r.id;
  });
  stays(ids(growing.window({}, { n: rowNumber() }).filter((r) => r.n <= size)), [1, 2, 3, 4]);
});

it('stays if other code could change a captured size while the run waits', async () => {
  const text = people.map((person) => JSON.stringify(person)).join('\n');
  const inFile = from(jsonLines(new Blob([text]))).window({ orderBy: ['id'] }, { n: rowNumber() });
  let size = 1;
  const query = ids(inFile.filter((r) => r.n <= size));
  const running = query.toArray();
  size = 4;
  expect(await running).toEqual([1, 2, 3, 4]);
  expect(query.explain()).toContain('`size` could change in between, because other code may run');

  expect(stepsOf(inFile.filter(bind({ size }, (r, { size }) => r.n <= size)))).toContain('topOfEach');
  expect(stepsOf(inFile.where('n', '<=', size))).toContain('topOfEach');
});

it('stays for a captured size in any async run, which may take turns with other code', () => {
  const size = 1;
  const query = numbered().filter((r) => r.n <= size);
  expect(stepsOf(query)).toContain('topOfEach');
  expect(stepsOf(query.toAsync())).not.toContain('topOfEach');
});

it.each([false, true])('stops judging rows that each have a partition of their own, with compile: %s', (compile) => {
  const lone = 2000;
  const query = range(0, 2 * lone)
    .map((id) => ({ id, g: Math.min(id, lone) }))
    .window({ partitionBy: ['g'], orderBy: ['id'] }, { n: rowNumber() })
    .where('n', '<=', 1)
    .options({ compile });
  expect(ids(query).toArray()).toEqual(range(0, lone + 1).toArray());
  expect(String(query.analyze())).toMatch(/4,000 +4,000 .*topOfEach/);
});

it.each([false, true])('raises the error of a row that would lose, with compile: %s', (compile) => {
  const top = (rows, key = 'x') =>
    from(rows)
      .window({ orderBy: [key] }, { n: rowNumber() })
      .where('n', '=', 1)
      .options({ compile })
      .toArray();
  expect(() => top([{ x: 1 }, { x: {} }, { x: 0 }])).toThrow('has no order');
  expect(() => top([{ x: 1 }, 5])).toThrow('window');
  expect(() => top([{ x: { y: 1 } }, {}], (r) => r.x.y)).toThrow(TypeError);
});

it('gives what the whole window gives', () => {
  const key = fc.oneof(fc.integer({ min: 0, max: 6 }), fc.constantFrom(null, Number.NaN, 'a', new Date(1), -Infinity));
  const rows = fc.array(fc.record({ g: fc.nat(2), x: key, y: key }), { maxLength: 60, size: 'max' });
  const order = fc.subarray([asc('x'), desc('y'), desc('x', { missing: 'first' })]);
  const property = fc.property(rows, order, fc.integer({ min: 1, max: 13 }), (given, orderBy, size) => {
    for (const n of orderBy.length > 0 ? [rowNumber(), rank()] : [rowNumber()]) {
      const query = from(given)
        .window({ partitionBy: ['g'], orderBy }, { n, before: lag('x') })
        .where('n', '<=', size);
      fires(query, query.options({ optimize: false }).toArray());
    }
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

it('hands the window only the winners, even if each row beats the one before', () => {
  const query = range(0, 20_000)
    .map((id) => ({ id, g: id % 5 }))
    .window({ partitionBy: ['g'], orderBy: [desc('id')] }, { n: rowNumber() })
    .where('n', '<=', 2);
  fires(ids(query), range(19_990, 20_000).toArray());
  expect(String(query.analyze())).toMatch(/20,000 +1\d .*topOfEach/);
});

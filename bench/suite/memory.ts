// Run with --max-old-space-size=128: finishing at all is the result.
import { strictEqual } from 'node:assert';
import { count, desc, from, range, sum, top } from 'quern';

const ROWS = 10_000_000;
const SHAPES = 100_000;

function* generatedRows() {
  for (let id = 0; id < ROWS; id++) yield { id, group: `group ${id % 100}`, score: (id * 7919) % 1_000_003 };
}

function report(what: string): void {
  globalThis.gc?.();
  console.log(
    `met    ${what} in a 128 MB heap: ${(process.memoryUsage().heapUsed / 2 ** 20).toFixed(0)} MB in use afterwards`,
  );
}

console.log();
strictEqual(from(generatedRows).orderBy(desc('score')).limit(10).toArray()[0].score, 1_000_002);
report('top 10 of 10 million rows');

const groups = from(generatedRows)
  .groupBy('group')
  .aggregate({ rows: count(), total: sum('score') });
strictEqual(groups.sum('rows'), ROWS);
report('100 groups of 10 million rows');

const leaders = from(generatedRows)
  .groupBy('group')
  .aggregate({ best: top(3, desc('id')) });
strictEqual(leaders.flatMap('best').min('id'), ROWS - 300);
report('top 3 in each of 100 groups of 10 million rows');

strictEqual(from(generatedRows).sample(1000, { seed: 1 }).distinct('id').count(), 1000);
report('a sample of 1,000 of 10 million rows');

const pairs = range(0, 5_000_000).map((id) => ({ id, group: id % 10 }));
strictEqual(pairs.distinct('id', 'group').count(), 5_000_000);
report('5 million distinct pairs');

strictEqual(range(0, 17_000_000).distinct().count(), 17_000_000);
report('17 million distinct numbers');

for (const compile of ['auto', true] as const) {
  for (let shape = 0; shape < SHAPES; shape++) {
    const name = `${compile}${shape}`;
    const double = new Function(`return (row) => row.${name} * 2`)();
    const query = from([{ [name]: 1 }, { [name]: 5 }]).where(name, '>', 2);
    strictEqual(query.options({ compile }).sum(double), 10);
  }
  report(`100,000 query shapes with compile: ${compile}`);
}

// `npm run bench:indexes`: the same queries on a table with indexes and on one without. ROWS sets the size.
import assert from 'node:assert/strict';
import { desc, from, range } from 'quern';
import { table } from 'quern/table';
import { medianTimes } from '../timing.js';

const ROWS = Number(process.env.ROWS ?? 1_000_000);
const START = Date.UTC(2024, 0, 1);
const STATUSES = ['new', 'paid', 'sent', 'done'];

// Multiplying by a prime scatters the values, so that no column is in order already.
const orders = range(0, ROWS)
  .map((n) => ({
    id: (n * 7919) % ROWS,
    created: new Date(START + ((n * 104_729) % ROWS) * 1000),
    status: STATUSES[(n * n + (n >> 3)) % STATUSES.length],
    total: (n * 37) % 500,
  }))
  .toArray();

const started = performance.now();
const plain = table(orders);
const loaded = performance.now();
const indexed = table(orders, { indexes: ['id', 'created'] });
const indexing = performance.now() - loaded - (loaded - started);

const middle = Math.floor(ROWS / 2);
const since = new Date(START + middle * 1000);
const picks = range(0, 20)
  .map((n) => ({ order: (n * 48_611) % ROWS }))
  .toArray();

type Orders = ReturnType<typeof from<(typeof orders)[number]>>;

const upTo = (share: number) => (q: Orders) => q.where('id', '<', ROWS * share).sum('total');

const CASES: Record<string, (q: Orders) => unknown> = {
  'Look-up by id': (q) => q.where('id', '=', middle).toArray(),
  'Look-up by a callback': (q) => q.filter((order) => order.id === 4242).toArray(),
  'A list of 20 ids': (q) =>
    q
      .where(
        'id',
        'in',
        picks.map(({ order }) => order),
      )
      .toArray(),
  'First page of 20, with its total': (q) => q.orderBy(desc('created')).page({ offset: 0, limit: 20 }),
  'Middle page of 20, with its total': (q) => q.orderBy(desc('created')).page({ offset: middle, limit: 20 }),
  'The 20 after a date': (q) => q.where('created', '>', since).orderBy('created').limit(20).toArray(),
  'The newest 20 of a status': (q) => q.where('status', '=', 'paid').orderBy(desc('created')).limit(20).toArray(),
  'Join of 20 rows': (q) =>
    from(picks)
      .join(q, { on: { order: 'id' }, as: 'found' })
      .toArray(),
  'Join, stopped at its first row': (q) =>
    from(picks)
      .join(q, { on: { order: 'id' }, as: 'found' })
      .first(),
  'Range of 0.1%': upTo(0.001),
  'Range of 2%': upTo(0.02),
  'Range of 3%': upTo(0.03),
  'Range of 20%': upTo(0.2),
  'Range of 90%': upTo(0.9),
};

console.log(`${ROWS.toLocaleString('en')} rows. The two indexes add about ${Math.round(indexing)} ms to loading.\n`);
console.log('| Query | Scan, ms | Index, ms | Times as fast |\n| --- | --: | --: | --: |');
for (const [name, run] of Object.entries(CASES)) {
  assert.deepEqual(run(from(indexed)), run(from(plain)), name);
  const { scan, index } = medianTimes({ scan: () => run(from(plain)), index: () => run(from(indexed)) });
  console.log(`| ${name} | ${scan.toFixed(3)} | ${index.toFixed(4)} | ${(scan / index).toFixed(1)} |`);
}

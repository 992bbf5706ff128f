// run.ts gives this a heap of 128 MB, which holding the rows would exhaust.
import { desc, from, rowNumber } from 'quern';

function* rows() {
  // Each row beats all before it, which is the worst case.
  for (let id = 0; id < 3_000_000; id++) yield { id, group: id % 200, note: `row ${id}` };
}

const top = from(rows)
  .window({ partitionBy: ['group'], orderBy: [desc('id')] }, { place: rowNumber() })
  .where('place', '<=', 3)
  .toArray();
console.log(`The top three of 200 groups, of 3 million streamed rows in a 128 MB heap: ${top.length} rows`);

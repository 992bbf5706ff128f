// Runs one query, and prints its peak memory and how much of the file it read. It is plain JavaScript so that no
// loader's memory is counted.
import { open } from 'node:fs/promises';
import { sum } from 'quern';
import { parquet, writeParquet } from 'quern/node';

const [query, path, middle] = process.argv.slice(2);

// Counts what every file handle reads.
const handle = await open(path);
const { size } = await handle.stat();
const handles = Object.getPrototypeOf(handle);
await handle.close();
const { read } = handles;
let bytesRead = 0;
handles.read = async function (...args) {
  const result = await read.apply(this, args);
  bytesRead += result.bytesRead;
  return result;
};

async function quantityOfWholeRows(rows) {
  const seen = { quantity: 0, last: undefined };
  await rows.forEach((row) => {
    // The row escapes, so every column is read.
    seen.last = row;
    seen.quantity += row.quantity;
  });
  return seen.quantity;
}

const queries = {
  'filter and group': () =>
    parquet(path, { columns: { shop: 'string', quantity: 'number', price: 'number' } })
      .filter((order) => order.price > 5000)
      .groupBy('shop')
      .aggregate({ quantity: sum('quantity') })
      .sum('quantity'),
  'whole rows': () => quantityOfWholeRows(parquet(path)),
  'selective condition': () =>
    quantityOfWholeRows(parquet(path).where('id', 'between', [Number(middle), Number(middle) + 999])),
  'read and write': () => writeParquet(parquet(path), `${path}.copy.parquet`),
};

const start = performance.now();
const answer = await queries[query]();
const seconds = Number(((performance.now() - start) / 1000).toFixed(1));
const peakMB = Math.round((process.resourceUsage().maxRSS * 1024) / 1e6);
console.log(JSON.stringify({ answer, seconds, peakMB, shareRead: Number((bytesRead / size).toFixed(3)) }));

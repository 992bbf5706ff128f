// Filters and groups a file or a folder, and prints the peak memory. It is plain JavaScript so that no loader's memory is counted.
import { count, sum } from 'quern';
import { csv, jsonLines, lines } from 'quern/node';

const [reader, path] = process.argv.slice(2);
const late = (flights) =>
  flights
    .filter((flight) => flight.delay > 15)
    .groupBy('origin')
    .aggregate({ flights: count(), minutes: sum('delay') });

const queries = {
  lines: () =>
    lines(path)
      .filter((line) => line.includes('SFO'))
      .groupBy({ start: (line) => line.slice(0, 19) })
      .aggregate({ lines: count() }),
  jsonLines: () => late(jsonLines(path)),
  csv: () => late(csv(path, { columns: { origin: 'string', delay: 'number' } })),
  'csv folder': () => late(csv(path, { columns: { origin: 'string', delay: 'number' }, fileColumn: 'file' })),
};

const start = performance.now();
const groups = await queries[reader]().toArray();
const seconds = Number(((performance.now() - start) / 1000).toFixed(1));
const peakMB = Math.round((process.resourceUsage().maxRSS * 1024) / 1e6);
console.log(JSON.stringify({ reader, groups: groups.length, seconds, peakMB }));

// Which were the five worst delays of long flights? The query is written in the order that comes to mind: describe
// every flight, then choose. The planner cannot see into describe(), so pure() tells it that the call has no effects.
// It then chooses first, and describes five.
import { deepStrictEqual } from 'node:assert';
import { desc, from, pure } from 'quern';
import { manyFlights } from './data.js';

const flights = manyFlights();

function describe(flight: { time: number; distance: number }): string {
  const minutes = Math.round(flight.time * 60);
  const clock = `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}`;
  return `${flight.distance} miles, left at ${clock}`;
}

function worstDelays(minMiles: number) {
  return from(flights)
    .map(pure((f) => ({ delay: f.delay, miles: f.distance, flight: describe(f) })))
    .filter((f) => f.miles > minMiles)
    .orderBy(desc('delay'))
    .limit(5)
    .options({ compile: true });
}

function worstDelaysWithArrayMethods(minMiles: number) {
  return flights
    .map((f) => ({ delay: f.delay, miles: f.distance, flight: describe(f) }))
    .filter((f) => f.miles > minMiles)
    .sort((a, b) => b.delay - a.delay)
    .slice(0, 5);
}

function medianMs(work: () => unknown): number {
  const times = Array.from({ length: 15 }, () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return times.sort((a, b) => a - b)[7] as number;
}

const rows = worstDelays(1000).toArray();
deepStrictEqual(rows, worstDelaysWithArrayMethods(1000));

console.log(`The five worst delays of flights over 1,000 miles, among ${flights.length.toLocaleString('en')}:`);
console.table(rows);
console.log(`\n${worstDelays(1000).explain()}\n`);

const quernMs = medianMs(() => worstDelays(1000).toArray());
const arrayMs = medianMs(() => worstDelaysWithArrayMethods(1000));
console.log(`Quern, compiled: ${quernMs.toFixed(2)} ms`);
console.log(`Array methods:   ${arrayMs.toFixed(2)} ms (${(arrayMs / quernMs).toFixed(1)} times as long)`);

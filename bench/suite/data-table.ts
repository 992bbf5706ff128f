import { deepStrictEqual } from 'node:assert';
import { desc, from } from 'quern';
import { printTarget } from '../report.js';
import { medianTimes } from '../timing.js';
import { type Flight, inputOf } from './input.js';

const fold = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** One request to a data table: a search, two filters, a sort and a page. */
export function runDataTable(flights: Flight[]): void {
  const cities = new Map(inputOf(flights).airports.map(({ iata, city }) => [iata, city]));
  const rows = flights.map(({ origin, destination, delay, distance }) => ({
    from: cities.get(origin) ?? origin,
    to: cities.get(destination) ?? destination,
    delay,
    distance,
  }));
  const [offset, limit] = [40, 20];

  console.log();
  // The first keeps many rows, so the sort counts too. The second keeps few.
  for (const text of ['an', 'san chicago']) {
    const quern = () =>
      from(rows)
        .search(text, 'from', 'to')
        .where('distance', '>', 200)
        .where('delay', '>', -10)
        .orderBy(desc('delay'))
        .page({ offset, limit });
    // The cheap filters come first, and each field is folded once.
    const arrayMethods = () => {
      const words = fold(text).split(' ');
      const matching = rows
        .filter((row) => row.distance > 200 && row.delay > -10)
        .filter((row) => {
          const searched = fold(`${row.from} ${row.to}`);
          return words.every((word) => searched.includes(word));
        });
      return { rows: matching.sort((a, b) => b.delay - a.delay).slice(offset, offset + limit), total: matching.length };
    };

    deepStrictEqual(quern(), arrayMethods());
    const times = medianTimes({ quern, arrayMethods });
    const what = `a data table, "${text}" (${quern().total} rows match), array methods / Quern`;
    printTarget(what, times.arrayMethods / times.quern, 'at least', 3);
  }
}

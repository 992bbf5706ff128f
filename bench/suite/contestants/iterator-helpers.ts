import type { Contestant } from '../cases.js';
import { describe } from '../input.js';

/** They have no groups, joins or sorts. */
const helpers: Contestant = {
  filterMapFilter: ({ flights, minMiles, grace }) =>
    flights
      .values()
      .filter((f) => f.distance > minMiles)
      .map((f) => ({ origin: f.origin, late: f.delay - grace }))
      .filter((r) => r.late > 0)
      .toArray(),
  filterSum: ({ flights, minMiles }) =>
    flights
      .values()
      .filter((f) => f.distance > minMiles)
      .reduce((total, f) => total + f.delay, 0),
  numericRange: ({ flights, divisor }) =>
    flights
      .keys()
      .filter((n) => n % divisor === 0)
      .map((n) => n * 0.5)
      .reduce((total, n) => total + n, 0),
  flatMapDistinct: ({ flights }) => [...new Set(flights.values().flatMap((f) => [f.origin, f.destination]))],
  earlyExit: ({ flights, veryLate }) =>
    flights
      .values()
      .filter((f) => f.delay > veryLate)
      .map((f) => f.origin)
      .take(100)
      .toArray(),
  costlyMapFilter: ({ flights, veryLate }) =>
    flights
      .values()
      .map((f) => ({ delay: f.delay, text: describe(f) }))
      .filter((r) => r.delay > veryLate)
      .toArray(),
};

/** Empty where the runtime lacks them, as Node 20 does. */
export const iteratorHelpers: Contestant = 'filter' in [].values() ? helpers : {};

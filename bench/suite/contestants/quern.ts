import { average, count, desc, from, groupingBy, partitioningBy, pure, range, sum } from 'quern';
import type { Contestant } from '../cases.js';
import { describe } from '../input.js';

export const quern: Required<Contestant> = {
  filterMapFilter: ({ flights, minMiles, grace }) =>
    from(flights)
      .filter((f) => f.distance > minMiles)
      .map((f) => ({ origin: f.origin, late: f.delay - grace }))
      .filter((r) => r.late > 0)
      .toArray(),
  filterSum: ({ flights, minMiles }) =>
    from(flights)
      .filter((f) => f.distance > minMiles)
      .sum((f) => f.delay),
  numericRange: ({ flights, divisor }) =>
    range(0, flights.length)
      .filter((n) => n % divisor === 0)
      .map((n) => n * 0.5)
      .sum(),
  flatMapDistinct: ({ flights }) =>
    from(flights)
      .flatMap((f) => [f.origin, f.destination])
      .distinct()
      .toArray(),
  groupOneKey: ({ flights }) =>
    from(flights)
      .groupBy('origin')
      .aggregate({ flights: count(), minutes: sum('delay'), miles: average('distance') })
      .toArray(),
  groupTwoKeys: ({ flights }) =>
    from(flights)
      .groupBy('origin', 'destination')
      .aggregate({ flights: count(), minutes: sum('delay') })
      .toArray(),
  nestedCollectors: ({ flights, grace }) =>
    from(flights).collect(
      groupingBy(
        'origin',
        partitioningBy((f) => f.delay > grace, count()),
      ),
    ),
  joinAggregate: ({ flights, airports }) =>
    from(flights)
      .join(airports, { on: { origin: 'iata' }, as: 'airport' })
      .groupBy({ state: (f) => f.airport.state })
      .aggregate({ flights: count(), minutes: sum('delay') })
      .toArray(),
  threeJoins: ({ flights, airports, states }) =>
    from(flights)
      .join(airports, { on: { origin: 'iata' }, as: 'start' })
      .join(airports, { on: { destination: 'iata' }, as: 'end' })
      .join(states, { on: [(f) => f.end.state, 'code'], as: 'state' })
      .map((f) => ({ delay: f.delay, start: f.start.city, end: f.end.city, airports: f.state.airports }))
      .toArray(),
  fullSort: ({ flights }) => from(flights).orderBy(desc('delay')).toArray(),
  runningTotal: ({ flights }) =>
    from(flights)
      .window({ partitionBy: ['origin'], orderBy: ['distance'], rows: [Infinity, 0] }, { total: sum('delay') })
      .map((f) => f.total)
      .toArray(),
  earlyExit: ({ flights, veryLate }) =>
    from(flights)
      .filter((f) => f.delay > veryLate)
      .map((f) => f.origin)
      .limit(100)
      .toArray(),

  costlyMapFilter: ({ flights, veryLate }) =>
    from(flights)
      .map(pure((f) => ({ delay: f.delay, text: describe(f) })))
      .filter((r) => r.delay > veryLate)
      .toArray(),
  costlyMapUnvouched: ({ flights, veryLate }) =>
    from(flights)
      .map((f) => ({ delay: f.delay, text: describe(f) }))
      .filter((r) => r.delay > veryLate)
      .toArray(),
  sortLimit: ({ flights }) =>
    from(flights)
      .sorted((a, b) => b.delay - a.delay)
      .limit(10)
      .toArray(),
  sortFilter: ({ flights, veryLate }) =>
    from(flights)
      .sorted((a, b) => a.distance - b.distance)
      .filter((f) => f.delay > veryLate)
      .toArray(),
  joinFilter: ({ flights, airports, state }) =>
    from(flights)
      .join(airports, { on: { origin: 'iata' }, as: 'airport' })
      .filter((f) => f.airport.state === state)
      .map((f) => ({ delay: f.delay, city: f.airport.city }))
      .toArray(),
};

import * as R from 'remeda';
import type { Contestant } from '../cases.js';
import { describe } from '../input.js';

export const remeda: Required<Contestant> = {
  filterMapFilter: ({ flights, minMiles, grace }) =>
    R.pipe(
      flights,
      R.filter((f) => f.distance > minMiles),
      R.map((f) => ({ origin: f.origin, late: f.delay - grace })),
      R.filter((r) => r.late > 0),
    ),
  filterSum: ({ flights, minMiles }) =>
    R.pipe(
      flights,
      R.filter((f) => f.distance > minMiles),
      R.sumBy((f) => f.delay),
    ),
  numericRange: ({ flights, divisor }) =>
    R.pipe(
      R.range(0, flights.length),
      R.filter((n) => n % divisor === 0),
      R.map((n) => n * 0.5),
      R.sum(),
    ),
  flatMapDistinct: ({ flights }) =>
    R.pipe(
      flights,
      R.flatMap((f) => [f.origin, f.destination]),
      R.unique(),
    ),
  groupOneKey: ({ flights }) =>
    R.pipe(
      flights,
      R.groupBy((f) => f.origin),
      R.entries(),
      R.map(([origin, group]) => ({
        origin,
        flights: group.length,
        minutes: R.sumBy(group, (f) => f.delay),
        miles: R.meanBy(group, (f) => f.distance),
      })),
    ),
  groupTwoKeys: ({ flights }) =>
    R.pipe(
      flights,
      R.groupBy((f) => `${f.origin} ${f.destination}`),
      R.values(),
      R.map((group) => ({
        origin: group[0].origin,
        destination: group[0].destination,
        flights: group.length,
        minutes: R.sumBy(group, (f) => f.delay),
      })),
    ),
  nestedCollectors: ({ flights, grace }) =>
    R.pipe(
      flights,
      R.groupBy((f) => f.origin),
      R.mapValues((group) => {
        const [late, punctual] = R.partition(group, (f) => f.delay > grace);
        return { true: late.length, false: punctual.length };
      }),
    ),
  joinAggregate({ flights, airports }) {
    const byCode = R.indexBy(airports, (a) => a.iata);
    return R.pipe(
      flights,
      R.groupBy((f) => byCode[f.origin]?.state),
      R.entries(),
      R.map(([state, group]) => ({ state, flights: group.length, minutes: R.sumBy(group, (f) => f.delay) })),
    );
  },
  threeJoins({ flights, airports, states }) {
    const byCode = R.indexBy(airports, (a) => a.iata);
    const byState = R.indexBy(states, (s) => s.code);
    return R.pipe(
      flights,
      R.map((f) => {
        const end = byCode[f.destination];
        return { f, start: byCode[f.origin], end, state: end && byState[end.state] };
      }),
      R.filter((r) => Boolean(r.start && r.state)),
      R.map((r) => ({ delay: r.f.delay, start: r.start.city, end: r.end.city, airports: r.state.airports })),
    );
  },
  fullSort: ({ flights }) => R.sortBy(flights, [(f) => f.delay, 'desc']),
  runningTotal({ flights }) {
    const rows = R.map(flights, (flight) => ({ flight, total: 0 }));
    for (const group of R.values(R.groupBy(rows, (r) => r.flight.origin))) {
      let total = 0;
      for (const row of R.sortBy(group, (r) => r.flight.distance)) {
        total += row.flight.delay;
        row.total = total;
      }
    }
    return R.map(rows, (r) => r.total);
  },
  earlyExit: ({ flights, veryLate }) =>
    R.pipe(
      flights,
      R.filter((f) => f.delay > veryLate),
      R.map((f) => f.origin),
      R.take(100),
    ),

  costlyMapFilter: ({ flights, veryLate }) =>
    R.pipe(
      flights,
      R.map((f) => ({ delay: f.delay, text: describe(f) })),
      R.filter((r) => r.delay > veryLate),
    ),
  sortLimit: ({ flights }) =>
    R.pipe(
      flights,
      R.sort((a, b) => b.delay - a.delay),
      R.take(10),
    ),
  sortFilter: ({ flights, veryLate }) =>
    R.pipe(
      flights,
      R.sort((a, b) => a.distance - b.distance),
      R.filter((f) => f.delay > veryLate),
    ),
  joinFilter({ flights, airports, state }) {
    const byCode = R.indexBy(airports, (a) => a.iata);
    return R.pipe(
      flights,
      R.map((flight) => ({ flight, airport: byCode[flight.origin] })),
      R.filter((r) => r.airport?.state === state),
      R.map((r) => ({ delay: r.flight.delay, city: r.airport.city })),
    );
  },
};

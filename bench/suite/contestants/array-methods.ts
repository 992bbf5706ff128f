import type { Contestant } from '../cases.js';
import { describe } from '../input.js';

/** `Map.groupBy`, which Node 20 lacks. */
function groupBy<Row, Key>(rows: Row[], keyOf: (row: Row) => Key): Map<Key, Row[]> {
  return rows.reduce((groups, row) => {
    const key = keyOf(row);
    const group = groups.get(key);
    if (group === undefined) groups.set(key, [row]);
    else group.push(row);
    return groups;
  }, new Map<Key, Row[]>());
}

export const arrayMethods: Contestant = {
  filterMapFilter: ({ flights, minMiles, grace }) =>
    flights
      .filter((f) => f.distance > minMiles)
      .map((f) => ({ origin: f.origin, late: f.delay - grace }))
      .filter((r) => r.late > 0),
  filterSum: ({ flights, minMiles }) =>
    flights.filter((f) => f.distance > minMiles).reduce((total, f) => total + f.delay, 0),
  numericRange: ({ flights, divisor }) =>
    Array.from({ length: flights.length }, (_, n) => n)
      .filter((n) => n % divisor === 0)
      .map((n) => n * 0.5)
      .reduce((total, n) => total + n, 0),
  flatMapDistinct: ({ flights }) => [...new Set(flights.flatMap((f) => [f.origin, f.destination]))],
  groupOneKey: ({ flights }) =>
    [...groupBy(flights, (f) => f.origin)].map(([origin, group]) => ({
      origin,
      flights: group.length,
      minutes: group.reduce((total, f) => total + f.delay, 0),
      miles: group.reduce((total, f) => total + f.distance, 0) / group.length,
    })),
  groupTwoKeys: ({ flights }) =>
    [...groupBy(flights, (f) => `${f.origin} ${f.destination}`).values()].map((group) => ({
      origin: group[0].origin,
      destination: group[0].destination,
      flights: group.length,
      minutes: group.reduce((total, f) => total + f.delay, 0),
    })),
  nestedCollectors: ({ flights, grace }) =>
    new Map(
      [...groupBy(flights, (f) => f.origin)].map(([origin, group]) => {
        const late = group.filter((f) => f.delay > grace).length;
        return [origin, { true: late, false: group.length - late }];
      }),
    ),
  joinAggregate({ flights, airports }) {
    const byCode = new Map(airports.map((a) => [a.iata, a]));
    const joined = flights.map((flight) => ({ flight, airport: byCode.get(flight.origin) })).filter((r) => r.airport);
    return [...groupBy(joined, (r) => r.airport?.state)].map(([state, group]) => ({
      state,
      flights: group.length,
      minutes: group.reduce((total, r) => total + r.flight.delay, 0),
    }));
  },
  threeJoins({ flights, airports, states }) {
    const byCode = new Map(airports.map((a) => [a.iata, a]));
    const byState = new Map(states.map((s) => [s.code, s]));
    return flights
      .map((f) => {
        const end = byCode.get(f.destination);
        return { f, start: byCode.get(f.origin), end, state: end && byState.get(end.state) };
      })
      .filter((r) => r.start && r.state)
      .map((r) => ({ delay: r.f.delay, start: r.start?.city, end: r.end?.city, airports: r.state?.airports }));
  },
  fullSort: ({ flights }) => flights.toSorted((a, b) => b.delay - a.delay),
  runningTotal({ flights }) {
    const rows = flights.map((flight) => ({ flight, total: 0 }));
    for (const group of groupBy(rows, (r) => r.flight.origin).values()) {
      group
        .sort((a, b) => a.flight.distance - b.flight.distance)
        .reduce((before, row) => {
          row.total = before + row.flight.delay;
          return row.total;
        }, 0);
    }
    return rows.map((r) => r.total);
  },
  earlyExit: ({ flights, veryLate }) =>
    flights
      .filter((f) => f.delay > veryLate)
      .map((f) => f.origin)
      .slice(0, 100),

  costlyMapFilter: ({ flights, veryLate }) =>
    flights.map((f) => ({ delay: f.delay, text: describe(f) })).filter((r) => r.delay > veryLate),
  sortLimit: ({ flights }) => flights.toSorted((a, b) => b.delay - a.delay).slice(0, 10),
  sortFilter: ({ flights, veryLate }) =>
    flights.toSorted((a, b) => a.distance - b.distance).filter((f) => f.delay > veryLate),
  joinFilter({ flights, airports, state }) {
    const byCode = new Map(airports.map((a) => [a.iata, a]));
    return flights
      .map((flight) => ({ flight, airport: byCode.get(flight.origin) }))
      .filter((r) => r.airport?.state === state)
      .map((r) => ({ delay: r.flight.delay, city: r.airport?.city }));
  },
};

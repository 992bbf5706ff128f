import Enumerable from 'linq';
import type { Contestant } from '../cases.js';
import { describe, type Input } from '../input.js';

function withOrigin({ flights, airports }: Input) {
  return Enumerable.from(flights).join(
    airports,
    (f) => f.origin,
    (a) => a.iata,
    (flight, airport) => ({ flight, airport }),
  );
}

export const linq: Contestant = {
  filterMapFilter: ({ flights, minMiles, grace }) =>
    Enumerable.from(flights)
      .where((f) => f.distance > minMiles)
      .select((f) => ({ origin: f.origin, late: f.delay - grace }))
      .where((r) => r.late > 0)
      .toArray(),
  filterSum: ({ flights, minMiles }) =>
    Enumerable.from(flights)
      .where((f) => f.distance > minMiles)
      .sum((f) => f.delay),
  numericRange: ({ flights, divisor }) =>
    Enumerable.range(0, flights.length)
      .where((n) => n % divisor === 0)
      .select((n) => n * 0.5)
      .sum(),
  flatMapDistinct: ({ flights }) =>
    Enumerable.from(flights)
      .selectMany((f) => [f.origin, f.destination])
      .distinct()
      .toArray(),
  groupOneKey: ({ flights }) =>
    Enumerable.from(flights)
      .groupBy((f) => f.origin)
      .select((group) => ({
        origin: group.key(),
        flights: group.count(),
        minutes: group.sum((f) => f.delay),
        miles: group.average((f) => f.distance),
      }))
      .toArray(),
  groupTwoKeys: ({ flights }) =>
    Enumerable.from(flights)
      .groupBy((f) => `${f.origin} ${f.destination}`)
      .select((group) => ({
        origin: group.first().origin,
        destination: group.first().destination,
        flights: group.count(),
        minutes: group.sum((f) => f.delay),
      }))
      .toArray(),
  nestedCollectors: ({ flights, grace }) =>
    Enumerable.from(flights)
      .groupBy((f) => f.origin)
      .toObject(
        (group) => group.key(),
        (group) => {
          const late = group.count((f) => f.delay > grace);
          return { true: late, false: group.count() - late };
        },
      ),
  joinAggregate: (input) =>
    withOrigin(input)
      .groupBy((r) => r.airport.state)
      .select((group) => ({ state: group.key(), flights: group.count(), minutes: group.sum((r) => r.flight.delay) }))
      .toArray(),
  threeJoins: (input) =>
    withOrigin(input)
      .join(
        input.airports,
        (r) => r.flight.destination,
        (a) => a.iata,
        (r, end) => ({ flight: r.flight, start: r.airport, end }),
      )
      .join(
        input.states,
        (r) => r.end.state,
        (s) => s.code,
        (r, state) => ({ delay: r.flight.delay, start: r.start.city, end: r.end.city, airports: state.airports }),
      )
      .toArray(),
  fullSort: ({ flights }) =>
    Enumerable.from(flights)
      .orderByDescending((f) => f.delay)
      .toArray(),
  earlyExit: ({ flights, veryLate }) =>
    Enumerable.from(flights)
      .where((f) => f.delay > veryLate)
      .select((f) => f.origin)
      .take(100)
      .toArray(),

  costlyMapFilter: ({ flights, veryLate }) =>
    Enumerable.from(flights)
      .select((f) => ({ delay: f.delay, text: describe(f) }))
      .where((r) => r.delay > veryLate)
      .toArray(),
  sortLimit: ({ flights }) =>
    Enumerable.from(flights)
      .orderByDescending((f) => f.delay)
      .take(10)
      .toArray(),
  sortFilter: ({ flights, veryLate }) =>
    Enumerable.from(flights)
      .orderBy((f) => f.distance)
      .where((f) => f.delay > veryLate)
      .toArray(),
  joinFilter: (input) =>
    withOrigin(input)
      .where((r) => r.airport.state === input.state)
      .select((r) => ({ delay: r.flight.delay, city: r.airport.city }))
      .toArray(),
};

import { average, count, first, from, range, sum, toArray } from 'ix/iterable';
import { filter, flatMap, groupBy, innerJoin, map, orderBy, orderByDescending, take } from 'ix/iterable/operators';
import type { Airport } from '../../../examples/data.js';
import type { Contestant } from '../cases.js';
import { describe, type Flight, type Input } from '../input.js';

function withOrigin({ flights, airports }: Input) {
  return from(flights).pipe(
    innerJoin(
      airports,
      (f: Flight) => f.origin,
      (a: Airport) => a.iata,
      (flight, airport) => ({ flight, airport }),
    ),
  );
}

export const ix: Contestant = {
  filterMapFilter: ({ flights, minMiles, grace }) =>
    toArray(
      from(flights).pipe(
        filter((f) => f.distance > minMiles),
        map((f) => ({ origin: f.origin, late: f.delay - grace })),
        filter((r) => r.late > 0),
      ),
    ),
  filterSum: ({ flights, minMiles }) =>
    sum(from(flights).pipe(filter((f) => f.distance > minMiles)), { selector: (f) => f.delay }),
  numericRange: ({ flights, divisor }) =>
    sum(
      range(0, flights.length).pipe(
        filter((n) => n % divisor === 0),
        map((n) => n * 0.5),
      ),
    ),
  // Its own `distinct` searches an array for each row, so a Set is the fair way.
  flatMapDistinct: ({ flights }) => [...new Set(from(flights).pipe(flatMap((f) => [f.origin, f.destination])))],
  groupOneKey: ({ flights }) =>
    toArray(
      from(flights).pipe(
        groupBy((f) => f.origin),
        map((group) => ({
          origin: group.key,
          flights: count(group),
          minutes: sum(group, { selector: (f) => f.delay }),
          miles: average(group, { selector: (f) => f.distance }),
        })),
      ),
    ),
  groupTwoKeys: ({ flights }) =>
    toArray(
      from(flights).pipe(
        groupBy((f) => `${f.origin} ${f.destination}`),
        map((group) => ({
          origin: first(group)?.origin,
          destination: first(group)?.destination,
          flights: count(group),
          minutes: sum(group, { selector: (f) => f.delay }),
        })),
      ),
    ),
  nestedCollectors: ({ flights, grace }) =>
    new Map(
      from(flights).pipe(
        groupBy((f) => f.origin),
        map((group) => {
          const late = count(group, { predicate: (f) => f.delay > grace });
          return [group.key, { true: late, false: count(group) - late }] as const;
        }),
      ),
    ),
  joinAggregate: (input) =>
    toArray(
      withOrigin(input).pipe(
        groupBy((r) => r.airport.state),
        map((group) => ({
          state: group.key,
          flights: count(group),
          minutes: sum(group, { selector: (r) => r.flight.delay }),
        })),
      ),
    ),
  threeJoins: (input) =>
    toArray(
      withOrigin(input).pipe(
        innerJoin(
          input.airports,
          (r) => r.flight.destination,
          (a) => a.iata,
          (r, end) => ({ flight: r.flight, start: r.airport, end }),
        ),
        innerJoin(
          input.states,
          (r) => r.end.state,
          (s) => s.code,
          (r, state) => ({ delay: r.flight.delay, start: r.start.city, end: r.end.city, airports: state.airports }),
        ),
      ),
    ),
  fullSort: ({ flights }) => toArray(from(flights).pipe(orderByDescending((f) => f.delay))),
  earlyExit: ({ flights, veryLate }) =>
    toArray(
      from(flights).pipe(
        filter((f) => f.delay > veryLate),
        map((f) => f.origin),
        take(100),
      ),
    ),

  costlyMapFilter: ({ flights, veryLate }) =>
    toArray(
      from(flights).pipe(
        map((f) => ({ delay: f.delay, text: describe(f) })),
        filter((r) => r.delay > veryLate),
      ),
    ),
  sortLimit: ({ flights }) =>
    toArray(
      from(flights).pipe(
        orderByDescending((f) => f.delay),
        take(10),
      ),
    ),
  sortFilter: ({ flights, veryLate }) =>
    toArray(
      from(flights).pipe(
        orderBy((f) => f.distance),
        filter((f) => f.delay > veryLate),
      ),
    ),
  joinFilter: (input) =>
    toArray(
      withOrigin(input).pipe(
        filter((r) => r.airport.state === input.state),
        map((r) => ({ delay: r.flight.delay, city: r.airport.city })),
      ),
    ),
};

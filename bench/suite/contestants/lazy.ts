import Lazy from 'lazy.js';
import type { Contestant } from '../cases.js';
import { describe } from '../input.js';

export const lazy: Contestant = {
  filterMapFilter: ({ flights, minMiles, grace }) =>
    Lazy(flights)
      .filter((f) => f.distance > minMiles)
      .map((f) => ({ origin: f.origin, late: f.delay - grace }))
      .filter((r) => r.late > 0)
      .toArray(),
  filterSum: ({ flights, minMiles }) =>
    Lazy(flights)
      .filter((f) => f.distance > minMiles)
      .sum((f) => f.delay),
  numericRange: ({ flights, divisor }) =>
    Lazy.range(flights.length)
      .filter((n) => n % divisor === 0)
      .map((n) => n * 0.5)
      .sum(),
  flatMapDistinct: ({ flights }) =>
    Lazy(flights)
      .map((f) => [f.origin, f.destination])
      .flatten()
      .uniq()
      .toArray(),
  groupOneKey: ({ flights }) =>
    Lazy(flights)
      .groupBy((f) => f.origin)
      .map((group, origin) => ({
        origin,
        flights: group.length,
        minutes: Lazy(group).sum((f) => f.delay),
        miles: Lazy(group).sum((f) => f.distance) / group.length,
      }))
      .toArray(),
  groupTwoKeys: ({ flights }) =>
    Lazy(flights)
      .groupBy((f) => `${f.origin} ${f.destination}`)
      .map((group) => ({
        origin: group[0].origin,
        destination: group[0].destination,
        flights: group.length,
        minutes: Lazy(group).sum((f) => f.delay),
      }))
      .toArray(),
  nestedCollectors: ({ flights, grace }) =>
    Lazy(flights)
      .groupBy((f) => f.origin)
      .map((group, origin) => {
        const late = Lazy(group)
          .filter((f) => f.delay > grace)
          .size();
        return [origin, { true: late, false: group.length - late }];
      })
      .toObject(),
  joinAggregate({ flights, airports }) {
    const byCode = new Map(airports.map((a) => [a.iata, a]));
    return Lazy(flights)
      .filter((f) => byCode.has(f.origin))
      .groupBy((f) => byCode.get(f.origin)?.state)
      .map((group, state) => ({ state, flights: group.length, minutes: Lazy(group).sum((f) => f.delay) }))
      .toArray();
  },
  threeJoins({ flights, airports, states }) {
    const byCode = new Map(airports.map((a) => [a.iata, a]));
    const byState = new Map(states.map((s) => [s.code, s]));
    return Lazy(flights)
      .map((f) => {
        const end = byCode.get(f.destination);
        return { f, start: byCode.get(f.origin), end, state: end && byState.get(end.state) };
      })
      .filter((r) => r.start && r.state)
      .map((r) => ({ delay: r.f.delay, start: r.start.city, end: r.end.city, airports: r.state.airports }))
      .toArray();
  },
  fullSort: ({ flights }) =>
    Lazy(flights)
      .sort((a, b) => b.delay - a.delay)
      .toArray(),
  earlyExit: ({ flights, veryLate }) =>
    Lazy(flights)
      .filter((f) => f.delay > veryLate)
      .map((f) => f.origin)
      .first(100)
      .toArray(),

  costlyMapFilter: ({ flights, veryLate }) =>
    Lazy(flights)
      .map((f) => ({ delay: f.delay, text: describe(f) }))
      .filter((r) => r.delay > veryLate)
      .toArray(),
  sortLimit: ({ flights }) =>
    Lazy(flights)
      .sort((a, b) => b.delay - a.delay)
      .first(10)
      .toArray(),
  sortFilter: ({ flights, veryLate }) =>
    Lazy(flights)
      .sort((a, b) => a.distance - b.distance)
      .filter((f) => f.delay > veryLate)
      .toArray(),
  joinFilter({ flights, airports, state }) {
    const byCode = new Map(airports.map((a) => [a.iata, a]));
    return Lazy(flights)
      .map((flight) => ({ flight, airport: byCode.get(flight.origin) }))
      .filter((r) => r.airport?.state === state)
      .map((r) => ({ delay: r.flight.delay, city: r.airport.city }))
      .toArray();
  },
};

import _ from 'lodash';
import type { Contestant } from '../cases.js';
import { describe } from '../input.js';

/** Chains, which lodash evaluates lazily where it can. */
export const lodash: Contestant = {
  filterMapFilter: ({ flights, minMiles, grace }) =>
    _(flights)
      .filter((f) => f.distance > minMiles)
      .map((f) => ({ origin: f.origin, late: f.delay - grace }))
      .filter((r) => r.late > 0)
      .value(),
  filterSum: ({ flights, minMiles }) =>
    _(flights)
      .filter((f) => f.distance > minMiles)
      .sumBy((f) => f.delay),
  numericRange: ({ flights, divisor }) =>
    _(_.range(flights.length))
      .filter((n) => n % divisor === 0)
      .map((n) => n * 0.5)
      .sum(),
  flatMapDistinct: ({ flights }) =>
    _(flights)
      .flatMap((f) => [f.origin, f.destination])
      .uniq()
      .value(),
  groupOneKey: ({ flights }) =>
    _(flights)
      .groupBy((f) => f.origin)
      .map((group, origin) => ({
        origin,
        flights: group.length,
        minutes: _.sumBy(group, (f) => f.delay),
        miles: _.meanBy(group, (f) => f.distance),
      }))
      .value(),
  groupTwoKeys: ({ flights }) =>
    _(flights)
      .groupBy((f) => `${f.origin} ${f.destination}`)
      .map((group) => ({
        origin: group[0].origin,
        destination: group[0].destination,
        flights: group.length,
        minutes: _.sumBy(group, (f) => f.delay),
      }))
      .value(),
  nestedCollectors: ({ flights, grace }) =>
    _(flights)
      .groupBy((f) => f.origin)
      .mapValues((group) => {
        const [late, punctual] = _.partition(group, (f) => f.delay > grace);
        return { true: late.length, false: punctual.length };
      })
      .value(),
  joinAggregate({ flights, airports }) {
    const byCode = _.keyBy(airports, (a) => a.iata);
    return _(flights)
      .filter((f) => f.origin in byCode)
      .groupBy((f) => byCode[f.origin].state)
      .map((group, state) => ({ state, flights: group.length, minutes: _.sumBy(group, (f) => f.delay) }))
      .value();
  },
  threeJoins({ flights, airports, states }) {
    const byCode = _.keyBy(airports, (a) => a.iata);
    const byState = _.keyBy(states, (s) => s.code);
    return _(flights)
      .map((f) => {
        const end = byCode[f.destination];
        return { f, start: byCode[f.origin], end, state: end && byState[end.state] };
      })
      .filter((r) => Boolean(r.start && r.state))
      .map((r) => ({ delay: r.f.delay, start: r.start.city, end: r.end.city, airports: r.state.airports }))
      .value();
  },
  fullSort: ({ flights }) => _.orderBy(flights, (f) => f.delay, 'desc'),
  runningTotal({ flights }) {
    const rows = _.map(flights, (flight) => ({ flight, total: 0 }));
    _(rows)
      .groupBy((r) => r.flight.origin)
      .forEach((group) => {
        let total = 0;
        for (const row of _.sortBy(group, (r) => r.flight.distance)) {
          total += row.flight.delay;
          row.total = total;
        }
      });
    return _.map(rows, (r) => r.total);
  },
  earlyExit: ({ flights, veryLate }) =>
    _(flights)
      .filter((f) => f.delay > veryLate)
      .map((f) => f.origin)
      .take(100)
      .value(),

  costlyMapFilter: ({ flights, veryLate }) =>
    _(flights)
      .map((f) => ({ delay: f.delay, text: describe(f) }))
      .filter((r) => r.delay > veryLate)
      .value(),
  sortLimit: ({ flights }) =>
    _(flights)
      .orderBy((f) => f.delay, 'desc')
      .take(10)
      .value(),
  sortFilter: ({ flights, veryLate }) =>
    _(flights)
      .sortBy((f) => f.distance)
      .filter((f) => f.delay > veryLate)
      .value(),
  joinFilter({ flights, airports, state }) {
    const byCode = _.keyBy(airports, (a) => a.iata);
    return _(flights)
      .map((flight) => ({ flight, airport: byCode[flight.origin] }))
      .filter((r) => r.airport?.state === state)
      .map((r) => ({ delay: r.flight.delay, city: r.airport.city }))
      .value();
  },
};

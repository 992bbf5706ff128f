import type { Contestant } from '../cases.js';
import { describe } from '../input.js';

function indexBy<Row, Key>(rows: Row[], keyOf: (row: Row) => Key): Map<Key, Row> {
  const index = new Map<Key, Row>();
  for (const row of rows) index.set(keyOf(row), row);
  return index;
}

/** Fused loops with no joined or mapped row that is not kept. They take the steps in their written order. */
export const handWritten: Required<Contestant> = {
  filterMapFilter({ flights, minMiles, grace }) {
    const rows = [];
    for (let i = 0; i < flights.length; i++) {
      const f = flights[i];
      if (f.distance <= minMiles) continue;
      const late = f.delay - grace;
      if (late > 0) rows.push({ origin: f.origin, late });
    }
    return rows;
  },
  filterSum({ flights, minMiles }) {
    let total = 0;
    for (let i = 0; i < flights.length; i++) {
      if (flights[i].distance > minMiles) total += flights[i].delay;
    }
    return total;
  },
  numericRange({ flights: { length }, divisor }) {
    let total = 0;
    for (let n = 0; n < length; n++) {
      if (n % divisor === 0) total += n * 0.5;
    }
    return total;
  },
  flatMapDistinct({ flights }) {
    const seen = new Set();
    for (let i = 0; i < flights.length; i++) {
      seen.add(flights[i].origin);
      seen.add(flights[i].destination);
    }
    return [...seen];
  },
  groupOneKey({ flights }) {
    const groups = new Map();
    for (let i = 0; i < flights.length; i++) {
      const f = flights[i];
      let group = groups.get(f.origin);
      if (group === undefined) {
        group = { origin: f.origin, flights: 0, minutes: 0, totalMiles: 0 };
        groups.set(f.origin, group);
      }
      group.flights++;
      group.minutes += f.delay;
      group.totalMiles += f.distance;
    }
    return Array.from(groups.values(), (g) => ({
      origin: g.origin,
      flights: g.flights,
      minutes: g.minutes,
      miles: g.totalMiles / g.flights,
    }));
  },
  groupTwoKeys({ flights }) {
    const origins = new Map();
    const groups = [];
    for (let i = 0; i < flights.length; i++) {
      const f = flights[i];
      let destinations = origins.get(f.origin);
      if (destinations === undefined) {
        destinations = new Map();
        origins.set(f.origin, destinations);
      }
      let group = destinations.get(f.destination);
      if (group === undefined) {
        group = { origin: f.origin, destination: f.destination, flights: 0, minutes: 0 };
        destinations.set(f.destination, group);
        groups.push(group);
      }
      group.flights++;
      group.minutes += f.delay;
    }
    return groups;
  },
  nestedCollectors({ flights, grace }) {
    const groups = new Map();
    for (let i = 0; i < flights.length; i++) {
      const f = flights[i];
      let group = groups.get(f.origin);
      if (group === undefined) {
        group = { true: 0, false: 0 };
        groups.set(f.origin, group);
      }
      if (f.delay > grace) group.true++;
      else group.false++;
    }
    return groups;
  },
  joinAggregate({ flights, airports }) {
    const byCode = indexBy(airports, (a) => a.iata);
    const groups = new Map();
    for (let i = 0; i < flights.length; i++) {
      const f = flights[i];
      const airport = byCode.get(f.origin);
      if (airport === undefined) continue;
      let group = groups.get(airport.state);
      if (group === undefined) {
        group = { state: airport.state, flights: 0, minutes: 0 };
        groups.set(airport.state, group);
      }
      group.flights++;
      group.minutes += f.delay;
    }
    return [...groups.values()];
  },
  threeJoins({ flights, airports, states }) {
    const byCode = indexBy(airports, (a) => a.iata);
    const byState = indexBy(states, (s) => s.code);
    const rows = [];
    for (let i = 0; i < flights.length; i++) {
      const f = flights[i];
      const start = byCode.get(f.origin);
      if (start === undefined) continue;
      const end = byCode.get(f.destination);
      if (end === undefined) continue;
      const state = byState.get(end.state);
      if (state !== undefined)
        rows.push({ delay: f.delay, start: start.city, end: end.city, airports: state.airports });
    }
    return rows;
  },
  fullSort: ({ flights }) => flights.slice().sort((a, b) => b.delay - a.delay),
  runningTotal({ flights }) {
    const partitions = new Map<string, number[]>();
    for (let i = 0; i < flights.length; i++) {
      const positions = partitions.get(flights[i].origin);
      if (positions === undefined) partitions.set(flights[i].origin, [i]);
      else positions.push(i);
    }
    const totals = new Array(flights.length);
    for (const positions of partitions.values()) {
      positions.sort((a, b) => flights[a].distance - flights[b].distance);
      let total = 0;
      for (const position of positions) {
        total += flights[position].delay;
        totals[position] = total;
      }
    }
    return totals;
  },
  earlyExit({ flights, veryLate }) {
    const origins = [];
    for (let i = 0; i < flights.length; i++) {
      if (flights[i].delay > veryLate && origins.push(flights[i].origin) === 100) break;
    }
    return origins;
  },

  costlyMapFilter({ flights, veryLate }) {
    const rows = [];
    for (let i = 0; i < flights.length; i++) {
      const row = { delay: flights[i].delay, text: describe(flights[i]) };
      if (row.delay > veryLate) rows.push(row);
    }
    return rows;
  },
  sortLimit: ({ flights }) =>
    flights
      .slice()
      .sort((a, b) => b.delay - a.delay)
      .slice(0, 10),
  sortFilter({ flights, veryLate }) {
    const rows = [];
    for (const f of flights.slice().sort((a, b) => a.distance - b.distance)) {
      if (f.delay > veryLate) rows.push(f);
    }
    return rows;
  },
  joinFilter({ flights, airports, state }) {
    const byCode = indexBy(airports, (a) => a.iata);
    const rows = [];
    for (let i = 0; i < flights.length; i++) {
      const airport = byCode.get(flights[i].origin);
      if (airport?.state === state) rows.push({ delay: flights[i].delay, city: airport.city });
    }
    return rows;
  },
};

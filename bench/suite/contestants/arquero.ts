import { escape as closure, desc, op, rolling } from 'arquero';
import type { Contestant } from '../cases.js';
import { describe } from '../input.js';

/** On tables that are already in its column format. It parses its callbacks, and takes values through `params`. */
export const arquero: Contestant = {
  filterMapFilter: ({ tables, minMiles, grace }) =>
    tables.flights
      .params({ minMiles, grace })
      .filter((f, $) => f.distance > $.minMiles)
      .derive({ late: (f, $) => f.delay - $.grace })
      .filter((r) => r.late > 0)
      .select('origin', 'late')
      .objects(),
  filterSum: ({ tables, minMiles }) =>
    tables.flights
      .params({ minMiles })
      .filter((f, $) => f.distance > $.minMiles)
      .rollup({ total: op.sum('delay') })
      .get('total', 0) ?? 0,
  groupOneKey: ({ tables }) =>
    tables.flights
      .groupby('origin')
      .rollup({ flights: op.count(), minutes: op.sum('delay'), miles: op.mean('distance') })
      .objects(),
  groupTwoKeys: ({ tables }) =>
    tables.flights
      .groupby('origin', 'destination')
      .rollup({ flights: op.count(), minutes: op.sum('delay') })
      .objects(),
  joinAggregate: ({ tables }) =>
    tables.flights
      .lookup(tables.airports, ['origin', 'iata'], 'state')
      .filter((f) => f.state)
      .groupby('state')
      .rollup({ flights: op.count(), minutes: op.sum('delay') })
      .objects(),
  threeJoins: ({ tables }) =>
    tables.flights
      .lookup(tables.airports, ['origin', 'iata'], { start: (a) => a.city })
      .lookup(tables.airports, ['destination', 'iata'], { end: (a) => a.city, state: (a) => a.state })
      .lookup(tables.states, ['state', 'code'], 'airports')
      .filter((r) => r.start && r.airports)
      .select('delay', 'start', 'end', 'airports')
      .objects(),
  fullSort: ({ tables }) => tables.flights.orderby(desc('delay')).objects(),
  runningTotal: ({ tables }) =>
    tables.flights
      .groupby('origin')
      .orderby('distance')
      .derive({ total: rolling((f) => op.sum(f.delay)) })
      .unorder()
      .array('total'),
  earlyExit: ({ tables, veryLate }) =>
    tables.flights
      .params({ veryLate })
      .filter((f, $) => f.delay > $.veryLate)
      .slice(0, 100)
      .array('origin'),

  costlyMapFilter: ({ tables, veryLate }) =>
    tables.flights
      .params({ veryLate })
      .derive({ text: closure(describe) })
      .filter((r, $) => r.delay > $.veryLate)
      .select('delay', 'text')
      .objects(),
  sortLimit: ({ tables }) => tables.flights.orderby(desc('delay')).objects({ limit: 10 }),
  sortFilter: ({ tables, veryLate }) =>
    tables.flights
      .params({ veryLate })
      .orderby('distance')
      .filter((f, $) => f.delay > $.veryLate)
      .objects(),
  joinFilter: ({ tables, state }) =>
    tables.flights
      .lookup(tables.airports, ['origin', 'iata'], ['state', 'city'])
      .params({ state })
      .filter((r, $) => r.state === $.state)
      .select('delay', 'city')
      .objects(),
};

// Windows over real flights: the top three of each group, and a 7-day moving average.
import { average, count, desc, from, lag, rowNumber, sum } from 'quern';
import { airports, flights } from './data.js';

const DAY = 24 * 60 * 60 * 1000;
const departures = from(flights());

console.log('The three busiest airports of California, New York and Texas');
console.table(
  departures
    .groupBy('origin')
    .aggregate({ flights: count() })
    .join(airports(), { on: { origin: 'iata' }, as: 'airport' })
    .extend({ state: ['airport', 'state'], city: ['airport', 'city'] })
    .where('state', 'in', ['CA', 'NY', 'TX'])
    .window({ partitionBy: ['state'], orderBy: [desc('flights')] }, { place: rowNumber() })
    .where('place', '<=', 3)
    .orderBy('state', 'place')
    .select('state', 'place', 'origin', 'city', 'flights')
    .toArray(),
);

// A range is measured in time, so a day without flights would not stretch the week, as it would with rows: [6, 0].
console.log('Minutes of delay a day, for the last ten days');
console.table(
  departures
    .groupBy({ day: (flight) => new Date(flight.date.slice(0, 10).replaceAll('/', '-')) })
    .aggregate({ minutes: sum('delay') })
    .window({ orderBy: ['day'], range: [6 * DAY, 0] }, { weekly: average('minutes'), dayBefore: lag('minutes') })
    .orderBy(desc('day'))
    .limit(10)
    .reversed()
    .extend({ day: ({ day }) => day.toISOString().slice(0, 10), weekly: ({ weekly }) => Math.round(weekly) })
    .toArray(),
);

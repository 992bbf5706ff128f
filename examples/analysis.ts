// A report on flights and stocks: local days, filled gaps, an as-of join, a pivot and subtotals.
import { average, count, datePart, dateRange, from, max, mode, startOf } from 'quern';
import { csv } from 'quern/node';
import { airports, dataFile, flights } from './data.js';

const timeZone = 'America/New_York';

/** The data has local times, such as "2001/01/01 00:47". All of it is from winter, when New York is 5 hours behind UTC. */
function inNewYork(time: string): Date {
  return new Date(`${time.replaceAll('/', '-').replace(' ', 'T')}-05:00`);
}

const lateByDay = from(flights())
  .where('origin', '=', 'JFK')
  .where('delay', '>', 15)
  .extend({ departure: (flight) => inNewYork(flight.date) })
  .groupBy({ day: startOf('day', 'departure', { timeZone }) })
  .aggregate({ late: count(), worst: max('delay') });

const closes = csv(dataFile('sp500-2000.csv'), { columns: { date: 'string', close: 'number' } }).extend({
  closedAt: ({ date }) => inNewYork(`${date} 16:00`),
});

// Every day gets a row, with or without late flights. The exchange is shut at weekends and on 19 February, so the
// as-of join reaches back to the Friday.
const days = dateRange(inNewYork('2001/02/15 00:00'), inNewYork('2001/02/23 00:00'), 'day', { timeZone })
  .map((day) => ({ day }))
  .leftJoin(lateByDay, { on: 'day', select: ['late', 'worst'] })
  .asOfJoin(closes, { at: { day: 'closedAt' }, select: ['close'] })
  .map(({ day, late, worst, close }) => ({
    day: day.toLocaleDateString('en-US', { timeZone, weekday: 'short', month: 'short', day: 'numeric' }),
    late: late ?? 0,
    worst,
    'S&P 500': close?.toFixed(2),
  }));
console.log('Late flights from JFK, and the last close of the S&P 500 before each day');
console.log(await days.toText());

const prices = csv(dataFile('stocks.csv'), { columns: { symbol: 'string', date: 'string', price: 'number' } })
  .extend({ date: ({ date }) => new Date(`${date} UTC`) })
  .groupBy({ year: datePart('year', 'date') })
  .pivot('symbol', ['AAPL', 'AMZN', 'GOOG', 'IBM', 'MSFT'], max('price'))
  .where('year', '<=', 2005);
console.log('\nThe highest monthly price of each stock');
console.log(await prices.toText());

const delays = from(flights())
  .where('origin', 'in', ['JFK', 'LGA', 'LAX', 'SFO'])
  .join(airports(), { on: { origin: 'iata' }, select: ['state'] })
  .groupBy('state', 'origin')
  .rollup({ flights: count(), delay: average('delay'), 'most often to': mode('destination') })
  .orderBy('state', 'origin')
  .extend({
    state: ({ state, level }) => (level === 0 ? 'Both' : state),
    origin: ({ origin, level }) => (level < 2 ? 'all' : origin),
    delay: ({ delay }) => Math.round(delay ?? 0),
  })
  .omit('level');
console.log('\nMinutes of delay at four airports, with subtotals');
console.log(delays.toText());

/** An example for the editor. */
export interface Preset {
  readonly name: string;
  readonly code: string;
}

/** The examples, in the order of their buttons. The first is shown when the page opens. */
export const PRESETS: readonly Preset[] = [
  {
    name: 'Filter first',
    code: `// The filter is a plain closure, written after the map.
// The planner reads both, and runs it first.
const minDelay = 300;

from(flights)
  .map((f) => ({
    route: [f.origin, f.destination].join(' → '),
    late: f.delay,
    on: f.date,
  }))
  .filter((f) => f.late > minDelay)`,
  },
  {
    name: 'Top five',
    code: `// Written: describe every flight, sort them, keep five.
// Run: find the five, and describe only those. pure() says
// that format(), which Quern cannot see into, has no effects.
const miles = new Intl.NumberFormat('en');

from(flights)
  .map(pure((f) => ({
    route: \`\${f.origin} → \${f.destination}\`,
    length: \`\${miles.format(f.distance)} miles\`,
    delay: f.delay,
  })))
  .orderBy(desc('delay'))
  .limit(5)`,
  },
  {
    name: 'Join',
    code: `// The worst delays out of California. Each condition moves
// to its own side of the join, and the map runs last.
from(flights)
  .join(airports, { on: { origin: 'iata' }, as: 'airport' })
  .where(['airport', 'state'], '=', 'CA')
  .where('delay', '>', 60)
  .map((f) => ({
    route: \`\${f.airport.city} → \${f.destination}\`,
    left: f.date,
    delay: f.delay,
  }))
  .orderBy(desc('delay'))
  .limit(15)`,
  },
  {
    name: 'Groups',
    code: `// A condition on the key runs before the grouping,
// and the median, which nothing reads, is never computed.
from(movies)
  .groupBy({ genre: 'Major Genre' })
  .aggregate({
    films: count(),
    rating: average('IMDB Rating'),
    budget: median('Production Budget'),
  })
  .where('genre', 'in', ['Drama', 'Horror', 'Musical', 'Western'])
  .select('genre', 'films', 'rating')
  .orderBy(desc('rating'))`,
  },
  {
    name: 'Window',
    code: `// The three worst delays at each of two airports. Only
// those two partitions are ranked, of more than 200.
from(flights)
  .window(
    { partitionBy: ['origin'], orderBy: [desc('delay')] },
    { place: rank() },
  )
  .where('origin', 'in', ['SFO', 'JFK'])
  .select('origin', 'place', 'delay', 'date')
  .orderBy('place', 'origin')
  .limit(6)`,
  },
  {
    name: 'By hour',
    code: `// The delay at each hour of departure. Rising numbers or
// dates in the first column are drawn as a line.
from(flights)
  .groupBy({ hour: (f) => Number(f.date.slice(11, 13)) })
  .aggregate({ flights: count(), delay: average('delay') })
  .orderBy('hour')`,
  },
  {
    name: 'Blocked',
    code: `// isHit takes the whole row, so the filter has to wait for
// the map. Try: .filter((m) => m.gross > 1e9)
const isHit = (movie: { gross: number }) => movie.gross > 1e9;
const dollars = new Intl.NumberFormat('en');

from(movies)
  .map((m) => ({
    title: m.Title,
    gross: m['Worldwide Gross'] ?? 0,
    budget: \`$\${dollars.format(m['Production Budget'] ?? 0)}\`,
  }))
  .filter((m) => isHit(m))`,
  },
  {
    name: 'Endless',
    code: `// Rows are pulled one at a time, so a source need not end.
// Take the limit away: the playground stops it and lives on.
iterate([0, 1], ([a, b]) => [b, a + b])
  .map(([a]) => ({ fibonacci: a }))
  .skip(20)
  .limit(8)`,
  },
];

import * as q from 'quern';
import { describe, it } from 'vitest';
import { type Engine, expectSame } from './harness.js';
import { seeded } from './tables.js';

// Every step takes and gives rows of { id, team, n, x }, so that any can follow any other.
const SOURCES = [
  (t) => t.people.map((r) => ({ id: r.id, team: r.team, n: r.age, x: r.score })),
  (t) => t.people.select('id', 'team', 'age', 'score').rename({ age: 'n', score: 'x' }),
  (t) => t.orders.extend({ n: 'person', x: 'rating' }).select('id', 'team', 'n', 'x'),
];
const FIELDS = ['id', 'team', 'n', 'x'];

const PREDICATES = [
  (r) => r.n > 5,
  (r) => r.x !== 1.5,
  (r) => !(r.x >= 1) || r.team === 'red',
  (r) => r.team && r.id % 3 !== 0,
  (r) => r.n !== undefined && r.id > 4,
  (r) => !r.team?.startsWith('b'),
  (r) => r.team?.split('e').some((part) => part.length > 1),
  q.bind({ skip: [1, 2, 18] }, (r, { skip }) => !skip.includes(r.n)),
];
const CONDITIONS = [
  ['team', '!=', 'blue'],
  ['n', 'not in', [0, null]],
  ['x', '<', 5],
  ['id', 'between', [3, 28]],
  { or: [['team', '>=', 'g'], { not: ['n', '>', 10] }] },
];
const MAPS = [
  (r) => ({ ...r, x: r.x * 2 }),
  (r) => ({ id: r.id, team: r.team?.toLowerCase(), n: r.x, x: r.n }),
  (r) => ({ ...r, n: r.n ?? 0, team: r.id > 20 ? undefined : r.team }),
  ({ id, team, n }) => ({ id, team: `${team}`, n, x: Math.floor(id / 4) }),
  (r) => (r.n > 10 ? { ...r, x: 1 } : r),
  (r) => ({ ...r, team: r.team?.replace(/e+/g, '$&$&').padStart(4, 'b'), n: r.team?.indexOf('d') }),
  (r) => ({ ...r, x: new Date(Date.UTC(2024, r.n)).getUTCMonth() }),
  q.bind({ next: { red: 'blue', blue: 'gold' } }, (r, { next }) => ({ ...r, team: next[r.team] ?? r.team })),
];
const FLAT_MAPS = [
  (r) => r.team?.split('u').map((team, n) => ({ ...r, team, n })),
  (r) => [r, { ...r, x: r.id }].filter((row) => row.x !== 0),
];
const OVER_MATCHES = [
  (r) => r.o.length,
  (r) => r.o.filter((match) => match.id > r.id || match.x > 1).length,
  (r) => r.o.reduce((total, match) => total + (match.n ?? 1), 0),
];
const ARRAY = [
  { id: 2, team: 'red', n: 18, x: 1.5 },
  { id: 1, team: 'red', n: 18, x: Number.NaN },
  { id: 18, team: undefined, n: 1, x: undefined },
];

/** A chain of steps, and whether its rows have one right order. Steps that depend on order are added only if so. */
function randomChain(random: () => number, length: number, isOrdered: boolean) {
  const pick = (items) => items[Math.floor(random() * items.length)];
  const size = () => pick([0, 1, 3, 8, 15, 15, 25]);
  const key = () => pick([q.asc, q.desc])(pick(FIELDS), { missing: pick(['first', 'last']) });
  const call = (method, ...args) => ({
    name: `${method}(${args.map(showArgument)})`,
    apply: (query) => query[method](...args),
  });
  const withOther = (method, ...args) => {
    if (random() < 0.15) return call(method, ARRAY, ...args);
    const other = randomChain(random, Math.floor(length / 3), isOrdered);
    return {
      name: `${method}(${other.name}, ${args.map(showArgument)})`,
      apply: (query, t) => query[method](other.build(t), ...args),
    };
  };
  const on = () => pick([{ id: 'id' }, { n: 'id' }, { team: 'team', x: 'x' }, { team: 'team', n: 'n' }]);

  const anyOrder = [
    () => [call('filter', pick(PREDICATES))],
    () => [call('where', pick(CONDITIONS))],
    () => [call('map', pick(MAPS))],
    () => [call('extend', { x: (r) => r.id - r.n })],
    () => [call('orderBy', key(), key())],
    () => [call('flatMap', pick(FLAT_MAPS))],
    () => [call('distinct')],
    () => [withOther(pick(['concat', 'union', 'intersect', 'except']))],
    () => [withOther(pick(['semiJoin', 'antiJoin']), { on: on() })],
    () => [
      withOther(pick(['join', 'leftJoin', 'fullJoin']), { on: on(), as: 'o' }),
      ...pick([
        [],
        [call('filter', (r) => r.o?.n > 1)],
        [call('where', ['o', 'team'], '!=', 'red')],
        [call('where', 'n', '>', 1)],
      ]),
      call('map', (r) => ({ id: r.id ?? r.o.id, team: r.o?.team, n: r.n, x: r.o?.x })),
    ],
    () => [withOther('groupJoin', { on: on(), as: 'o' }), call('extend', { n: pick(OVER_MATCHES) }), call('omit', 'o')],
    () => [
      call('groupBy', 'team', 'n'),
      call('aggregate', { id: q.count(), x: pick([q.sum, q.min, q.max, q.countDistinct])('x') }),
    ],
    () => [call('window', { partitionBy: [pick(FIELDS)], orderBy: [key()] }, { n: q.rank(), x: q.max('x') })],
  ];
  const inOrder = [
    () => [call('limit', size())],
    () => [call('skip', size() % 9)],
    () => [call('orderBy', key()), call('limit', size())],
    () => [call('reversed')],
    () => [call('distinct', pick(FIELDS))],
    () => [call(pick(['takeWhile', 'dropWhile']), pick(PREDICATES))],
    () => [call('groupBy', 'x'), call('aggregate', { id: q.first('id'), team: q.last('team'), n: q.count('n') })],
    () => [
      call(
        'window',
        { partitionBy: ['team'], orderBy: [key()], rows: [2, 0] },
        { id: q.rowNumber(), n: q.lag('n'), x: q.sum('id') },
      ),
    ],
  ];

  const source = pick(SOURCES);
  const start = isOrdered ? [call('orderBy', key(), 'id')] : [];
  const steps = [
    ...start,
    ...Array.from({ length }, () => pick(isOrdered ? [...anyOrder, ...inOrder] : anyOrder)()).flat(),
  ];
  return {
    name: [`source${SOURCES.indexOf(source)}`, ...steps.map(({ name }) => name)].join('.'),
    build: (t) => steps.reduce((query, { apply }) => apply(query, t), source(t)),
  };
}

async function iterate(query) {
  const rows: unknown[] = [];
  for await (const row of query) rows.push(row);
  return rows;
}

/** The planner rewrites a query differently for each of these: they read fewer fields, iterate or have effects. */
const ENDINGS = [
  (query) => query.count(),
  iterate,
  (query) => query.local().map((r) => r.team?.padEnd(6)),
  (query) => query.local().peek(() => {}),
  (query) => query.select('n'),
  (query) => query.max('x'),
  (query) => query.some((r) => r.n > 20),
];

const showArgument = (value) => (typeof value === 'function' ? String(value) : JSON.stringify(value));

/** Seeded random pipelines give what they give in memory. `QUERN_PIPELINES` asks for another number of them. */
export function randomPipelineTests(engine: Engine): void {
  const total = Number(process.env.QUERN_PIPELINES ?? engine.pipelines);
  const BATCH = 10;
  const firstSeeds = Array.from({ length: Math.ceil(total / BATCH) }, (_, batch) => batch * BATCH);

  describe('random pipelines', () => {
    it.each(firstSeeds)('from seed %i', async (firstSeed) => {
      for (let seed = firstSeed; seed < firstSeed + BATCH; seed++) {
        const ordered = seed % 4 !== 0;
        const chain = randomChain(seeded(seed), 1 + (seed % 6), ordered);
        const build = (t) => {
          const query = chain.build(t);
          return seed % 5 === 0 ? query.options({ optimize: false }) : query;
        };
        await expectSame(engine, build, { ordered, message: `seed ${seed}: ${chain.name}` });
        const ending = ENDINGS[seed % ENDINGS.length];
        await expectSame(engine, (t) => ending(build(t)), { ordered, message: `seed ${seed}, then ${ending}` });
      }
    });
  });
}

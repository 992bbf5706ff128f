/** A small seeded generator of numbers from 0 up to 1. */
export function seeded(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), 0x85ebca6b);
    return ((mixed ^ (mixed >>> 13)) >>> 0) / 2 ** 32;
  };
}

const random = seeded(9);
const pick = (items) => items[Math.floor(random() * items.length)];
const numbered = (rows) => rows.map((row, index) => ({ id: index + 1, ...row }));
const ID = ['number', 'integer'];

const NAMES = ['Ann', 'ann', 'Bob', "O'Neil", 'a%b_c', 'back\\slash', '"quoted"', 'Émile', 'Zoë ', '', '$1?'];
const TEAMS = ['red', 'Red', 'blue', 'green', undefined];
const TIMES = ['1969-12-31T23:59:59.999Z', '2024-02-29T00:00:00Z', '2024-03-10T02:30:00.123Z', '2024-12-31T23:00:00Z'];

const people = numbered(
  Array.from({ length: 30 }, () => ({
    name: pick(NAMES),
    team: pick(TEAMS),
    age: pick([undefined, 0, 17, 18, 18, 30, 41, 65]),
    score: pick([undefined, Number.NaN, -2.5, 0, 0.25, 1.5, 1.5, 8, 100]),
    active: pick([true, false, undefined]),
    seen: pick([undefined, ...TIMES.map((time) => new Date(time))]),
    big: pick([undefined, 0n, -7n, 2n ** 53n + 1n, 2n ** 62n]),
  })),
);

const orders = numbered(
  Array.from({ length: 40 }, () => ({
    person: pick([undefined, 1, 1, 2, 3, 5, 8, 13, 13, 21, 99]),
    team: pick([...TEAMS, 'gold']),
    amount: pick([-4.25, 0, 10, 10, 19.99, 250.5]),
    rating: pick([undefined, Number.NaN, 0, 1.5, 3]),
    day: new Date(pick(['1969-07-20', '2024-02-29', '2024-03-01', '2024-03-10'])),
    paid: pick([undefined, ...TIMES.map((time) => new Date(time))]),
  })),
);

const EDGES = [undefined, Number.NaN, -Infinity, -7, -2.5, -1, -0, 0, 0.1, 0.5, 1, 2, 3, 12.75, Infinity];
const PRINTED = [
  1e-7,
  1.5e-9,
  1e-6,
  1.2345e-5,
  1 / 3,
  0.49999999999999994,
  100,
  2 ** 31,
  1e15,
  2 ** 53,
  1.2345e20,
  1e21,
  -1.5e25,
  1e100,
];
const TEXTS = [
  ...NAMES,
  undefined,
  ' \u00a0pad\t\n',
  'Straße',
  '😀a😀😎',
  'e\u0301',
  'line\n',
  'a.c',
  'AB12',
  '٣',
  'x-y]z',
];

const AWKWARD = ['US Gross', 'a"b', "it's", 'select', '__proto__', 'constructor', 'a.b', 'c1', '$1', '?', 'é😀'];

/** Each column is `[declared type, SQL type]`. */
export const TABLES = {
  people: {
    name: 'people',
    columns: {
      id: ID,
      name: ['string', 'varchar'],
      team: ['string?', 'varchar(10)'],
      age: ['number?', 'integer'],
      score: ['number?', 'double precision'],
      active: ['boolean?', 'boolean'],
      seen: ['date?', 'timestamp(3)'],
      big: ['bigint?', 'bigint'],
    },
    rows: people,
  },
  orders: {
    name: 'orders',
    columns: {
      id: ['number', 'bigint'],
      person: ['number?', 'smallint'],
      team: ['string?', 'varchar'],
      amount: ['number', 'decimal(10, 2)'],
      rating: ['number?', 'real'],
      day: ['date', 'date'],
      paid: ['date?', 'timestamp(3) with time zone'],
    },
    rows: orders,
  },
  pairs: {
    name: 'pairs',
    columns: { id: ID, a: ['number?', 'double precision'], b: ['number?', 'double precision'] },
    rows: numbered(EDGES.flatMap((a) => EDGES.map((b) => ({ a, b })))),
  },
  numbers: {
    name: 'numbers',
    columns: { id: ID, x: ['number', 'double precision'] },
    rows: numbered([...EDGES.slice(1), ...PRINTED].map((x) => ({ x }))),
  },
  texts: {
    name: 'texts',
    columns: { id: ID, s: ['string?', 'varchar'] },
    rows: numbered(TEXTS.map((s) => ({ s }))),
  },
  posts: {
    name: 'posts',
    columns: {
      id: ID,
      tags: ['string[]', 'varchar[]'],
      marks: ['number[]?', 'double precision[]'],
      counts: ['number[]', 'integer[]'],
    },
    rows: numbered([
      { tags: ['red', 'blue'], marks: [1.5, 0.1, 1 / 3], counts: [3, 1, 2] },
      { tags: NAMES, marks: undefined, counts: [2, 2] },
      { tags: [], marks: [], counts: [] },
      { tags: ['NULL', '{a,b}', '😀'], marks: [Number.NaN, -Infinity, -0], counts: [-4] },
      { tags: ['', 'red'], marks: [1e21, 8], counts: [0, 5, 2147483647] },
    ]),
  },
  awkward: {
    name: 'odd "table"; --',
    columns: Object.fromEntries(AWKWARD.map((name) => [name, ['number', 'integer']])),
    rows: [1, 2, 3].map((row) => Object.fromEntries(AWKWARD.map((name, index) => [name, row * (index % 3)]))),
  },
  nothing: { name: 'nothing', columns: { id: ID, x: ['number?', 'double precision'] }, rows: [] },
};

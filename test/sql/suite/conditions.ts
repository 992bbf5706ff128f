import { bind } from 'quern';
import { describe, it } from 'vitest';
import { type Engine, expectSame } from './harness.js';

const NOON = new Date('2024-02-29T12:00:00Z');
const SEEN = new Date('2024-03-10T02:30:00.123Z');
const MANY = Array.from({ length: 300 }, (_, index) => index * 2);

const ON_PEOPLE = {
  missing: [
    ['age', '=', null],
    ['team', '!=', 'red'],
    { not: ['age', '<', 18] },
    ['team', 'in', ['blue', null]],
    ['team', 'not in', ['blue']],
    ['age', '<', null],
    ['absent', '=', null],
  ],
  numbers: [
    ['age', '>', 17.5],
    ['age', 'between', [18, 41]],
    ['age', '<', 1e30],
    ['score', '>', 1],
    ['score', '<=', Number.POSITIVE_INFINITY],
    ['score', '=', Number.NaN],
    ['score', '>=', Number.NaN],
    ['score', 'in', [Number.NaN, 0.25]],
    ['score', '=', -0],
  ],
  'other types': [
    ['age', '=', '18'],
    ['name', '>', 3],
    ['big', '=', 0],
    ['big', '>=', 0],
    ['big', '=', 2n ** 53n + 1n],
    ['big', '<', 2n ** 70n],
    ['active', '=', false],
    ['active', '>', false],
  ],
  lists: [
    ['id', 'in', []],
    ['id', 'not in', []],
    ['id', 'in', MANY],
    ['id', 'not in', new Set([1, '2', 3.5])],
    ['score', 'not in', [...MANY, 0.25, Number.POSITIVE_INFINITY]],
    ['name', 'in', [...MANY.map(String), 'back\\slash', '"quoted"', "O'Neil", '', 'NULL']],
    ['big', 'in', [2n ** 53n + 1n, 2n ** 53n]],
    ['seen', 'in', [SEEN]],
  ],
  text: [
    ['name', '=', "O'Neil"],
    ['name', '=', 'Zoë'],
    ['name', '=', '$1?'],
    ['name', '=', "x' OR '1'='1"],
    ['name', '<', 'a'],
    ['name', 'startsWith', 'a%'],
    ['name', 'includes', '\\'],
    ['team', 'endsWith', 'ed'],
    [['name', 'length'], '=', 3],
  ],
  connectives: [
    { and: [] },
    { or: [] },
    {
      not: {
        or: [
          ['age', '>', 30],
          {
            and: [
              ['active', '=', true],
              ['score', '<', 2],
            ],
          },
        ],
      },
    },
  ],
};

const comparisons = (name, value) => ['=', '<', '<=', '>', '>='].map((operator) => [name, operator, value]);

/** The rows that pass each condition, from one statement. */
const passing = (table, conditions) => (tables) =>
  conditions
    .map((condition, index) => tables[table].where(condition).map(bind({ index }, (r, { index }) => [index, r.id])))
    .reduce((all, part) => all.concat(part));

/** `where` keeps Quern's two-valued meaning. */
export function conditionTests(engine: Engine): void {
  const same = (build) => expectSame(engine, build, { ordered: false });

  describe('where', () => {
    it.each(Object.entries(ON_PEOPLE))('%s', (_, conditions) => same(passing('people', conditions)));

    it('timestamps', () =>
      same(passing('people', [...comparisons('seen', SEEN), ['seen', '>', new Date(Number.NaN)]])));
    it('timestamps with a zone', () => same(passing('orders', comparisons('paid', SEEN))));
    it('days', () =>
      same(passing('orders', [...comparisons('day', NOON), ...comparisons('day', new Date('2024-03-01'))])));
    it('decimals', () => same(passing('orders', [...comparisons('amount', 19.99), ['rating', '>=', 1.5]])));

    it('objects and arrays, by content', () =>
      same(({ people }) =>
        people
          .map((r) => ({ id: r.id, who: { team: r.team, age: r.age }, tags: [r.team, r.name] }))
          .where({
            or: [
              ['who', 'in', [{ age: 18 }, { team: 'red', age: 18 }]],
              ['tags', 'includes', 'Bob'],
              ['tags', '=', ['blue', 'Ann']],
            ],
          }),
      ));
  });
}

// Collectors, window columns and terminals.
import { lambda, pathText, predicate, selector } from './callbacks.js';
import { orderKeys } from './conditions.js';
import { mutation, recorded } from './effects.js';
import { NEW_NAMES, numberBody, type Typed, tame } from './expressions.js';
import {
  type Context,
  is,
  isKeyIn,
  isOrderable,
  listOf,
  NUMBER,
  OPAQUE,
  objectText,
  optional,
  pickPlace,
  placesIn,
  recordOf,
  STRING,
  shapeAt,
} from './shapes.js';

const typed = (text, shape): Typed => ({ text, shape });
const numberOf = (context: Context) =>
  context.shape.kind === 'number' && context.dice.chance(60) ? '' : selector(context, is('number')).text;
const keyOf = (context: Context) => selector(context, isKeyIn(context.mood)).text;

function moment(context: Context): string {
  if (context.dice.chance(40)) return `variance(${numberOf(context)})`;
  return `correlation(${selector(context, is('number')).text}, ${selector(context, is('number')).text})`;
}

/** A reducer that adds a number of each row to its state. */
export function reducer(context: Context): string {
  const { dice, mood } = context;
  const amount = numberBody(context, (place) => `r${place.path.map((name) => `?.['${name}']`).join('')}`).text;
  return dice.choose(
    [6, () => `(total, r) => total + ${amount}`],
    [mood.effects && 2, () => `(total, r) => { ${recorded(context, 'r')}; return total + ${amount}; }`],
    [mood.effects && 3, () => `(total, r) => { ${mutation(context)} return total + ${amount}; }`],
  );
}

/** A reducer without an initial value, which changes the row before this one. */
const changingPrevious = (context: Context) => `(previous, r) => { ${mutation(context, 'previous')} return r; }`;

/** An expression for the same value, which may have an effect on the way. */
export function perhapsWithEffect(context: Context, value: string): string {
  const { dice, mood } = context;
  return dice.choose(
    [4, () => value],
    [mood.effects && 1, () => `(${recorded(context, value)}, ${value})`],
    [mood.effects && 1, () => `(ticks++, ${value})`],
    [mood.hidden && 3, () => `tick(${value})`],
  );
}

function customCollector(context: Context): string {
  const create = `() => ${perhapsWithEffect(context, '0')}`;
  const finish = `(n) => ${perhapsWithEffect(context, 'n * 2')}`;
  return `collector({ create: ${create}, add: ${reducer(context)}, merge: (a, b) => a + b, finish: ${finish} })`;
}

/** The initial value of `scan` or `reducing`. */
export const initial = (context: Context) =>
  context.dice.chance(50) ? '0' : `() => ${perhapsWithEffect(context, '1')}`;

function toMapArguments(context: Context): string {
  const merge = context.mood.faults && context.dice.chance(50) ? '' : ', (earlier, later) => [earlier, later]';
  return `${keyOf(context)}, ${selector(context).text}${merge}`;
}

/** Named collectors or columns, as the text of an object and the fields that it gives. */
export function named(context: Context, make: () => Typed, taken: string[] = []) {
  const free = [...new Set(NEW_NAMES)].filter((name) => !taken.includes(name));
  const parts = context.dice.some(free, 1, 3).map((name) => ({ name, ...make() }));
  return {
    text: objectText(parts.map(({ name, text }) => [name, text])),
    fields: parts.map(({ name, shape }) => [name, shape]),
  };
}

export function collector(context: Context, depth = 0): Typed {
  const { dice, mood, shape } = context;
  const inner = (innerShape = shape) => collector({ ...context, shape: innerShape }, depth + 1);
  const picking = (names, test?) => {
    const value = selector(context, test);
    return typed(`${dice.pick(names)}(${value.text})`, optional(value.shape));
  };
  const around = (name, argument, downstream: Typed) =>
    typed(`${name}(${argument}, ${downstream.text})`, downstream.shape);
  const bigint = pickPlace(context, is('bigint'));
  const list = pickPlace(context, is('list'));
  const nests = depth < 2 && 1;
  return dice.choose(
    [5, () => typed('count()', NUMBER)],
    [2, () => typed(`${dice.pick(['count', 'countDistinct'])}(${keyOf(context)})`, NUMBER)],
    [5, () => typed(`sum(${numberOf(context)})`, NUMBER)],
    [
      placesIn(shape).some((place) => place.shape.kind === 'decimal') && 12,
      () => typed(`${dice.pick(['sum', 'average'])}(${selector(context, is('decimal')).text})`, OPAQUE),
    ],
    [2, () => typed(`average(${numberOf(context)})`, optional(NUMBER))],
    [4, () => picking(['min', 'max'], isOrderable)],
    [2, () => picking(['first', 'last'])],
    [2, () => typed(`${dice.pick(['minBy', 'maxBy'])}(${orderKeys(context)})`, optional(shape))],
    [2, () => typed(`top(${dice.pick([0, 1, 2, 3, 'Infinity'])}, ${orderKeys(context)})`, listOf(shape))],
    [2, () => picking(['mode'], isKeyIn(mood))],
    [2, () => typed('toArray()', listOf(shape))],
    [isKeyIn(mood)(shape) && 1, () => typed('toSet()', OPAQUE)],
    [1, () => typed(`toMap(${toMapArguments(context)})`, OPAQUE)],
    [bigint?.path.length > 0 && 2, () => typed(`sumBigInt(${pathText(bigint)})`, shapeAt(bigint))],
    // These may be computed in several right ways, which differ in the last digit.
    [
      2,
      () =>
        typed(
          `andThen(${dice.pick(['median(', 'quantile(0.25, ', 'quantile(1, ', 'stdDev('])}${numberOf(context)}), (x) => x && Math.round(x * 64))`,
          optional(NUMBER),
        ),
    ],
    [
      2,
      () =>
        typed(
          `andThen(${moment(context)}, (x) => x === undefined ? x : Math.round(x * 61.7031) + 0)`,
          optional(NUMBER),
        ),
    ],
    [
      1,
      () =>
        typed(
          `summarize(${numberOf(context)})`,
          recordOf([
            ['count', NUMBER],
            ['max', optional(NUMBER)],
          ]),
        ),
    ],
    [
      1,
      () =>
        typed(
          `mapping(${selector(context, is('string')).text}, joining(${dice.pick(['', "','", "'-', '<', '>'"])}))`,
          STRING,
        ),
    ],
    [1, () => typed(`reducing(${reducer(context)}, ${initial(context)})`, NUMBER)],
    [mood.effects && 1, () => typed(`reducing(${changingPrevious(context)})`, optional(shape))],
    [
      (mood.effects || mood.hidden) && 1,
      () => typed(`andThen(count(), (n) => ${perhapsWithEffect(context, 'n')})`, NUMBER),
    ],
    [1, () => typed('reducing((earlier, later) => later ?? earlier)', optional(shape))],
    [mood.effects || mood.hidden ? 4 : 1, () => typed(customCollector(context), NUMBER)],
    [1, () => typed('collector({ create: () => [], add: (all, r) => { all.push(r); return all; } })', listOf(shape))],
    [nests, () => typed(`groupingBy(${keyOf(context)}${dice.chance(70) ? `, ${inner().text}` : ''})`, OPAQUE)],
    [nests, () => typed(`partitioningBy(${predicate(context)}${dice.chance(70) ? `, ${inner().text}` : ''})`, OPAQUE)],
    [nests, () => around('filtering', predicate(context), inner())],
    [list?.path.length > 0 && nests * 12, () => around('flatMapping', pathText(list), inner(list.shape.item))],
    [
      nests,
      () => {
        const value = selector(context);
        return around('mapping', value.text, inner(value.shape));
      },
    ],
    [
      nests,
      () => {
        const parts = named(context, inner);
        return typed(`combine(${parts.text})`, recordOf(parts.fields));
      },
    ],
  );
}

export function windowColumn(context: Context, isOrdered: boolean): Typed {
  const { dice, mood, label } = context;
  const neighbour = () => {
    const value = selector(tame(context));
    return typed(
      `${dice.pick(['lag', 'lead'])}(${value.text}${dice.pick(['', '', ', 0', ', 2'])})`,
      optional(value.shape),
    );
  };
  const fill = () => {
    const value = selector(tame(context));
    return typed(`${dice.pick(['fillForward', 'fillBackward'])}(${value.text})`, optional(value.shape));
  };
  return dice.choose(
    [2, () => typed('rowNumber()', NUMBER)],
    [isOrdered && 3, () => typed(dice.pick(['rank()', 'denseRank()']), NUMBER)],
    [3, neighbour],
    [2, fill],
    [1, () => typed(`ntile(${dice.pick([1, 2, 3, 7])})`, NUMBER)],
    [6, () => collector(tame(context), 1)],
    [
      mood.hidden && 1,
      () => typed(`${dice.pick(['lag', 'sum'])}((r) => { note('${label('n')}', r); return 1; })`, optional(NUMBER)),
    ],
  );
}

/** A callback for `peek` and `forEach`. */
export function action(context: Context): string {
  const { dice, mood } = context;
  return dice.choose(
    [mood.effects && 2, () => `(r) => { ${recorded(context, 'r')}; }`],
    [mood.effects && 2, () => `(r) => { ${recorded(context, 'r')}; ${mutation(context)} }`],
    [2, () => `(r) => { ${mutation(context)} }`],
    [mood.hidden && 3, () => lambda(context, numberBody).text],
  );
}

/** The text that runs `query`. */
export function terminal(context: Context): string {
  const { dice, mood, shape } = context;
  const method = (weight, make) => [weight, () => `query.${make()}`];
  return dice.choose(
    method(30, () => 'toArray()'),
    method(8, () => 'count()'),
    method(6, () => 'first()'),
    method(8, () => {
      const sort = dice.chance(50) ? `orderBy(${orderKeys(context)}).` : '';
      return `${sort}page({ offset: ${dice.below(3)}, limit: ${dice.pick([0, 1, 2, 3, 'Infinity'])} })`;
    }),
    method(2, () => 'last()'),
    method(!mood.exotic && !mood.volatile && 3, () => 'describe()'),
    method(2, () => `map((r) => (typeof r?.a === 'number' ? r.a : 1)).toText({ limit: ${dice.below(4)} })`),
    method(isKeyIn(mood)(shape) && 1, () => 'toSet()'),
    method(1, () => `toMap(${toMapArguments(context)})`),
    method((mood.effects || mood.hidden) && (mood.volatile ? 20 : 6), () => `forEach(${action(context)})`),
    method(mood.effects || mood.hidden ? 6 : 2, () => `reduce(${reducer(context)}, 0)`),
    method(mood.effects && (mood.volatile ? 10 : 1), () => `reduce(${changingPrevious(context)})`),
    method(1, () => 'reduce((earlier, later) => [earlier, later])'),
    method(8, () => `collect(${collector(context).text})`),
    method(4, () => `${dice.pick(['sum', 'average'])}(${numberOf(context)})`),
    method(2, () => `${dice.pick(['min', 'max'])}(${selector(context, isOrderable).text})`),
    method(2, () => `${dice.pick(['minBy', 'maxBy'])}(${orderKeys(context)})`),
    method(7, () => `${dice.pick(['find', 'find', 'some', 'every', 'none'])}(${predicate(context)})`),
    [
      12,
      () =>
        `loop(query, ${dice.pick([1, 2, 3, 'Infinity', 'Infinity'])}, (r) => { log('got', r); ${mutation(context)} })`,
    ],
  );
}

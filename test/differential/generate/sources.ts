import { PARQUET_KINDS } from '../parquet-source.js';
import { whereArguments } from './conditions.js';
import { Dice } from './dice.js';
import type { Typed } from './expressions.js';
import {
  BOOLEAN,
  type Context,
  listOf,
  literal,
  NUMBER,
  objectText,
  optional,
  recordOf,
  type Shape,
  STRING,
  VALUE_KINDS,
} from './shapes.js';
import { DATE, dateRangeText } from './time.js';

const EXTRA_FIELDS: [string, Shape][] = [
  ['b', optional(NUMBER)],
  ['s', STRING],
  ['t', optional(STRING)],
  ['m', optional({ kind: 'mixed' })],
  ['d', optional({ kind: 'date' })],
  ['g', { kind: 'bigint' }],
  ['f', BOOLEAN],
  ['xs', optional(listOf(NUMBER))],
  [
    'o',
    optional(
      recordOf([
        ['a', NUMBER],
        ['t', optional(STRING)],
      ]),
    ),
  ],
  ['x y', NUMBER],
  ['__proto__', optional(NUMBER)],
  ['constructor', optional(STRING)],
];

const ACCOUNT: Shape = { kind: 'account', fields: [['balance', NUMBER]] };
const FIELDS_WITH_METHODS: [string, Shape][] = [
  ['account', ACCOUNT],
  ['account', ACCOUNT],
  ['stack', { kind: 'stack' }],
  ['stack', { kind: 'stack' }],
];

function valueShape(dice: Dice): Shape {
  const kind = dice.pick(VALUE_KINDS);
  // What is inside may differ between equal values.
  return {
    kind,
    optional: true,
    ...(['moment', 'version'].includes(kind) && { fields: [['hour', optional(NUMBER)]] }),
  };
}

function rowShape({ dice, mood }: Context): Shape {
  if (dice.chance(12)) return dice.pick([NUMBER, optional(NUMBER), STRING, optional({ kind: 'mixed' })]);
  const inherited = mood.exotic && dice.chance(40) ? [['inherited', optional(NUMBER)]] : [];
  const values = mood.exotic && !mood.volatile && dice.chance(60) ? [['v', valueShape(dice)]] : [];
  const extra = dice.some(EXTRA_FIELDS, 1, 3).filter(([name]) => name !== 'o' || !mood.volatile);
  // Only an inner object that is always there can be assigned to.
  const inner = mood.volatile && dice.chance(40) ? [['o', recordOf([['a', NUMBER]])]] : [];
  // An account is an instance, whose methods only a program that may call unknown code has a use for.
  const withMethods = FIELDS_WITH_METHODS.filter(([name]) => name !== 'account' || mood.captures);
  // Without visible effects a stack never changes, and an account still does.
  const needsAccount = mood.volatile && mood.hidden && !mood.effects;
  const changing = needsAccount ? [['account', ACCOUNT]] : mood.volatile ? dice.some(withMethods, 0, 1) : [];
  const nested = mood.faults && !mood.volatile && dice.chance(40) ? EXTRA_FIELDS.filter(([name]) => name === 'o') : [];
  const shape = recordOf([['a', NUMBER], ...extra, ...inner, ...nested, ...changing, ...inherited, ...values]);
  return mood.faults && dice.chance(8) ? optional(shape) : shape;
}

function rowText({ mood }: Context, shape: Shape, seed: number): string {
  const dice = new Dice(seed);
  const text = literal(dice, shape);
  if (!mood.exotic || !text.startsWith('{') || shape.fields.length === 0) return text;
  return dice.choose(
    [15, () => text],
    [10, () => `new Plain(${text})`],
    [shape.fields.some(([name]) => name === 'inherited') && 15, () => `new Rich(${text})`],
    [5, () => `new Store(${text})`],
    [!shape.fields.some(([name]) => name === 'x y') && 5, () => `doc(${text})`],
    [mood.faults && 5, () => `uncopyable(${text})`],
    [5, () => `bare(${text})`],
    [6, () => `hiding('${dice.pick(shape.fields)[0]}', ${text})`],
  );
}

function numbers({ dice, mood, label }: Context, size: number): string {
  return dice.choose(
    [4, () => `range(0, ${size})`],
    [2, () => `rangeClosed(${size}, ${dice.pick(['0, -1', '-2, -2', '9', '12, 1.5'])})`],
    [1, () => `range(1, 1000).limit(${size})`],
    [1, () => `iterate(0, (n) => n + 1, { while: (n) => n < ${size} })`],
    [1, () => `iterate(1, (n) => tiring((n * 3) % 5)).limit(${size})`],
    [1, () => `from(new Float64Array([3, 1, NaN, 2, -0, 1, 4, 0].slice(0, ${size})))`],
    [mood.effects && 1, () => `generate(() => log('${label('g')}', tiring(ticks++ % 4))).limit(${size})`],
  );
}

/** A bare table with indexes, in which a join can look its keys up. */
export function indexedTable({ dice }: Context): Typed {
  const shape = recordOf([['a', NUMBER], ...dice.some(EXTRA_FIELDS, 1, 2)]);
  return { text: `from(withIndexes([${dice.times(1, 6, () => literal(dice, shape)).join(', ')}]))`, shape };
}

function parquetText(context: Context, rows: string): string {
  const { dice, shape } = context;
  const columns = objectText(
    shape.fields.map(([name, field]) => [name, `'${field.kind}${field.optional ? '?' : ''}'`]),
  );
  const rowGroupSize = dice.pick([1, 2, 2, 3, 5]);
  const layout = `{ columns: ${columns}, rowGroupSize: ${rowGroupSize}, isDeclared: ${dice.chance(50)} }`;
  // Few random pipelines start with a condition, and only that skips row groups.
  return `parquet(${rows}, ${layout})${dice.chance(60) ? `.where(${whereArguments(context)})` : ''}`;
}

/** A query's first line. With `wanted`, its rows have that shape. */
export function source(context: Context, rowSeeds: number[], mayBeLong: boolean, wanted?: Shape): Typed {
  const { dice, mood, label } = context;
  if ((!wanted || wanted.kind === 'number') && dice.chance(12))
    return { text: `enter(${numbers(context, rowSeeds.length)})`, shape: NUMBER };
  if (!wanted && dice.chance(2)) {
    const text = `enter(${dateRangeText(dice, rowSeeds.length)}).map((d) => ({ a: d.getUTCDay(), d }))`;
    return {
      text,
      shape: recordOf([
        ['a', NUMBER],
        ['d', DATE],
      ]),
    };
  }
  const shape = wanted ?? rowShape(context);
  // Sorts and tables change their method past a few dozen rows.
  const seeds =
    mayBeLong && dice.chance(2)
      ? rowSeeds.flatMap((seed) => Array.from({ length: 10 }, (_, at) => seed + at))
      : rowSeeds;
  const apart = `[${seeds.map((seed) => rowText(context, shape, seed)).join(', ')}]`;
  // An effect on one row then shows in another.
  const mayAlias = mood.volatile && shape.kind === 'record';
  const hasInner = mayAlias && shape.fields.some(([name, field]) => name === 'o' && field.kind === 'record');
  const rows = dice.choose(
    [3, () => apart],
    [mayAlias && 3, () => `twice(${apart})`],
    [hasInner && 6, () => `sharing(${apart})`],
  );
  const tracked = (kind) => () => `source(${kind}('${label('s')}', data(${rows})))`;
  const mayBeFile = shape.kind === 'record' && !shape.optional && !mood.exotic;
  const onError = () => (mood.hidden && dice.chance(50) ? '() => tick()' : '() => { ticks++; }');
  const answers = () => JSON.stringify([0, 1, 2].map(() => dice.pick(['exact', 'exact', 'inexact', false])));
  const text = dice.choose(
    [16, () => `source(data(${rows}))`],
    [12, tracked('counting')],
    [rowSeeds.length > 0 && 2, tracked('endless')],
    [mood.faults && 2, tracked('failing')],
    [mood.volatile && shape.kind === 'record' && !shape.optional && 24, tracked('cursor')],
    [mood.hidden && 5, tracked('ticking')],
    [mayBeFile && 3, () => `file(${apart})`],
    [mayBeFile && (mood.effects || mood.hidden) && 4, () => `file(${apart}, ${onError()})`],
    [mayBeFile && 8, () => `custom(${apart}, ${answers()}, ${dice.chance(60)})`],
    [mayBeFile && !mood.volatile && 14, () => `enter(from(withIndexes(${apart})))`],
    [1, () => `enter(of(...${rows}))`],
    [1, () => `enter(from(new Set(${rows})))`],
    [1, () => `enter(from(() => ${rows}))`],
    [
      mood.volatile && shape.kind === 'record' && !shape.optional && 2,
      () => `enter(from(() => cursor('${label('s')}', ${rows})))`,
    ],
    [rowSeeds.length === 0 && 8, () => 'enter(empty())'],
  );
  const mayBeParquet =
    mayBeFile && shape.fields.length > 0 && shape.fields.every(([, { kind }]) => PARQUET_KINDS.includes(kind));
  return { text: mayBeParquet && dice.chance(20) ? parquetText({ ...context, shape }, apart) : text, shape };
}

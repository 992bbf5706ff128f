// What the generator knows about rows, so that most programs make sense, succeed and give something.
import type { Dice } from './dice.js';

/** Value objects, each among the plain values that it may equal. A `version` has a class given to `defineValue`. */
export const VALUE_KINDS = ['decimal', 'moment', 'id', 'day', 'version'] as const;

export interface Shape {
  /**
   * `mixed` is any value with an order; `opaque` is anything at all. An `account` has methods of its own, and a
   * `stack` is an array that callbacks may change, so it is never a key.
   */
  kind:
    | ('number' | 'string' | 'boolean' | 'bigint' | 'date' | 'mixed')
    | (typeof VALUE_KINDS)[number]
    | ('opaque' | 'list' | 'record' | 'pair' | 'account' | 'stack');
  optional?: boolean;
  item?: Shape;
  fields?: [string, Shape][];
}

/** What a whole program may do. Most have few of these, since each keeps some rules from firing. */
export interface Mood {
  /** Callbacks may capture variables. */
  captures: boolean;
  /** Callbacks may have effects that their text shows. */
  effects: boolean;
  /** Calls that cannot be seen into may have effects, state or deliberate errors. Without it, `assumePure` is true to fact. */
  hidden: boolean;
  /** Callbacks, sources and rows may cause errors. */
  faults: boolean;
  /** Rows may change after they were read, so no object serves as a key. */
  volatile: boolean;
  /** Rows may be class instances and the like. */
  exotic: boolean;
}

export interface Context {
  dice: Dice;
  mood: Mood;
  shape: Shape;
  /** The fields that the step before turned on. The next step favours them, which gives the planner work. */
  focus?: string[];
  /** Set where the specification does not say when or how often a callback is called. */
  untimed?: boolean;
  /** Set inside `pure(fn)`. */
  vouched?: boolean;
  /** Gives a name that the program has not used. */
  label(prefix: string): string;
}

/** A value inside a row. `unsure` says that it, or something on the way to it, may be missing. */
export interface Place {
  path: string[];
  shape: Shape;
  unsure: boolean;
  /** For each step of the path, whether what it is read from may be missing. */
  risks: boolean[];
}

export const NUMBER: Shape = { kind: 'number' };
export const STRING: Shape = { kind: 'string' };
export const BOOLEAN: Shape = { kind: 'boolean' };
export const OPAQUE: Shape = { kind: 'opaque', optional: true };
export const optional = (shape: Shape): Shape => ({ ...shape, optional: true });
export const listOf = (item: Shape): Shape => ({ kind: 'list', item });
export const recordOf = (fields: [string, Shape][]): Shape => ({ kind: 'record', fields: [...new Map(fields)] });
export const pairOf = (left: Shape, right: Shape): Shape => ({
  kind: 'pair',
  fields: [
    ['0', left],
    ['1', right],
  ],
});
export const shapeAt = (place: Place): Shape => ({ ...place.shape, optional: place.unsure });

/** The row and what is in it, to three levels. */
export function placesIn(shape: Shape, path = [], risks = []): Place[] {
  const unsure = Boolean(shape.optional || risks.at(-1));
  const inside = path.length < 3 ? (shape.fields ?? []) : [];
  return [
    { path, shape, unsure, risks },
    ...inside.flatMap(([name, field]) => placesIn(field, [...path, name], [...risks, unsure])),
  ];
}

/** Picks a place that passes the test, if there is one. */
export function pickPlace({ dice, shape, focus }: Context, test: (shape: Shape) => unknown): Place | undefined {
  const places = placesIn(shape).filter((place) => test(place.shape));
  const fields = places.filter((place) => place.path.length > 0);
  const favoured = fields.filter((place) => focus?.includes(place.path[0]));
  if (favoured.length > 0 && dice.chance(75)) return dice.pick(favoured);
  return places.length === 0 ? undefined : dice.pick(fields.length > 0 && dice.chance(90) ? fields : places);
}

export const is = (kind: Shape['kind']) => (shape: Shape) => shape.kind === kind;
export const isValueObject = (shape: Shape) => VALUE_KINDS.includes(shape.kind);
export const isScalar = (shape: Shape) =>
  !['opaque', 'list', 'record', 'pair', 'account', 'stack', ...VALUE_KINDS].includes(shape.kind);

export function isOrderable(shape: Shape): boolean {
  if (shape.kind === 'pair') return shape.fields.every(([, field]) => isOrderable(field));
  return shape.kind === 'list' ? isOrderable(shape.item) : isScalar(shape) || isValueObject(shape);
}

/** What a key that changes while a table holds it should do is not specified. */
export const isKeyIn = (mood: Mood) => (shape: Shape) => !mood.volatile || isOrderable(shape);

/** An infinity in a row. It is spelt so that it can be told from the `Infinity` of a limit or a frame. */
export const INFINITY = '1e999';

const WELL_BEHAVED = {
  number: ['0', '1', '1', '2', '2', '3', '4'],
  string: ["'a'", "'a'", "'ab'", "'b'", "'b'", "'B'", "''", "'10'", "'9'", "'__proto__'"],
  boolean: ['true', 'false'],
  bigint: ['0n', '1n', '2n', '2n ** 64n'],
  date: ['new Date(0)', 'new Date(1)', 'new Date(2)', 'new Date(4)', 'new Date(-1)', 'new Date(1541300400000)'],
  mixed: ['1', "'1'", '1n', 'true', 'new Date(1)', '[1]', '0', '-0', 'NaN', "'a'", '[1, 2]', '[]', '2', 'false'],
  decimal: ["new Decimal('1.0')", "new Big('1')", '1', '2', "new Decimal('0.1')", "new Big('0.10')", "new Big('-2.5')"],
  moment: ['dayjs(0)', 'dayjs(1)', "luxon(0, 'UTC')", "luxon(0, 'UTC+1')", 'instant(1)', 'instant(2)', 'new Date(1)'],
  id: ['objectId(1)', 'objectId(2)', 'objectId(2)', 'hex(1)', 'hex(3)'],
  day: ['day(1)', 'day(2)', 'day(2)', 'day(10)'],
  version: ['new Version(1, 0)', 'new Version(1, 1)', 'new Version(2, 1)', 'new Version(10, 2)'],
  opaque: ['1', "'a'"],
  account: ['account(0)', 'account(0)', 'account(1)'],
  stack: ['[]', '[1]', '[2, 1]', '[3, 0, 2]'],
};
const AWKWARD = {
  number: ['NaN', '-0', '-1', '0.5', INFINITY],
  date: ['new Date(NaN)'],
  moment: ['dayjs(NaN)'],
  string: ['"\'\\"`\\\\"', "'\\u2028'"],
};

/** A field's name as it stands in an object literal. */
export const keyText = (name: string) => (name === '__proto__' ? "['__proto__']" : isWord(name) ? name : `'${name}'`);
export const isWord = (name: string) => /^[a-z_]\w*$/i.test(name);
export const objectText = (entries: string[][]) =>
  `{ ${entries.map(([name, text]) => `${keyText(name)}: ${text}`).join(', ')} }`;

/** The text of a value of this shape that is not missing. */
export function presentLiteral(dice: Dice, shape: Shape): string {
  if (shape.kind === 'list') return `[${dice.times(0, 3, () => literal(dice, shape.item)).join(', ')}]`;
  if (shape.kind === 'pair') return `[${shape.fields.map(([, field]) => literal(dice, field)).join(', ')}]`;
  if (shape.kind === 'record') {
    const present = shape.fields.filter(([, field]) => !(field.optional && dice.chance(12)));
    return objectText(present.map(([name, field]) => [name, literal(dice, field)]));
  }
  return dice.pick((dice.chance(10) && AWKWARD[shape.kind]) || WELL_BEHAVED[shape.kind]);
}

export function literal(dice: Dice, shape: Shape): string {
  return shape.optional && dice.chance(20) ? dice.pick(['null', 'undefined']) : presentLiteral(dice, shape);
}

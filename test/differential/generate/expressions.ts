// The text of the expressions inside callbacks.
import { hiddenNumber, validatedNumber } from './effects.js';
import { readable } from './places.js';
import {
  BOOLEAN,
  type Context,
  is,
  isScalar,
  listOf,
  NUMBER,
  OPAQUE,
  objectText,
  type Place,
  pickPlace,
  presentLiteral,
  recordOf,
  type Shape,
  STRING,
  shapeAt,
} from './shapes.js';

export interface Typed {
  text: string;
  shape: Shape;
  /** For a step, the fields that it turned on. */
  focus?: string[];
}

/** Gives the text that reads a place in the row. With `careless`, it throws where something on the way is missing. */
export type Read = (place: Place, careless?: boolean) => string;
export type Body = (context: Context, read: Read) => Typed;

const ROW: Place = { path: [], shape: NUMBER, unsure: false, risks: [] };
export const NEW_NAMES = ['a', 'b', 'p', 'q', 'p', 'q', 's', 'x y', '__proto__', 'constructor'];

/** The same context for a callback that must be pure and must not throw. */
export const tame = (context: Context): Context => ({
  ...context,
  untimed: true,
  mood: { ...context.mood, effects: false, hidden: false, faults: false },
});

/** Calls without an effect that give a number, or nothing, for each kind of value. */
const STANDARD_METHODS = {
  string: ["indexOf('a')", 'charCodeAt(0)', "split('a').length"],
  date: ['getTime()', 'getUTCMilliseconds()'],
  list: ['indexOf(1)', 'slice(1).length', 'toReversed().length'],
  stack: ['length', 'at(-1)', 'toSorted()[0]', 'slice().reverse()[0]'],
};

function constant({ dice, mood }: Context): string {
  if (mood.captures && dice.chance(40))
    return dice.pick(
      mood.effects || mood.hidden ? ['one', 'two', 'ticks % 3', 'ticks % 3'] : ['one', 'two', 'limits.two'],
    );
  return dice.pick(['0', '1', '1', '2', '3']);
}

export function numberBody(context: Context, read: Read): Typed {
  const { dice, mood } = context;
  const place = readable(context, is('number'));
  const sized = readable(context, (shape) => shape.kind === 'string' || shape.kind === 'list');
  const any = pickPlace(context, () => true);
  const number = () => (place.unsure ? `(${read(place)} ?? 1)` : read(place));
  const someNumber = () => (place ? number() : `(${read(any)} ? 1 : 2)`);
  const withMethods = readable(context, (shape) => shape.kind in STANDARD_METHODS);
  const stack = readable(context, is('stack'));
  const account = readable(context, is('account'));
  const method = (owner: Place, calls: string[]) =>
    `(${read(owner)}${owner.unsure ? '?.' : '.'}${dice.pick(calls)} || 0)`;
  const text = dice.choose(
    [place && 8, number],
    [place && 8, () => `(${number()} ${dice.pick(['+', '-', '*'])} ${constant(context)})`],
    [place && 3, () => `(${number()} % 2)`],
    [place && 1, () => `(-${number()})`],
    [place && mood.captures && 2, () => `${dice.pick(['Math.abs', 'same', '(0, limits.same)'])}(${number()})`],
    [place && mood.faults && 3, () => `(${read(place, true)} + 1)`],
    [place && mood.faults && mood.captures && 3, () => `fussy(${read(place)})`],
    [mood.faults && 3, () => validatedNumber(context, someNumber())],
    [mood.hidden && 12, () => hiddenNumber(context, read, someNumber())],
    [withMethods && 3, () => method(withMethods, STANDARD_METHODS[withMethods.shape.kind])],
    [stack && mood.effects && 8, () => method(stack, ['pop()', 'push(1)', 'shift()', 'reverse()[0]', 'sort()[0]'])],
    [account && mood.captures && 2, () => method(account, ['worth()'])],
    [place && mood.captures && 1, () => `[${number()}].map(same)[0]`],
    [sized && 3, () => (sized.unsure && !mood.faults ? `(${read(sized)}?.length ?? 0)` : `${read(sized)}.length`)],
    [mood.captures && 2, () => `weigh(${read(any)})`],
    [1, () => `(${read(any)} ? 1 : 2)`],
    [place && 1, () => `[1, 2].filter((item) => item <= ${number()}).length`],
    // The inner parameter hides the row.
    [place && 1, () => `[{ a: ${number()} }].map((r) => r.a)[0]`],
    [mood.captures && 1, () => `Object.keys(${read(any)} ?? {}).length`],
    [mood.captures && context.shape.kind === 'record' && 1, () => `(${read(ROW)}?.[nameOfA] ? 1 : 0)`],
  );
  return { text, shape: NUMBER };
}

export function testText(context: Context, read: Read): string {
  const { dice, mood } = context;
  const text = readable(context, is('string'));
  const scalar = readable(context, isScalar);
  const any = pickPlace(context, () => true);
  const guarded = (use) => `${read(text)} ${dice.pick(['!= null', '!= void 0'])} && ${read(text, true)}${use}`;
  return dice.choose(
    [
      10,
      () =>
        `${numberBody(context, read).text} ${dice.pick(['>', '>=', '>=', '<=', '!==', '!==', '<'])} ${constant(context)}`,
    ],
    [mood.hidden && 3, () => `isNew(${read(any)})`],
    [2, () => `${numberBody(context, read).text} <= ${numberBody(context, read).text}`],
    [
      scalar && 3,
      () => `${read(scalar)} ${dice.pick(['!==', '!==', '===', '!='])} ${presentLiteral(dice, scalar.shape)}`,
    ],
    [3, () => `${read(any)} ${dice.pick(['!= null', '!== undefined', '!== null', '== null', '=== void 0'])}`],
    [1, () => dice.pick([read(any), `!${read(any)}`, `typeof ${read(any)} !== 'string'`])],
    [1, () => `${read(any)} ${dice.pick(['===', '!=='])} ${read(pickPlace(context, () => true))}`],
    // This tells 0 from -0, which Quern's equality does not.
    [1, () => `1 / ${numberBody(context, read).text} > 0`],
    [text && 3, () => guarded(dice.pick(['.length < 2', ".startsWith('a')", ".toUpperCase() !== 'B'"]))],
    [text && mood.faults && 3, () => `${read(text, true)}.length < 3`],
    [
      context.shape.kind === 'record' && !context.shape.optional && 1,
      () => `'${dice.pick(NEW_NAMES)}' in ${read(ROW)} === ${dice.chance(30)}`,
    ],
    [1, () => dice.pick(['true', '!0', '!0', 'false'])],
  );
}

export function predicateBody(context: Context, read: Read): Typed {
  const test = () => testText(context, read);
  const text = context.dice.choose(
    [12, test],
    [4, () => `${test()} && ${test()}`],
    [2, () => `(${test()}) || (${test()})`],
    [1, () => `!(${test()} && ${test()})`],
    [1, () => `(${test()}) ? ${test()} : ${test()}`],
  );
  return { text, shape: { kind: 'opaque' } };
}

export function valueBody(context: Context, read: Read): Typed {
  const place = readable(context, () => true);
  const text = readable(context, is('string'));
  return context.dice.choose<Typed>(
    [place && 8, () => ({ text: read(place), shape: shapeAt(place) })],
    [
      place?.risks.includes(true) && context.mood.faults && 8,
      () => ({ text: read(place, true), shape: shapeAt(place) }),
    ],
    [6, () => numberBody(context, read)],
    [text && 1, () => ({ text: `\`\${${read(text)}}b\``, shape: STRING })],
    [1, () => ({ text: context.dice.pick(['{}', '[]', 'null', '/a/.source']), shape: OPAQUE })],
    [1, () => ({ text: `!(${testText(context, read)})`, shape: BOOLEAN })],
    [1, () => ({ text: `[${numberBody(context, read).text}, 1]`, shape: listOf(NUMBER) })],
  );
}

export function objectBody(context: Context, read: Read): Typed {
  const { dice, mood, shape } = context;
  const parts = dice.times(1, 3, () => {
    const name = dice.pick(NEW_NAMES);
    const value = dice.chance(8) ? objectBody(context, read) : valueBody(context, read);
    const computed = mood.captures && name === 'a' && dice.chance(25);
    return {
      text: computed ? `[nameOfA]: ${value.text}` : objectText([[name, value.text]]).slice(2, -2),
      fields: [[name, value.shape]],
    };
  });
  const spread =
    dice.chance(40) &&
    (shape.kind === 'record' && dice.chance(85)
      ? { ...ROW, shape, unsure: shape.optional }
      : readable(context, is('record')));
  if (spread) {
    // A field that may be absent leaves what stood before it, so after other fields nothing is known of it.
    const at = dice.chance(75) ? 0 : dice.below(parts.length + 1);
    const earlier = parts.slice(0, at).flatMap((part) => part.fields.map(([name]) => name));
    const fields = spread.shape.fields.map(([name, field]) => {
      const unsure = field.optional || spread.unsure || mood.exotic;
      return [
        name,
        unsure && earlier.includes(name) ? { kind: 'opaque', optional: true } : { ...field, optional: unsure },
      ];
    });
    parts.splice(at, 0, { text: `...${read(spread)}`, fields });
  }
  return {
    text: `{ ${parts.map((part) => part.text).join(', ')} }`,
    shape: recordOf(parts.flatMap((part) => part.fields)),
  };
}

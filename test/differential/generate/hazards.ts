// Runs of steps that tempt the planner into a wrong rewrite. Chance alone would seldom put them together.
import { lambda, pathText, predicate } from './callbacks.js';
import { comparator } from './comparators.js';
import { fieldTest, orderKeys } from './conditions.js';
import { hiddenNumber, mutation, validatedNumber } from './effects.js';
import { numberBody, type Typed, tame } from './expressions.js';
import { access, isInherited, readable } from './places.js';
import { type Context, is, NUMBER, pickPlace, placesIn, recordOf, type Shape, shapeAt } from './shapes.js';

function hold(context: Context): string {
  const sort = `.orderBy(${orderKeys(tame(context))})`;
  return context.dice.pick([sort, '.reversed()', '.semiJoin([1], { on: [() => 1, (n) => n] })']);
}

/** A test of held rows, on a field that the next step or the terminal is likely to change. */
export function holdThenTestField(context: Context): Typed {
  const focus = pickPlace(context, is('number'))?.path.slice(0, 1);
  const focused = { ...context, focus };
  const change = context.dice.chance(50) ? `.peek((r) => { ${mutation(focused)} })` : '';
  return { text: `${hold(context)}.where(${fieldTest(focused)})${change}`, shape: context.shape, focus };
}

/** The end of a program: a test of held rows, and a terminal that changes the very field that it tests. */
export function holdThenChangeAtEnd(context: Context): string | undefined {
  const { dice } = context;
  const place = readable(context, is('number'));
  if (!place || place.path.length === 0) return undefined;
  const focused = { ...context, focus: place.path.slice(0, 1) };
  const ending = dice.pick([
    `reduce((total, r) => { ${mutation(focused)} return total + 1; }, 0)`,
    `reduce((previous, r) => { ${mutation(focused, 'previous')} return r; })`,
    `collect(reducing((total, r) => { ${mutation(focused)} return total + 1; }, 0))`,
    `forEach((r) => { ${mutation(focused)} })`,
  ]);
  return `query${hold(context)}.where(${pathText(place)}, '${dice.pick(['<', '>=', '!='])}', 2).${ending}`;
}

/** A proven test of held rows, on a variable that a step, a source or the terminal may change. */
export function holdThenTestVariable(context: Context): string {
  const { dice, mood } = context;
  const place = readable(context, is('number'));
  const number = place ? `(${access('r', place, 0, false)} || 0)` : '1';
  const change = mood.effects && dice.chance(50) ? '.peek(() => { ticks++; })' : '';
  return `${hold(context)}.filter((r) => (${number} + ${dice.pick(['ticks', 'ticks', 'this.ticks'])}) % 3 > 0)${change}`;
}

/** A plain arrow whose only effect is in a call or a `throw`. `use` makes its result from the number that it computes. */
function innocentLambda(context: Context, use: (number: string) => string): string {
  const { dice, mood, label } = context;
  const read = (place) => access('r', place, 0, false);
  const place = readable(context, is('number'));
  const number = place ? read(place) : '(r ? 1 : 2)';
  const validating = () => `if (${number} === ${dice.below(4)}) throw new Boom('${label('e')}');`;
  return dice.choose(
    [mood.hidden && 8, () => `(r) => ${use(hiddenNumber(context, read, number))}`],
    [mood.faults && 2, () => `(r) => ${use(validatedNumber(context, number))}`],
    [mood.faults && mood.captures && 2, () => `(r) => { ${validating()} return ${use(number)}; }`],
  );
}

/** A filter with an effect, where a pure one would be moved or dropped. */
export function filterInnocently(context: Context): string {
  const { dice } = context;
  const filter = `.filter(${innocentLambda(context, (number) => `${number} !== ${dice.below(3)}`)})`;
  return dice.choose([4, () => `${hold(context)}${filter}`], [1, () => `${filter}.where(${fieldTest(context)})`]);
}

/** A field that is computed with an effect, and then a step that needs it for few rows or none. */
export function computeInnocently(context: Context): Typed {
  const { dice } = context;
  const place = readable(context, is('number'));
  const copied = place ? access('r', place, 0, false) : '1';
  const map = `.map(${innocentLambda(context, (number) => `({ p: ${number}, q: ${copied} })`)})`;
  const fields: [string, Shape][] = [
    ['p', NUMBER],
    ['q', place ? shapeAt(place) : NUMBER],
  ];
  const keeping = (step: string) => ({ text: map + step, shape: recordOf(fields) });
  return dice.choose(
    [2, () => keeping(`.where('q', '!=', ${dice.below(3)})`)],
    [2, () => keeping(`.skip(${1 + dice.below(3)})`)],
    [1, () => keeping(".orderBy('q').limit(2)")],
    [1, () => ({ text: `${map}.select('q')`, shape: recordOf(fields.slice(1)) })],
    [1, () => ({ text: `${map}.aggregate({ a: count() })`, shape: recordOf([['a', NUMBER]]) })],
  );
}

/** A sort whose result depends on which rows it is given, and then a step that could give it fewer. */
export function compareThenDrop(context: Context): string {
  const { dice } = context;
  const place = readable(context, is('number'));
  const drop = dice.choose(
    [1, () => `.where(${fieldTest(context)})`],
    // It drops some rows and keeps most, so that enough are left to come in another order.
    [place?.path.length > 0 && 3, () => `.where(${pathText(place)}, '!=', ${1 + dice.below(2)})`],
    [1, () => `.filter(${predicate(tame(context))})`],
    [3, () => `${dice.pick(['', '.skip(1)', '.skip(2)'])}.limit(${1 + dice.below(4)})`],
  );
  return `.sorted(${comparator(context)})${drop}`;
}

/** A sort that fails on some rows, or a test after it that does, which must not cut short the effects before it. */
export function holdThenFail(context: Context): Typed {
  const { dice, shape } = context;
  const place = readable(context, is('number'));
  const isBad = (row: string) => `${place ? access(row, place, 0, false) : row} === ${dice.below(4)}`;
  const effect = `.filter(${innocentLambda(context, (number) => `${number} !== 9`)})`;
  const failing = `(${isBad('r')} ? null : 'a').length`;
  return dice.choose(
    [1, () => ({ text: `${effect}.orderBy((r) => (${isBad('r')} ? { unorderable: 1 } : 1)).limit(2)`, shape })],
    [
      1,
      () => ({
        text: `${effect}.reversed().flatMap((r) => [${failing}]).aggregate({ a: count() })`,
        shape: recordOf([['a', NUMBER]]),
      }),
    ],
  );
}

/** The places that can only be reached through something that may be missing. */
export const riskyPlaces = ({ shape }: Context) =>
  placesIn(shape).filter((place) => place.risks.includes(true) && !isInherited(place));

/** A field from an unguarded read, and then a step that may or may not need it. */
export function readCarelessly(context: Context): Typed {
  const { dice } = context;
  const place = dice.pick(riskyPlaces(context));
  const shape = recordOf([
    ['p', shapeAt(place)],
    ['q', NUMBER],
  ]);
  const fields = (inner, read) => ({ text: `{ p: ${read(place, true)}, q: ${numberBody(inner, read).text} }`, shape });
  const after = { ...tame(context), shape, focus: [dice.pick(['p', 'p', 'q'])] };
  const use = dice.choose(
    [3, () => `.where(${fieldTest(after)})`],
    [3, () => `.filter(${predicate(after)})`],
    [1, () => `.orderBy(${orderKeys(after)}).limit(2)`],
    [1, () => '.skip(2)'],
  );
  return { text: `.map(${lambda(tame(context), fields).text})${use}`, shape };
}

/** A filter that throws on some held rows, and a skip that must not count those as having passed. */
export function failThenSkip(context: Context): string {
  const { dice } = context;
  const place = dice.pick(riskyPlaces(context));
  return `${hold(context)}.filter((r) => ${access('r', place, 0, true)} !== 1).skip(${1 + dice.below(4)})`;
}

// One step of a program: its text, and the shape of the rows after it.
import { lambda, pathText, predicate, selector } from './callbacks.js';
import { action, initial, perhapsWithEffect, reducer } from './collectors.js';
import { comparator } from './comparators.js';
import { fieldTest, orderKeys, whereArguments } from './conditions.js';
import { mutation } from './effects.js';
import { numberBody, objectBody, type Typed, testText, valueBody } from './expressions.js';
import { guardedFilter } from './guards.js';
import {
  compareThenDrop,
  computeInnocently,
  failThenSkip,
  filterInnocently,
  holdThenFail,
  holdThenTestField,
  holdThenTestVariable,
  readCarelessly,
  riskyPlaces,
} from './hazards.js';
import { topOfPartitions } from './narrowing-filters.js';
import { reshapingStep } from './reshaping.js';
import { type Context, is, isKeyIn, isOrderable, listOf, NUMBER, pairOf, pickPlace, recordOf } from './shapes.js';
import { aggregate, canCopy, copiedFields, fieldStep, keys, namedIn, window } from './table-steps.js';

const call = (name: string, { text, shape }: Typed): Typed => ({ text: `.${name}(${text})`, shape });
const size = ({ dice }: Context) => dice.pick([0, 1, 1, 2, 2, 2, 3, 3, 3, 4, 5, 6, 'Infinity']);
function flatMap(context: Context): Typed {
  const { dice, mood, label } = context;
  const list = pickPlace(context, is('list'));
  const wrapping = (wrap) =>
    call(
      'flatMap',
      lambda(context, (inner, read) => {
        const value = dice.chance(50) ? objectBody(inner, read) : valueBody(inner, read);
        return { text: wrap(value.text, numberBody(inner, read).text), shape: value.shape };
      }),
    );
  return dice.choose(
    [
      list && 8,
      () => ({ text: `.flatMap(${list.path.length > 0 ? pathText(list) : '(r) => r'})`, shape: list.shape.item }),
    ],
    [3, () => wrapping((value) => `[${value}, ${value}]`)],
    [2, () => wrapping((value, number) => `${number} > 1 ? null : [${value}]`)],
    [mood.captures && 3, () => wrapping((value) => `counting('${label('i')}', [${value}, ${value}])`)],
    [mood.captures && 1, () => wrapping((value) => `endless('${label('i')}', [${value}])`)],
    [mood.faults && 1, () => wrapping((value, number) => `${number} > 2 ? 7 : [${value}]`)],
  );
}

function gather(context: Context): string {
  const logged = `log('${context.label('g')}', r);`;
  const effect = (value: string) => perhapsWithEffect(context, value);
  const parts = context.dice.pick([
    `{ step: (_, r) => { ${mutation(context)} return [r]; } }`,
    `{ create: () => ${effect('0')}, step: (_, r) => [r], done: () => ${effect('false')}, finish: () => ${effect('[]')} }`,
    `{ step: (_, r) => { ${logged} return [r, r]; } }`,
    `{ create: () => ({ n: 0 }), *step(state, r) { state.n++; yield r; ${logged} yield r; }, done: (state) => state.n >= 2 }`,
    `{ create: () => [], step: (held, r) => { ${logged} held.push(r); return held.splice(0, held.length - 1); }, finish: (held) => held }`,
    '{ create: () => [], step: (held, r) => { held.unshift(r); return []; }, done: (held) => held.length > 2, *finish(held) { yield* held; } }',
  ]);
  return `.gather(gatherer(${parts}))`;
}

/** A step with one input. With `keepShape`, only one that leaves the rows as they are. */
export function unaryStep(context: Context, keepShape: boolean): Typed {
  const { dice, mood, shape, label } = context;
  const keeping = (weight, make) => [weight, () => ({ text: make(), shape })];
  const changing = (weight, make) => [!keepShape && weight, make];
  const sort = () => `.orderBy(${orderKeys(context)})`;
  const distinct = () => {
    const text = keys(context, isKeyIn(mood)(shape) ? 0 : 1);
    return { text: `.distinct(${text})`, shape, focus: namedIn(text, shape) };
  };
  const reshape = () =>
    canCopy(context) && dice.chance(50) ? fieldStep(context) : call('map', lambda(context, objectBody));
  const reshapeThenTop = () => {
    const first = reshape();
    return {
      ...first,
      text: `${first.text}.orderBy(${orderKeys({ ...context, shape: first.shape })}).limit(${size(context)})`,
    };
  };
  const extendThenConjunction = () => {
    const after = recordOf([...copiedFields(context), ['p', NUMBER]]);
    const others = { ...context, shape: recordOf(after.fields.filter(([name]) => name !== 'p')) };
    // The mood must be that of the callback, or one in `pure` could call a helper with an effect.
    const both = (inner, read) => {
      const other = testText({ ...inner, shape: others.shape }, read);
      return {
        text: dice.shuffled([`${read({ path: ['p'], risks: [false] })} > 0`, `(${other})`]).join(' && '),
        shape,
      };
    };
    const test = dice.chance(50)
      ? `.filter(${lambda({ ...context, shape: after }, both).text})`
      : `.where({ and: [['p', '>', 0], [${fieldTest(others)}]] })`;
    return { text: `.extend({ p: pure((r) => weigh(r)) })${test}`, shape: after };
  };
  const twoWheres = () => {
    const narrowed = { ...context, focus: pickPlace(context, () => true).path.slice(0, 1) };
    return `.where(${whereArguments(narrowed)}).where(${whereArguments(narrowed)})`;
  };
  const isSearchable = (found) => is('string')(found) || is('number')(found);
  const searchable = pickPlace(context, isSearchable);
  const search = () => {
    const fields = [searchable, pickPlace(context, isSearchable)].map((place) =>
      place.path.length > 0 ? pathText(place) : '(r) => r',
    );
    const step = `.search('${dice.pick(['', 'a', 'Á', '1', '2', 'b 1'])}', ${fields.join(', ')})`;
    return dice.chance(40) ? `${step}.where(${whereArguments(context)})` : step;
  };
  const hasEffects = mood.effects || mood.hidden;
  const innocentCallWeight = mood.hidden ? 22 : mood.faults && 6;
  const mayMissObject = mood.faults && riskyPlaces(context).length > 0;
  return dice.choose(
    keeping(context.focus ? 70 : 22, () => `.filter(${predicate(context)})`),
    keeping(context.focus ? 160 : 18, () => `.where(${whereArguments(context)})`),
    keeping(1, () => '.filter(Boolean)'),
    keeping(searchable && 4, search),
    keeping(mood.effects && 2, () => '.filter((r) => !seen.has(weigh(r)) && seen.add(weigh(r)))'),
    keeping(hasEffects && 7, () => `.peek(${action(context)})`),
    keeping(9, () => `.limit(${size(context)})`),
    keeping(5, () => `.skip(${dice.pick([0, 1, 1, 1, 2, 3])})`),
    keeping(3, () => `.${dice.pick(['takeWhile', 'dropWhile'])}(${predicate(context)})`),
    keeping(8, sort),
    keeping(5, () => `${sort()}${dice.pick(['', '', '.skip(1)'])}.limit(${size(context)})`),
    keeping(2, () => `.sorted(${isOrderable(shape) && dice.chance(70) ? '' : comparator(context)})`),
    keeping(2, () => '.reversed()'),
    keeping(2, () => `.sample(${dice.pick([0, 1, 2, 3, 5, 'Infinity'])}, { seed: ${dice.below(9)} })`),
    [6, distinct],
    keeping(hasEffects && 3, () => gather(context)),
    keeping(mood.effects && 1, () => `.mapAsync((r) => later(log('${label('m')}', r)))`),
    changing(16, () => call('map', lambda(context, objectBody))),
    changing(3, () => call('map', dice.chance(50) ? selector(context) : lambda(context, valueBody))),
    changing(shape.kind === 'string' && 2, () => ({ text: '.map(Number)', shape: NUMBER })),
    changing(7, reshapeThenTop),
    keeping(2, twoWheres),
    keeping(hasEffects && 8, () => holdThenTestVariable(context)),
    [hasEffects && mood.volatile && shape.kind === 'record' && 35, () => holdThenTestField(context)],
    keeping(innocentCallWeight, () => filterInnocently(context)),
    changing(innocentCallWeight, () => computeInnocently(context)),
    keeping(8, () => compareThenDrop(context)),
    changing(mood.faults && 5, () => holdThenFail(context)),
    changing(mayMissObject && 40, () => readCarelessly(context)),
    keeping(mayMissObject && 8, () => failThenSkip(context)),
    changing(canCopy(context) && 6, extendThenConjunction),
    changing(2, () => ({ text: `${sort()}.aggregate({ a: count() })`, shape: recordOf([['a', NUMBER]]) })),
    keeping(7, () => guardedFilter(context)),
    changing(4, () => flatMap(context)),
    changing(canCopy(context) && 20, () => fieldStep(context)),
    changing(7, () => aggregate(context)),
    changing(12, () => reshapingStep(context)),
    changing(canCopy(context) && 8, () => window(context)),
    changing(canCopy(context) && 8, () => topOfPartitions(context)),
    changing(2, () => ({ text: '.indexed()', shape: pairOf(NUMBER, shape) })),
    changing(2, () => ({ text: `.${dice.pick(['chunk', 'sliding'])}(${1 + dice.below(3)})`, shape: listOf(shape) })),
    changing(1, () => ({ text: `.scan(${reducer(context)}, ${initial(context)})`, shape: NUMBER })),
  );
}

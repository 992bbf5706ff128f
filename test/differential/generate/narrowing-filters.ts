// Filters from which the planner learns what a window or a join below them need not make.
import { lambda } from './callbacks.js';
import { windowColumn } from './collectors.js';
import { fieldTest, orderKeys } from './conditions.js';
import { type Typed, tame, testText } from './expressions.js';
import { type Context, NUMBER, placesIn, recordOf, type Shape } from './shapes.js';
import { copiedFields, keys } from './table-steps.js';

export function topOfPartitions(context: Context): Typed {
  const { dice, mood } = context;
  const isOrdered = dice.chance(90);
  const options = [
    dice.chance(75) && `partitionBy: [${keys(tame(context), 1)}]`,
    isOrdered && `orderBy: [${orderKeys(tame(context))}]`,
  ].filter(Boolean);
  const numbering = isOrdered && dice.chance(35) ? 'rank()' : 'rowNumber()';
  const other = dice.chance(20) ? windowColumn(context, isOrdered) : undefined;
  const size = 1 + dice.below(3);
  const captured = dice.pick(['one', 'two', 'this.two', mood.effects || mood.hidden ? 'ticks' : 'one + 1']);
  const test = dice.choose(
    [4, () => `.where('n', '${dice.pick(['<=', '<=', '<', '='])}', ${size})`],
    [2, () => `.filter((r) => r.n ${dice.pick(['<=', '===', '>='])} ${size})`],
    [1, () => `.filter(({ n }) => ${size} >= n && n !== 2)`],
    [1, () => '.filter(bind({ size: 2 }, (r, { size }) => r.n <= size))'],
    [mood.captures && 3, () => `.filter((r) => r.n <= ${captured})`],
  );
  return {
    text: `.window({ ${options.join(', ')} }, { n: ${numbering}${other ? `, w: ${other.text}` : ''} })${test}`,
    shape: recordOf([...copiedFields(context), ['n', NUMBER], ...(other ? [['w', other.shape]] : [])]),
  };
}

/** A filter that reads both sides of a join. `context` has the joined rows, whose right part is under `as`. */
export function filterOfBothSides(context: Context, as: string, isCross: boolean): string {
  const { dice, shape } = context;
  const only = (isRight: boolean): Shape => recordOf(shape.fields.filter(([name]) => (name === as) === isRight));
  const [left, right] = [only(false), only(true)];
  if (left.fields.length === 0 || as === '__proto__') return '';

  const choice = (testOf: (side: Shape) => string, and: (tests: string[]) => string) =>
    dice.times(2, 3, () => and(dice.shuffled([left, right]).map(testOf)));
  const condition = () => {
    const branches = choice(
      (side) => `[${fieldTest({ ...context, shape: side })}]`,
      (tests) => `{ and: [${tests.join(', ')}] }`,
    );
    return `.where({ or: [${branches.join(', ')}] })`;
  };
  const either = (inner, read) => {
    const branches = choice(
      (side) => `(${testText({ ...inner, shape: side }, read)})`,
      (tests) => tests.join(' && '),
    );
    return { text: branches.join(' || '), shape };
  };
  const equality = (inner, read) => {
    const [lefts, rights] = [left, right].map((side) =>
      placesIn(side).filter(({ path }) => path.length > 0 && !path.some((name) => name in Object.prototype)),
    );
    const alike = lefts.flatMap((a) => rights.filter((b) => a.shape.kind === b.shape.kind).map((b) => [a, b]));
    if (alike.length === 0) return either(inner, read);
    const operands = dice.shuffled(dice.pick(alike)).map((place) => read(place, inner.mood.faults && dice.chance(40)));
    const tests = [operands.join(' === '), ...(dice.chance(30) ? [`(${testText(inner, read)})`] : [])];
    return { text: dice.shuffled(tests).join(' && '), shape };
  };
  return dice.choose(
    [2, condition],
    [2, () => `.filter(${lambda(context, either).text})`],
    [isCross && 20, () => `.filter(${lambda(context, equality).text})`],
  );
}

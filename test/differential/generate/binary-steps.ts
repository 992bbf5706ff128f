// The steps with a second input.

import { lambda, selector } from './callbacks.js';
import { fieldTest } from './conditions.js';
import { numberBody, type Typed } from './expressions.js';
import { filterOfBothSides } from './narrowing-filters.js';
import { asOfOptions, selectedFields } from './reshaping.js';
import {
  type Context,
  is,
  isKeyIn,
  isValueObject,
  listOf,
  OPAQUE,
  objectText,
  optional,
  pairOf,
  placesIn,
  recordOf,
  type Shape,
} from './shapes.js';
import { indexedTable } from './sources.js';
import { canCopy, copiedFields, namedIn } from './table-steps.js';

function joinKeys(left: Context, right: Context): string {
  const { dice, mood } = left;
  const usable = ({ shape }: Context) =>
    placesIn(shape).filter((place) => place.path.length === 1 && isKeyIn(mood)(place.shape));
  const alike = usable(left).flatMap((a) =>
    usable(right)
      .filter((b) => a.shape.kind === b.shape.kind || (b.shape.kind === 'mixed' && !isValueObject(a.shape)))
      .map((b) => [a.path[0], `'${b.path[0]}'`]),
  );
  const compound = (side) =>
    lambda(side, (inner, read) => ({ text: `[${numberBody(inner, read).text} > 1 ? null : 1, 1]`, shape: OPAQUE }))
      .text;
  return dice.choose(
    [alike.length > 0 && 10, () => objectText([...new Map(dice.some(alike, 1, dice.chance(20) ? 2 : 1))])],
    [4, () => `[${selector(left, is('number')).text}, ${selector(right, is('number')).text}]`],
    [1, () => `[${compound(left)}, ${compound(right)}]`],
  );
}

/** A step with a second input, which `other` makes, in the wanted shape if it is given one. */
export function binaryStep(context: Context, other: (wanted?: Shape) => Typed): Typed {
  const { dice, mood, shape } = context;
  const join = (step) => {
    const right = !mood.volatile && dice.chance(20) ? indexedTable(context) : other();
    const rightContext = { ...context, shape: right.shape };
    const equalKeys = `on: ${joinKeys(context, rightContext).replace(/^\{ (\w+): '\1' \}$/, "'$1'")}`;
    const asOf = step === 'asOfJoin' && asOfOptions(context, rightContext);
    const on = asOf ? `${dice.chance(50) ? `${equalKeys}, ` : ''}${asOf}` : equalKeys;
    // A test of a key may be carried to the other side, and one of the right side may make the join an inner one.
    const maybeWhere = (rows: Shape, focus: string[]) =>
      dice.chance(30) ? `.where(${fieldTest({ ...context, shape: rows, focus })})` : '';
    const call = `${maybeWhere(shape, namedIn(on, shape))}.${step}(${right.text}`;
    if (step === 'semiJoin' || step === 'antiJoin')
      return { text: `${call}, { ${on} })`, shape, focus: namedIn(on, shape) };
    const maySelect = ['join', 'leftJoin', 'asOfJoin'].includes(step) && dice.chance(40);
    const selected = maySelect ? selectedFields(context, right.shape) : [];
    if (selected.length > 0) {
      const focus = selected.map(([name]) => name);
      const flat = recordOf([...copiedFields(context), ...selected]);
      const select = focus.map((name) => `'${name}'`).join(', ');
      return { text: `${call}, { ${on}, select: [${select}] })${maybeWhere(flat, focus)}`, shape: flat, focus };
    }
    const as = dice.pick(['j', 'j', 'j', 'k', 'a', '__proto__']);
    const added =
      { leftJoin: optional, asOfJoin: optional, fullJoin: optional, groupJoin: listOf }[step]?.(right.shape) ??
      right.shape;
    const kept = copiedFields(context).map(([name, field]) => [name, step === 'fullJoin' ? optional(field) : field]);
    const text = `${call}, { ${step === 'crossJoin' ? '' : `${on}, `}as: '${as}' })`;
    const after = recordOf([...kept, [as, added]]);
    const isCross = step === 'crossJoin';
    const filter = dice.chance(isCross ? 75 : 20)
      ? filterOfBothSides({ ...context, shape: after, focus: undefined }, as, isCross)
      : maybeWhere(after, [as]);
    return { text: text + filter, shape: after, focus: dice.chance(65) ? [as] : namedIn(on, shape) };
  };
  const zip = () => {
    const right = other();
    return { text: `.zip(${right.text})`, shape: pairOf(shape, right.shape) };
  };
  const concat = () => {
    const others = dice.times(1, 2, () => other(shape).text).join(', ');
    const limit = dice.chance(25) ? `.limit(${1 + dice.below(12)})` : '';
    return { text: `.concat(${others})${limit}`, shape };
  };
  return dice.choose(
    [
      canCopy(context) && 16,
      () =>
        join(
          dice.pick(['join', 'join', 'join', 'leftJoin', 'leftJoin', 'leftJoin', 'fullJoin', 'groupJoin', 'crossJoin']),
        ),
    ],
    [canCopy(context) && 4, () => join('asOfJoin')],
    [3, () => join(dice.pick(['semiJoin', 'antiJoin']))],
    [canCopy(context) && 3, () => join('crossJoin')],
    [6, concat],
    [
      isKeyIn(mood)(shape) && 3,
      () => ({ text: `.${dice.pick(['union', 'intersect', 'except'])}(${other(shape).text})`, shape }),
    ],
    [2, zip],
  );
}

// The arguments of `where`, and order keys.
import { pathText, selector } from './callbacks.js';
import { comparator } from './comparators.js';
import {
  type Context,
  isOrderable,
  isScalar,
  isValueObject,
  NUMBER,
  pickPlace,
  presentLiteral,
  type Shape,
} from './shapes.js';

function operatorAndValue({ dice }: Context, shape: Shape): string {
  const value = () => presentLiteral(dice, dice.chance(6) && !isValueObject(shape) ? { kind: 'mixed' } : shape);
  const list = () => `[${dice.times(0, 5, () => (dice.chance(12) ? 'null' : value())).join(', ')}]`;
  const ordered = isScalar(shape) || isValueObject(shape) || (shape.kind === 'list' && shape.item.kind === 'number');
  return dice.choose(
    [2, () => `'=', ${value()}`],
    [4, () => `'!=', ${value()}`],
    [shape.optional ? 5 : 1, () => dice.pick(["'!=', null", "'!=', null", "'=', null"])],
    [ordered && 8, () => `'${dice.pick(['<', '<=', '<=', '>', '>=', '>='])}', ${value()}`],
    [3, () => `'${dice.pick(['in', 'not in'])}', ${dice.chance(25) ? `new Set(${list()})` : list()}`],
    [ordered && 2, () => `'between', [${[value(), value()].sort().join(', ')}]`],
    [
      shape.kind === 'string' && 4,
      () => `'${dice.pick(['startsWith', 'endsWith', 'includes'])}', ${presentLiteral(dice, shape)}`,
    ],
    [shape.kind === 'list' && 4, () => `'includes', ${presentLiteral(dice, shape.item)}`],
  );
}

function condition(context: Context, depth: number): string {
  const { dice } = context;
  const parts = (least) => dice.times(least, 3, () => condition(context, depth + 1)).join(', ');
  return dice.choose(
    [2 + depth * 8, () => `[${fieldTest(context)}]`],
    [3, () => `{ and: [${parts(dice.chance(15) ? 0 : 2)}] }`],
    [3, () => `{ or: [${parts(dice.chance(15) ? 0 : 2)}] }`],
    [2, () => `{ not: ${condition(context, depth + 1)} }`],
  );
}

/** The three arguments of a `where` on a name or a path. */
export function fieldTest(context: Context): string {
  const place = pickPlace(context, () => true);
  if (place.path.length === 0) return `'absent', ${operatorAndValue(context, { ...NUMBER, optional: true })}`;
  return `${pathText(place)}, ${operatorAndValue(context, { ...place.shape, optional: place.unsure })}`;
}

export function whereArguments(context: Context): string {
  const hasFields = context.shape.fields !== undefined;
  const bySelector = () => {
    const { text, shape } = selector(context);
    return `${text}, ${operatorAndValue(context, shape)}`;
  };
  return context.dice.choose(
    [hasFields && 20, () => fieldTest(context)],
    [hasFields ? 8 : 1, () => condition(context, 0)],
    [6, bySelector],
    [1, () => 'undefined'],
  );
}

export function orderKey(context: Context): string {
  const { dice } = context;
  const key = () => selector(context, isOrderable).text;
  const options = () => dice.pick(['', '', '', ", { missing: 'first' }", ", { missing: 'last' }", ', { collator }']);
  return dice.choose(
    [5, key],
    [5, () => `${dice.pick(['asc', 'desc', 'desc'])}(${key()}${options()})`],
    [1, () => `comparing(${comparator(context)})`],
  );
}

export const orderKeys = (context: Context) =>
  context.dice.times(1, context.dice.chance(30) ? 3 : 1, () => orderKey(context)).join(', ');

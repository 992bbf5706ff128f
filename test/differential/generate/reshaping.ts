// pivot, rollup, unpivot, and what as-of joins and joins with `select` add to a join.
import { selector } from './callbacks.js';
import { collector, named } from './collectors.js';
import { fieldTest } from './conditions.js';
import { NEW_NAMES, type Typed } from './expressions.js';
import {
  type Context,
  is,
  isKeyIn,
  isScalar,
  NUMBER,
  OPAQUE,
  objectText,
  optional,
  presentLiteral,
  recordOf,
  type Shape,
  STRING,
} from './shapes.js';
import { canCopy, copiedFields } from './table-steps.js';

const quoted = (names: string[]) => names.map((name) => `'${name}'`).join(', ');
const namesOf = (fields) => fields.map(([name]) => name);

function groupKeys(context: Context) {
  const { dice, mood, shape } = context;
  const usable = shape.optional ? [] : (shape.fields ?? []).filter(([, field]) => isKeyIn(mood)(field));
  const fields = dice.some(usable, 1, 3).filter(([name]) => name !== 'level');
  if (fields.length === 0 || dice.chance(25)) return named(context, () => selector(context, isKeyIn(mood)));
  return { text: quoted(namesOf(fields)), fields };
}

/** Often with a test of one of these fields after it, which the planner may move. */
function maybeTested(context: Context, { text, shape }: Typed, focus: string[]): Typed {
  const test = context.dice.chance(50) ? `.where(${fieldTest({ ...context, shape, focus })})` : '';
  return { text: text + test, shape, focus };
}

/** The field that a pivot makes of a literal. */
const cellNameOf = (literal: string): string => (literal === '-0' ? '0' : literal.replaceAll("'", ''));

function pivot(context: Context): Typed {
  const { dice } = context;
  const keys = groupKeys(context);
  const by = selector(context, (shape) => ['number', 'string', 'boolean', 'date'].includes(shape.kind));
  const kind = ['string', 'boolean', 'date'].includes(by.shape.kind) ? by.shape : NUMBER;
  const values = dice
    .times(0, 4, () => (dice.chance(15) ? 'null' : presentLiteral(dice, kind)))
    .filter((text) => text !== 'new Date(NaN)' && !namesOf(keys.fields).includes(cellNameOf(text)));
  const cell = collector(context);
  const plainNames = values.map(cellNameOf).filter((name) => /^[a-z]\w*$/i.test(name));
  const text = `.groupBy(${keys.text}).pivot(${by.text}, [${values.join(', ')}], ${cell.text})`;
  const shape = recordOf([...keys.fields, ...plainNames.map((name) => [name, optional(cell.shape)])]);
  return maybeTested(context, { text, shape }, namesOf(keys.fields));
}

function rollup(context: Context): Typed {
  const keys = groupKeys(context);
  const results = named(context, () => collector(context), namesOf(keys.fields));
  const unset = keys.fields.map(([name, field]) => [name, optional(field)]);
  const shape = recordOf([...unset, ['level', NUMBER], ...results.fields]);
  const text = `.groupBy(${keys.text}).rollup(${results.text})`;
  return maybeTested(context, { text, shape }, namesOf(keys.fields));
}

function unpivot(context: Context): Typed {
  const { dice, mood } = context;
  const fields = copiedFields(context);
  const drawn = dice.some(fields.length > 0 ? fields : [['a', OPAQUE]], 1, 3);
  // Among values of other types, a value object would be compared with something that it is refused beside.
  const chosen = drawn.every(([, field]) => isScalar(field)) ? drawn : drawn.slice(0, 1);
  const kept = fields.filter((field) => !chosen.includes(field));
  const taken = mood.faults && dice.chance(30) ? [] : namesOf(kept);
  const [name, value] = dice.shuffled([...new Set([...NEW_NAMES, 'u', 'w'])].filter((each) => !taken.includes(each)));
  const kinds = new Set(chosen.map(([, field]) => field.kind));
  const valueShape = chosen.length === 1 || (kinds.size === 1 && kinds.has('number')) ? chosen[0][1] : OPAQUE;
  const text = `.unpivot([${quoted(namesOf(chosen))}], { name: '${name}', value: '${value}' })`;
  const shape = recordOf([...kept, [name, STRING], [value, optional(valueShape)]]);
  return maybeTested(context, { text, shape }, namesOf(kept));
}

export function reshapingStep(context: Context): Typed {
  return context.dice.choose(
    [2, () => pivot(context)],
    [3, () => rollup(context)],
    [canCopy(context) && 4, () => unpivot(context)],
  );
}

/** The options of an as-of join, other than `on` and where the right row goes. Both sides of `at` have one type. */
export function asOfOptions(left: Context, right: Context): string {
  const { dice } = left;
  const ofKind = ({ shape }: Context, kind) => (shape.fields ?? []).filter(([, field]) => field.kind === kind);
  const shared = ['number', 'date', 'moment', 'string', 'day', 'version', 'bigint', 'decimal'].filter(
    (kind) => ofKind(left, kind).length > 0 && ofKind(right, kind).length > 0,
  );
  const kind = shared.length > 0 && dice.chance(75) ? dice.pick(shared) : undefined;
  const tame = (side: Context) => ({ ...side, mood: { ...side.mood, faults: false } });
  const at =
    kind === undefined
      ? `[${selector(tame(left), is('number')).text}, ${selector(tame(right), is('number')).text}]`
      : objectText([[dice.pick(ofKind(left, kind))[0], `'${dice.pick(ofKind(right, kind))[0]}'`]]);
  const measures = !['string', 'day', 'version'].includes(kind);
  const direction = dice.pick(['backward', 'forward', ...(measures ? ['nearest'] : [])]);
  const tolerance = measures && dice.chance(35) ? `, tolerance: ${dice.pick([0, 1, 1.5])}` : '';
  return `at: ${at}, direction: '${direction}'${tolerance}`;
}

/** The fields for a join's `select`, if the right side has any that the left lacks. With faults, they may collide. */
export function selectedFields({ dice, mood, shape }: Context, right: Shape): [string, Shape][] {
  const taken = mood.faults && dice.chance(30) ? [] : namesOf(shape.fields ?? []);
  const free = (right.kind === 'record' ? right.fields : []).filter(([name]) => !taken.includes(name));
  return dice.some(free, 1, 2).map(([name, field]) => [name, optional(field)]);
}

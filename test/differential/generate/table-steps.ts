// The steps that work on named fields.
import { lambda, selector } from './callbacks.js';
import { collector, named, windowColumn } from './collectors.js';
import { orderKeys } from './conditions.js';
import { NEW_NAMES, type Typed, tame, valueBody } from './expressions.js';
import { type Context, isKeyIn, NUMBER, OPAQUE, objectText, optional, recordOf, type Shape } from './shapes.js';

const quoted = (names: string[]) => names.map((name) => `'${name}'`).join(', ');

export const keys = (context: Context, least: number) =>
  context.dice.times(least, 2, () => selector(context, isKeyIn(context.mood)).text).join(', ');

/** The fields that a piece of text seems to name. */
export function namedIn(text: string, shape: Shape): string[] {
  return (shape.fields ?? []).map(([name]) => name).filter((name) => new RegExp(`\\b${name}\\b`).test(text));
}

/** Whether the steps that copy fields are worth trying. */
export const canCopy = ({ dice, mood, shape }: Context) =>
  (shape.kind === 'record' && (!shape.optional || mood.faults)) || (mood.faults && dice.chance(4));

/** The fields that a copy has. An exotic row may lack any of them. */
export function copiedFields({ mood, shape }: Context) {
  return (shape.fields ?? []).map(([name, field]) => [name, mood.exotic ? optional(field) : field]);
}

export function fieldStep(context: Context): Typed {
  const { dice, shape } = context;
  const fields = copiedFields(context);
  const names = fields.length > 0 ? fields.map(([name]) => name) : ['a'];
  const free = [...new Set([...NEW_NAMES, 'u', 'w'])].filter((name) => !names.includes(name));
  return dice.choose(
    [
      5,
      () => {
        const added = named(context, () => (dice.chance(50) ? selector(context) : lambda(context, valueBody)));
        return { text: `.extend(${added.text})`, shape: recordOf([...fields, ...added.fields]) };
      },
    ],
    [
      2,
      () => {
        const kept = dice.some([...names, ...(dice.chance(10) ? ['absent'] : [])], 1, 3);
        const known = new Map(shape.optional ? [] : shape.fields);
        return {
          text: `.select(${quoted(kept)})`,
          shape: recordOf(kept.map((name) => [name, known.get(name) ?? OPAQUE])),
        };
      },
    ],
    [
      2,
      () => {
        const dropped = dice.some(names, 1, 2);
        // What was dropped stays known as a field that is always missing, so that later steps ask for it.
        const after = fields.map(([name, field]) => [name, dropped.includes(name) ? optional(field) : field]);
        return {
          text: `.omit(${quoted(dropped)})`,
          shape: recordOf(after.filter(([name]) => !dropped.includes(name) || dice.chance(30))),
        };
      },
    ],
    [
      free.length > 1 && 2,
      () => {
        const old = dice.some(names, 1, 2);
        const fresh = old.length === 2 && dice.chance(40) ? old.toReversed() : dice.shuffled(free);
        const renamed = fields.map(([name, field]) => [old.includes(name) ? fresh[old.indexOf(name)] : name, field]);
        const gone = fresh.includes(old[0]) || dice.chance(70) ? [] : [[old[0], optional(NUMBER)]];
        return {
          text: `.rename(${objectText(old.map((name, at) => [name, `'${fresh[at]}'`]))})`,
          shape: recordOf([...renamed, ...gone]),
        };
      },
    ],
  );
}

export function aggregate(context: Context): Typed {
  const { dice, mood, shape } = context;
  const usable = shape.optional ? [] : (shape.fields ?? []).filter(([, field]) => isKeyIn(mood)(field));
  const groups = dice.choose(
    [1, () => ({ text: undefined, fields: [] })],
    [2, () => named(context, () => selector(context, isKeyIn(mood)))],
    [
      usable.length > 0 && 5,
      () => {
        const fields = dice.some(usable, 1, 2);
        const names = fields.map(([name]) => name);
        if (dice.chance(75)) return { text: quoted(names), fields };
        const computed = named(context, () => selector(context, isKeyIn(mood)), names);
        return { text: `${quoted(names)}, ${computed.text}`, fields: [...fields, ...computed.fields] };
      },
    ],
  );
  const results = named(
    context,
    () => collector(context),
    groups.fields.map(([name]) => name),
  );
  const text = `${groups.text ? `.groupBy(${groups.text})` : ''}.aggregate(${results.text})`;
  return { text, shape: recordOf([...groups.fields, ...results.fields]), focus: groups.fields.map(([name]) => name) };
}

export function window(context: Context): Typed {
  const { dice } = context;
  const distance = () => dice.pick([0, 1, 1, 2, 'Infinity']);
  const withoutOwnRow = () => dice.pick(['1, -1', '3, -2', 'Infinity, -1', '-1, 2', '-2, Infinity']);
  const frame = (unit) => `${unit}: [${dice.chance(30) ? withoutOwnRow() : `${distance()}, ${distance()}`}]`;
  const measured = () => selector(tame(context), (shape) => shape.kind === 'number' || shape.kind === 'date').text;
  const order = dice.choose(
    [2, () => []],
    [1, () => [frame('rows')]],
    [3, () => [`orderBy: [${orderKeys(tame(context))}]`]],
    [3, () => [`orderBy: [${orderKeys(tame(context))}]`, frame('rows')]],
    [
      2,
      () => [
        `orderBy: [${dice.pick(['asc', 'desc'])}(${measured()}${dice.pick(['', ", { missing: 'first' }"])})]`,
        frame('range'),
      ],
    ],
  );
  const partition = dice.chance(70) ? [`partitionBy: [${keys(tame(context), 1)}]`] : [];
  const columns = named(context, () => windowColumn(context, order[0]?.startsWith('orderBy')));
  return {
    text: `.window({ ${[...partition, ...order].join(', ')} }, ${columns.text})`,
    shape: recordOf([...copiedFields(context), ...columns.fields]),
    focus: dice.chance(50) ? namedIn(partition.join(), context.shape) : [],
  };
}

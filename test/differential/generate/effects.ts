// The text of effects: those that a callback shows, and those that hide behind a call.
import type { Read } from './expressions.js';
import { access, readable } from './places.js';
import { type Context, is, type Place } from './shapes.js';

/** A number in the row that can be assigned to, and the object that has it. */
function changeable(context: Context): { place: Place; owner: Place; name: string } | undefined {
  const place = context.mood.volatile && readable(context, is('number'));
  if (!place || place.path.length === 0 || place.risks.includes(true) || place.path.includes('inherited')) return;
  return { place, owner: { ...place, path: place.path.slice(0, -1) }, name: place.path.at(-1) };
}

/** An expression that adds `value` to the trace. Without hidden effects, it does so in a way that shows. */
export function recorded({ dice, mood, label }: Context, value: string): string {
  const name = `'${label('f')}'`;
  return dice.choose(
    [mood.hidden && 4, () => `log(${name}, ${value})`],
    [2, () => `(latest = [${name}, ${value}])`],
    [1, () => `trail.push([${name}, ${value}])`],
  );
}

/** A statement that changes the row, and leaves its shape true. Where rows must not change, it changes a variable. */
export function mutation(context: Context, row = 'r'): string {
  const { dice, mood } = context;
  const stack = mood.volatile && readable(context, is('stack'));
  if (stack && !stack.unsure && dice.chance(40)) {
    return `${access(row, stack, 0, false)}.${dice.pick(['pop()', 'push(1)', 'reverse()'])};`;
  }
  const found = changeable(context);
  if (!found) return mood.hidden && dice.chance(30) ? 'tick();' : 'ticks++;';
  const inRow = (base: string) => access(base, found.place, 0, false);
  const owner = access(row, found.owner, 0, false);
  const isInAccount = found.name === 'balance' && found.owner.path.at(-1) === 'account';
  return dice.choose(
    [1, () => `${inRow(row)} = 3 - ${inRow(row)};`],
    [1, () => `${inRow(row)}++;`],
    [1, () => `[${row}].forEach((each) => { ${inRow('each')} += 1; });`],
    [1, () => `const alias = ${row}; ${inRow('alias')} = 1;`],
    [1, () => `const box = { held: ${row} }; ${inRow('box.held')}++;`],
    [1, () => `Object.assign(${owner}, { '${found.name}': 0 });`],
    [mood.hidden && 3, () => `bump(${owner}, '${found.name}');`],
    // The effect that shows is harmless to rows, and the one beside it is not.
    [mood.hidden && 3, () => `ticks += bump(${owner}, '${found.name}') ? 1 : 2;`],
    [mood.hidden && isInAccount && 6, () => `${owner}.take();`],
  );
}

/** A number from a call that looks like any other, and has an effect or reads what effects change. */
export function hiddenNumber(context: Context, read: Read, number: string): string {
  const { dice, mood } = context;
  const found = changeable(context);
  const list = readable(context, is('list'));
  const account = readable(context, is('account'));
  const method = (call: string) => `(${read(account)}${account.unsure ? '?.' : '.'}${call} ?? 0)`;
  const changing = (helper: string) => `${helper}(${read(found.owner)}, '${found.name}')`;
  return dice.choose(
    [5, () => `post(${number})`],
    [3, () => `tick(${number})`],
    [3, () => `plusTicks(${number})`],
    [1, () => `Math.abs(post(${number}))`],
    [1, () => dice.pick([`[${number}].map(post)[0]`, `Array.from([${number}], tick)[0]`])],
    [2, () => dice.pick([`store.get({ key: ${number} })`, `store.map([${number}], post)[0]`])],
    [1, () => `'x'.replace('x', () => post(${number})).length`],
    [list && 4, () => `(${read(list)} ?? []).${dice.pick(['map(post)', 'filter(isNew)'])}.length`],
    [found && 6, () => changing(dice.pick(['bump', 'bumpPrevious']))],
    [mood.volatile && 16, () => `bumpAll(${number})`],
    [account && 28, () => method(dice.pick(['take()', 'take(2)', 'audit()']))],
    [mood.faults && 8, () => `strict(${number})`],
  );
}

/** A number from a standard call that throws on some rows. */
export function validatedNumber({ dice, mood }: Context, number: string): string {
  const isBad = `${number} === ${dice.pick([0, 2, 3])}`;
  return dice.choose(
    [2, () => `JSON.parse(${isBad} ? '{' : '1')`],
    [2, () => `Number(BigInt(${isBad} ? 0.5 : 2))`],
    [mood.captures && 1, () => `new URL(${isBad} ? '' : 'a:b').href.length`],
  );
}

// The text of selectors and callbacks, in the many ways that people and their tools write them.

import { mutation, recorded } from './effects.js';
import { type Body, numberBody, predicateBody, type Typed, tame, testText } from './expressions.js';
import { access, isInherited } from './places.js';
import { type Context, isScalar, type Place, pickPlace, placesIn, type Shape, shapeAt } from './shapes.js';
import { calendarSelector, DATE } from './time.js';

/** Names for the row, among them ones that generated code is likely to use for itself. */
const PARAMETERS = ['row', 'args', 'index', 'state', 'value', '$', '_0', 'out'];

/** A callback that takes its row apart in its parameter or its first statement. */
function destructuring(context: Context, body: Body): Typed {
  const { dice } = context;
  const locals = new Map<string, string>();
  let usesRow = false;
  const { text, shape } = body(context, (place, careless) => {
    usesRow ||= place.path.length === 0;
    if (place.path.length === 0) return 'r';
    const [name] = place.path;
    if (!locals.has(name)) locals.set(name, /^[a-qs-z]$/.test(name) ? name : `v${locals.size}`);
    return access(locals.get(name), place, 1, careless);
  });
  const parts = [...locals].map(([name, local]) => {
    const field = context.shape.fields.find(([other]) => other === name)[1];
    const fallback = field.kind === 'number' && dice.chance(30) ? ' = 3' : '';
    return `${name === local ? name : `'${name}': ${local}`}${fallback}`;
  });
  if (context.shape.kind === 'record' && dice.chance(15)) parts.push('...others');
  const pattern = `{ ${parts.join(', ')} }`;
  return {
    text: usesRow || dice.chance(20) ? `(r) => { const ${pattern} = r; return ${text}; }` : `(${pattern}) => (${text})`,
    shape,
  };
}

/** An expression as the body of an arrow function. */
const asBody = (text: string) => (text.startsWith('{') ? `(${text})` : text);

/** A callback that has an effect, and then gives `text`. */
function withEffect(context: Context, text: string): string {
  const { dice, mood, label } = context;
  const value = asBody(text);
  const logged = () => `log('${label('f')}', r)`;
  const loggedByArguments = () => `log('${label('f')}', arguments[0])`;
  return dice.choose(
    [3, () => `(r) => { ${recorded(context, 'r')}; return ${text}; }`],
    [1, () => `(r) => (${recorded(context, 'r')}, ${value})`],
    [1, () => `(r) => [${recorded(context, 'r')}, ${text}][1]`],
    [mood.volatile ? 8 : 3, () => `(r) => { ${mutation(context)} return ${text}; }`],
    [!context.vouched && 2, () => `impure((r) => ${logged()} === r ? ${value} : ${value})`],
    [mood.hidden && 1, () => `((r) => [${logged()}, ${text}][1]).bind(null)`],
    [
      mood.hidden && 1,
      () => `function (r) { return [${loggedByArguments()}, arguments.length === 1 ? ${text} : 0][1]; }`,
    ],
    [mood.hidden && mood.volatile && 4, () => `((r) => { ${mutation(context)} return ${text}; }).bind(null)`],
  );
}

/** A callback that gives `text`, and adds no effect to it but perhaps a `throw`. */
function withoutEffect(context: Context, text: string): string {
  const { dice, mood, label } = context;
  const value = asBody(text);
  const test = () => testText(tame(context), (place) => access('r', place, 0, false));
  const watcher = context.vouched ? 'glance' : 'watch';
  // Binding hides the text, and with it any variable that changes and any error that is meant.
  const hidesNothing = !/\b(ticks|JSON|BigInt|URL)\b/.test(text) && !mood.effects;
  return dice.choose(
    [20, () => `(r) => ${value}`],
    [2, () => `function (r) { return ${text}; }`],
    [1, () => `(r) => { let result = null; for (const _ of [1]) result = ${text}; return result; }`],
    [1, () => `(r) => { if (${test()}) { return ${text}; } else return ${text}; }`],
    [1, () => `(r) => { try { return ${text}; } finally { /* r.absent */ } }`],
    [1, () => `(r) => // r.absent\n${value}`],
    [1, () => `(r, absent = 1) => (absent === 1 ? ${text} : null)`],
    [1, () => `({ method(r) { return ${text}; } }).method`],
    [2, () => `(r) => { const result = ${text}; return result; }`],
    [1, () => `(r) => { const made = {}; made.result = ${text}; return made.result; }`],
    [1, () => `(r) => { const made = []; made.push(${text}); return made.pop(); }`],
    [2, () => `bind({ one: 1, two: 2 }, (r, given) => ${value.replace(/(?<![.\w])(one|two)\b/g, 'given.$1')})`],
    [mood.captures && 4, () => `(r) => ${value.replace(/(?<![.\w])(one|two|ticks)\b/g, 'this.$1')}`],
    [mood.captures && hidesNothing && 1, () => `((r) => ${value}).bind(null)`],
    [mood.captures && !context.untimed && 3, () => `(r) => ${watcher}('${label('w')}', ${text})`],
    [
      mood.captures && mood.faults && 4,
      () => `(r) => { if (${test()}) return ${text}; throw new Boom('${label('e')}'); }`,
    ],
  );
}

function unmarkedLambda(context: Context, body: Body): Typed {
  const { dice, mood } = context;
  if (context.shape.fields && !context.shape.optional && dice.chance(15)) return destructuring(context, body);
  const row = mood.captures && dice.chance(4) ? 'same(r)' : 'r';
  const { text, shape } = body(context, (place, careless) => access(row, place, 0, careless));
  const written = mood.effects && dice.chance(40) ? withEffect(context, text) : withoutEffect(context, text);
  return { text: dice.chance(15) ? written.split(/\br\b/).join(dice.pick(PARAMETERS)) : written, shape };
}

/** A callback of one row whose result is what `body` gives. */
export function lambda(context: Context, body: Body): Typed {
  const { dice, mood } = context;
  if (!mood.captures || dice.chance(75)) return unmarkedLambda(context, body);
  // What `pure` vouches for is true: any effect in the callback is one that shows.
  const { text, shape } = unmarkedLambda({ ...context, vouched: true, mood: { ...mood, hidden: false } }, body);
  return { text: `pure(${text})`, shape };
}

export const predicate = (context: Context) => lambda(context, predicateBody).text;
export const pathText = ({ path }: Place) =>
  path.length === 1 ? `'${path[0]}'` : `[${path.map((name) => `'${name}'`).join(', ')}]`;

/** A name, a path or a callback for a value that passes the test, as a number must. */
export function selector(context: Context, test: (shape: Shape) => unknown = () => true): Typed {
  const { dice } = context;
  const isDate = (shape: Shape) => shape.kind === 'date';
  const hasDate = placesIn(context.shape).some(({ shape }) => isDate(shape));
  if (!dice.chance(hasDate ? 35 : 3)) return plainSelector(context, test);
  const date = hasDate ? plainSelector(context, isDate) : lambda(context, dateBody);
  return (
    (isDate(date.shape) || context.mood.faults ? calendarSelector(dice, date, test) : undefined) ??
    plainSelector(context, test)
  );
}

const dateBody: Body = (context, read) => ({
  text: `new Date((${numberBody(context, read).text}) % 7 * 1e9)`,
  shape: DATE,
});

function plainSelector(context: Context, test: (shape: Shape) => unknown): Typed {
  const { dice, mood } = context;
  const place = pickPlace(context, mood.faults && !mood.volatile && dice.chance(4) ? isScalar : test);
  if (place?.path.length > 0 && dice.chance(65)) return { text: pathText(place), shape: shapeAt(place) };
  if (place && !isInherited(place) && dice.chance(50))
    return lambda(context, (_, read) => ({ text: read(place), shape: shapeAt(place) }));
  return lambda(context, numberBody);
}

// The text of selectors and callbacks, in the many ways that people and their tools write them.
import {
  access,
  type Body,
  isInherited,
  numberBody,
  predicateBody,
  readable,
  type Typed,
  tame,
  testText,
} from './expressions.js';
import { type Context, is, isScalar, type Place, pickPlace, type Shape, shapeAt } from './shapes.js';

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

/** A statement that changes the row, and leaves its shape true. */
export function mutation(context: Context): string {
  const place = context.mood.volatile && readable(context, is('number'));
  if (!place || place.path.length === 0 || place.risks.includes(true) || place.path.includes('inherited'))
    return 'ticks++;';
  const target = access('r', place, 0, false);
  return context.dice.pick([
    `${target} = 3 - ${target};`,
    `${target}++;`,
    `[r].forEach((each) => { each${target.slice(1)} += 1; });`,
    `bump(${access('r', { ...place, path: place.path.slice(0, -1) }, 0, false)}, '${place.path.at(-1)}');`,
    `const alias = r; alias${target.slice(1)} = 1;`,
    `Object.assign(${access('r', { ...place, path: place.path.slice(0, -1) }, 0, false)}, { '${place.path.at(-1)}': 0 });`,
  ]);
}

/** A callback of one row whose result is what `body` gives. */
export function lambda(context: Context, body: Body): Typed {
  const { dice, mood, label } = context;
  if (context.shape.fields && !context.shape.optional && dice.chance(15)) return destructuring(context, body);
  const row = mood.captures && dice.chance(4) ? 'same(r)' : 'r';
  const { text, shape } = body(context, (place, careless) => access(row, place, 0, careless));
  const value = text.startsWith('{') ? `(${text})` : text;
  const logged = () => `log('${label('f')}', r)`;
  const test = () => testText(tame(context), (place) => access('r', place, 0, false));
  const throwing = () => `if (${test()}) return ${text}; throw new Boom('${label('e')}');`;
  const effects = mood.effects && dice.chance(45);
  const written = effects
    ? dice.choose(
        [3, () => `(r) => { ${logged()}; return ${text}; }`],
        [1, () => `(r) => (${logged()}, ${value})`],
        [mood.volatile ? 8 : 2, () => `(r) => { ${mutation(context)} return ${text}; }`],
        [2, () => `impure((r) => ${logged()} === r ? ${value} : ${value})`],
        [1, () => `((r) => [${logged()}, ${text}][1]).bind(null)`],
        [
          1,
          () =>
            `function (r) { return [log('${label('f')}', arguments[0]), arguments.length === 1 ? ${text} : 0][1]; }`,
        ],
        [mood.volatile && 4, () => `((r) => { ${mutation(context)} return ${text}; }).bind(null)`],
        [1, () => `(r) => [trail.push(weigh(r)), ${text}][1]`],
        [1, () => `(r) => [nextTick(), ${text}][1]`],
      )
    : dice.choose(
        [20, () => `(r) => ${value}`],
        [2, () => `function (r) { return ${text}; }`],
        [1, () => `(r) => { let result = null; for (const _ of [1]) result = ${text}; return result; }`],
        [1, () => `(r) => { if (${test()}) { return ${text}; } else return ${text}; }`],
        [1, () => `(r) => { try { return ${text}; } finally { /* r.absent } */ } }`],
        [1, () => `(r) => // r.absent\n${value}`],
        [1, () => `(r, absent = 1) => (absent === 1 ? ${text} : null)`],
        [1, () => `({ method(r) { return ${text}; } }).method`],
        [2, () => `(r) => { const result = ${text}; return result; }`],
        [2, () => `bind({ one: 1, two: 2 }, (r, given) => ${value.replace(/(?<![.\w])(one|two)\b/g, 'given.$1')})`],
        [mood.captures && !context.untimed && 2, () => `(r) => watch('${label('w')}', ${text})`],
        [mood.captures && mood.faults && 3, () => `(r) => { ${throwing()} }`],
      );
  return { text: dice.chance(15) ? written.split(/\br\b/).join(dice.pick(PARAMETERS)) : written, shape };
}

export const predicate = (context: Context) => lambda(context, predicateBody).text;
export const pathText = ({ path }: Place) =>
  path.length === 1 ? `'${path[0]}'` : `[${path.map((name) => `'${name}'`).join(', ')}]`;

/** A name, a path or a callback for a value that passes the test, as a number must. */
export function selector(context: Context, test: (shape: Shape) => unknown = () => true): Typed {
  const { dice, mood } = context;
  const place = pickPlace(context, mood.faults && !mood.volatile && dice.chance(4) ? isScalar : test);
  if (place?.path.length > 0 && dice.chance(65)) return { text: pathText(place), shape: shapeAt(place) };
  if (place && !isInherited(place) && dice.chance(50))
    return lambda(context, (_, read) => ({ text: read(place), shape: shapeAt(place) }));
  return lambda(context, numberBody);
}

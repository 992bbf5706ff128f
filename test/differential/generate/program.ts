// A program is JavaScript text, so that its callbacks are real ones and a failure can be read and pasted.
// fast-check picks a number for each row and step; shrinking drops rows and steps.
import fc from 'fast-check';
import { binaryStep } from './binary-steps.js';
import { terminal } from './collectors.js';
import { Dice } from './dice.js';
import type { Typed } from './expressions.js';
import { holdThenChangeAtEnd } from './hazards.js';
import { type Mood, NUMBER, type Shape } from './shapes.js';
import { declarationsIn, usedTwice } from './sharing.js';
import { source } from './sources.js';
import { unaryStep } from './steps.js';

export interface Program {
  /** An expression for the query. */
  query: string;
  /** An expression that runs `query`. */
  terminal: string;
  mood: Mood;
  /** Whether it is async on every path. */
  isAsync: boolean;
  /** For the choices that a check makes, such as the order of rules. */
  seed: number;
}

const seed = fc.noShrink(fc.noBias(fc.integer()));
const someRows = fc.array(seed, { maxLength: 5 });

function chain(depth: number) {
  const unary = fc.record({ seed }, { noNullPrototype: true });
  const step =
    depth === 2
      ? unary
      : fc.oneof(
          { weight: 4, arbitrary: unary },
          { weight: 1, arbitrary: fc.record({ seed, other: chain(depth + 1) }) },
        );
  return fc.record({
    seed,
    // Several lists make few rows rare, and still let all of them be shrunk away.
    rows: fc.tuple(someRows, someRows, someRows).map((lists) => lists.flat()),
    steps: fc.array(step, { maxLength: [6, 2, 1][depth] }),
  });
}

function writeChain(recipe, shared, depth: number, wanted?: Shape): Typed {
  let { text, shape } = source(
    { ...shared, dice: new Dice(recipe.seed), shape: NUMBER },
    recipe.rows,
    depth === 0,
    wanted,
  );
  let focus: string[] | undefined;
  for (const { seed, other } of recipe.steps) {
    const context = { ...shared, dice: new Dice(seed), shape, focus };
    if (!wanted && new Dice(~seed).chance(depth === 0 ? 7 : 3)) {
      ({ text, shape, focus } = usedTwice(context, text));
      continue;
    }
    const step =
      other && !wanted
        ? binaryStep(context, (otherShape) => writeChain(other, shared, depth + 1, otherShape))
        : unaryStep(context, wanted !== undefined);
    text += `\n${'  '.repeat(depth + 1)}${step.text}`;
    ({ shape, focus } = step);
  }
  return { text, shape, focus };
}

/** The same program with other sizes and operands. Quern finds the same plan for both, unless the values forbid it. */
export function sibling(program: Program): Program {
  const dice = new Dice(program.seed + 1);
  const resized = program.query.replace(/(?<=\.(limit|skip)\()\d(?=\))/g, () => `${dice.below(5)}`);
  // These are refused beside a number.
  if (/\b(dayjs|luxon|instant|day|Version)\(/.test(resized)) return { ...program, query: resized };
  const query = resized
    .replace(/(?<='[<>]=?', )\d\b/g, () => `${dice.below(5)}`)
    .replace(/(?<='!?=', )(\d|null)\b(?!\.)/g, () => dice.pick(['null', '1', '2']))
    .replace(/(?<=in', \[)/g, () => dice.pick(['', 'null, ', '1, ']));
  return { ...program, query };
}

/** Shows a program as it would be written. */
export const showProgram = ({ query, terminal }: Program) =>
  `${declarationsIn(query)}const query = ${query};\n${terminal};`;

/**
 * Random programs. `fixed` settles parts of their mood, for a way of running that cannot take them all.
 * For instance: programs({ captures: false, effects: false, volatile: false, exotic: false })
 */
export function programs(fixed: Partial<Mood> = {}): fc.Arbitrary<Program> {
  return fc.noBias(fc.record({ seed, recipe: chain(0) })).map(({ seed, recipe }) => {
    const dice = new Dice(seed);
    const odds = { captures: 70, effects: 30, hidden: 45, faults: 30, volatile: 25, exotic: 25 };
    const mood = {
      ...Object.fromEntries(Object.entries(odds).map(([name, odd]) => [name, dice.chance(odd)])),
      ...fixed,
    } as Mood;
    mood.hidden &&= mood.captures;
    let labels = 0;
    const shared = { mood, label: (prefix) => `${prefix}${++labels}` };
    const { text, shape, focus } = writeChain(recipe, shared, 0);
    const last = { ...shared, dice, shape, focus };
    const hazard = mood.effects && mood.volatile && dice.chance(25) ? holdThenChangeAtEnd(last) : undefined;
    return {
      query: text,
      terminal: hazard ?? terminal(last),
      mood,
      isAsync: /\b(mapAsync|file|parquet)\(/.test(text),
      seed,
    };
  });
}

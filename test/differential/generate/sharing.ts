// Queries that use a part of themselves twice.
import { binaryStep } from './binary-steps.js';
import type { Typed } from './expressions.js';
import type { Context } from './shapes.js';
import { unaryStep } from './steps.js';
import { aggregate } from './table-steps.js';

/** The variables that a program's text sets, which must be declared ahead of it. */
export function declarationsIn(query: string): string {
  return (query.match(/\bshared\d+(?= = )/g) ?? []).map((name) => `let ${name};\n`).join('');
}

/** Only these can be read twice without a cache. */
const isOverArray = (text: string) =>
  /^(source\(data|file)\(/.test(text) && !/(source|enter|file)\(/.test(text.slice(4));

/** Makes the query so far into both inputs of a step. It is cached, or ends in an aggregate that the planner may share. */
export function usedTwice(context: Context, query: string): Typed {
  const { dice, label } = context;
  const isUncached = isOverArray(query) && dice.chance(90);
  const last = isUncached ? aggregate(context) : { text: '.cache()', shape: context.shape };
  const inner = { ...context, shape: last.shape, focus: undefined };
  const name = label('shared');
  const use = (keepsShape: boolean): Typed => {
    const step = dice.chance(60) ? unaryStep(inner, keepsShape) : { text: '', shape: last.shape };
    return { text: name + step.text, shape: step.shape };
  };
  const first = use(true);
  const step = dice.chance(10) && !isUncached ? use(false) : binaryStep(inner, (wanted) => use(wanted !== undefined));
  const body = step.text.startsWith(name) ? step.text : first.text + step.text;
  return { ...step, text: `(${name} = ${query}${last.text}, ${body})` };
}

import { expect, test } from 'vitest';
import { isSelfContained } from '../../planner/expr/self-contained.js';
import { readCallback } from '../../planner/read/read-callback.js';
import { termEvaluator } from '../../src/expressions/term.js';
import { from } from '../../src/index.js';

const BINARY = '=== !== == != < <= > >= + - * / % ** & | ^ << >> >>> && || ??'.split(' ');
const BODIES = [
  ...BINARY.map((operator) => `r.a ${operator} r.b`),
  ...['!', '-', '+', '~', 'typeof '].map((operator) => `${operator}r.a`),
  'r',
  'r?.a',
  'r.a.x.y',
  'r.a?.x.y',
  '(r.a?.x).y',
  'r.a?.x?.y ?? null',
  'r.a?.[0]',
  'r.a.includes(r.b)',
  'r.a?.trim().length',
  'r.a?.startsWith(r.b.x)',
  'r.a.getTime()',
  'r.a ? r.b.x : 2n',
  'r.a && r.b.x',
  // biome-ignore lint/suspicious/noTemplateCurlyInString: the source of a callback
  '`<${r.a}|${r.b}>`',
];

const twoFaced = { valueOf: () => 7, toString: () => 'seven' };
const VALUES = [
  null,
  undefined,
  0,
  -3,
  2.5,
  NaN,
  2n,
  '',
  ' 2',
  true,
  [0],
  new Date(9),
  { x: { y: 1 } },
  twoFaced,
  Symbol('s'),
];
const ROWS = [null, ...VALUES.flatMap((a) => VALUES.map((b) => ({ a, b })))];

function outcomes(fn) {
  return ROWS.map((row) => {
    try {
      return { value: fn(row) };
    } catch (error) {
      return { error: error.name };
    }
  });
}

test.each(BODIES)('%s is computed as JavaScript does', (body) => {
  const term = readCallback(`r => ${body}`).body;
  expect(isSelfContained(term)).toBe(true);
  expect(outcomes(termEvaluator(term))).toEqual(outcomes(new Function('r', `return ${body}`)));
});

test.each(BODIES)('%s is compiled as JavaScript computes it', (body) => {
  const callback = new Function(`return (r) => ${body}`)();
  const compiled = (row) => from([row]).options({ compile: true }).map(callback).first();
  expect(outcomes(compiled)).toEqual(outcomes(callback));
});

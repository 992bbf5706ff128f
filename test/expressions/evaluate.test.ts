import { expect, test, vi } from 'vitest';
import { field } from '../../planner/expr/expr.js';
import { provideConditions } from '../../src/backends/catalog/provide.js';
import { callbackOf, evaluator, initialOf } from '../../src/expressions/evaluate.js';
import { createArguments } from './arguments.js';

provideConditions();

const { args, param, callback, call } = createArguments();
const evaluate = (expr, row) => evaluator(expr, args)(row);

test('a path is undefined past a missing step, and keeps a null at its end', () => {
  const rows = [{ a: { b: 1 } }, { a: { b: null } }, { a: null }, null];
  expect(rows.map((row) => evaluate(field('a', 'b'), row))).toEqual([1, null, undefined, undefined]);
  expect(evaluate(field('a', 'toString'), { a: {} })).toBeUndefined();
  expect(evaluate(field(), null)).toBeNull();
});

test('a plain callback is its own evaluator, and a bound one gets its values', () => {
  const fn = (...given) => given;
  expect(evaluator(call(fn), args)).toBe(fn);
  expect(callbackOf({ ...callback(fn), bound: param('values') }, args)('row')).toEqual(['row', 'values']);
});

test('and, or and not give booleans and stop early', () => {
  const later = vi.fn();
  expect(evaluate({ kind: 'and', parts: [field(), call(later)] }, 0)).toBe(false);
  expect(evaluate({ kind: 'or', parts: [field(), call(later)] }, 'yes')).toBe(true);
  expect(later).not.toHaveBeenCalled();
  expect(evaluate({ kind: 'not', part: field() }, '')).toBe(true);
  expect(['and', 'or'].map((kind) => evaluate({ kind, parts: [] }, 1))).toEqual([true, false]);
});

test('a very wide condition runs', () => {
  const parts = Array.from({ length: 50_000 }, (_, n) => ({
    kind: 'test',
    subject: field(),
    operator: '=',
    operand: param(n),
  }));
  expect([49_999, -1].map((row) => evaluate({ kind: 'or', parts }, row))).toEqual([true, false]);
});

test('a callback runs on a stand-in with any field names', () => {
  const standIn = { kind: 'record', fields: [{ name: '__proto__', value: { kind: 'spreadField', name: 'a' } }] };
  expect(evaluate({ kind: 'on', row: standIn, value: call(Object.entries) }, { a: 1 })).toEqual([['__proto__', 1]]);
});

test('an initial value that is made is fresh each time', () => {
  const make = initialOf({ make: callback(() => []) }, args);
  expect(make()).not.toBe(make());
  expect(initialOf({ value: param(3) }, args)()).toBe(3);
});

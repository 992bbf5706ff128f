import type { Callback, Expr } from '../../planner/expr/expr.js';
import { type Args, argument } from '../../planner/expr/param.js';
import type { Initial } from '../../planner/plan/collector-spec.js';
import { isInheritedName, readField, readSpreadField, setField } from '../values/fields.js';
import { provided } from './provided.js';
import { termEvaluator } from './term.js';

/** Computes an expression for one row. It may be the user's own function, so call it with the row alone and no `this`. */
export type Evaluator = (row: unknown) => unknown;

type AnyFunction = (...args: unknown[]) => unknown;

const wholeRow: Evaluator = (row) => row;

/** Turns an expression into a function of the row, for one run. */
export function evaluator(expr: Expr, args: Args): Evaluator {
  switch (expr.kind) {
    case 'field':
      return pathReader(expr.path);
    case 'call':
      return callbackOf(expr.callback, args);
    case 'test':
      return tested(evaluator(expr.subject, args), provided.createTest(expr.operator, argument(expr.operand, args)));
    case 'and':
      return all(evaluators(expr.parts, args));
    case 'or':
      return any(evaluators(expr.parts, args));
    case 'not':
      return negated(evaluator(expr.part, args));
    case 'search':
      return searched(evaluators(expr.fields, args), provided.createSearch(argument(expr.words, args)));
    case 'calendar':
      return onStandIn(evaluator(expr.of, args), provided.createCalendar(expr.question));
    case 'term':
      return termEvaluator(expr.term);
    case 'spreadField':
      return (row) => readSpreadField(row, expr.name);
    case 'record':
      return record(expr, args);
    case 'on':
      return onStandIn(evaluator(expr.row, args), evaluator(expr.value, args));
  }
}

/** An evaluator for each expression of a list. */
export function evaluators(exprs: readonly Expr[], args: Args): Evaluator[] {
  return exprs.map((expr) => evaluator(expr, args));
}

/**
 * The function to call for a callback. A bound one gets its first argument and its values, as what `bind` returns does.
 */
export function callbackOf(callback: Callback, args: Args): (...args: unknown[]) => unknown {
  const fn = argument<AnyFunction>(callback.fn, args);
  if (callback.bound === undefined) return fn;
  const values = argument(callback.bound, args);
  return (row) => fn(row, values);
}

/** A function that gives a fold's starting value, fresh for each use if the user gave a function. */
export function initialOf(initial: Initial, args: Args): () => unknown {
  if ('make' in initial) {
    const make = callbackOf(initial.make, args);
    return () => make();
  }
  const value = argument(initial.value, args);
  return () => value;
}

function pathReader(path: readonly string[]): Evaluator {
  if (path.length === 0) return wholeRow;
  if (path.length === 1) return fieldReader(path[0] as string);
  const readers = path.map(fieldReader);
  return (row) => {
    let value = row;
    for (const read of readers) value = read(value);
    return value;
  };
}

function fieldReader(name: string): Evaluator {
  if (isInheritedName(name)) return (row) => readField(row, name);
  return (row) => (row as Record<string, unknown> | undefined)?.[name];
}

function tested(subject: Evaluator, test: (value: unknown) => boolean): Evaluator {
  return (row) => test(subject(row));
}

function searched(fields: readonly Evaluator[], search: (values: readonly unknown[]) => boolean): Evaluator {
  return (row) => search(fields.map((read) => read(row)));
}

function all(parts: readonly Evaluator[]): Evaluator {
  return (row) => {
    for (const part of parts) if (!part(row)) return false;
    return true;
  };
}

function any(parts: readonly Evaluator[]): Evaluator {
  return (row) => {
    for (const part of parts) if (part(row)) return true;
    return false;
  };
}

function negated(part: Evaluator): Evaluator {
  return (row) => !part(row);
}

function record({ fields, defersErrors }: Expr & { kind: 'record' }, args: Args): Evaluator {
  const parts = fields.map(({ name, value }) => ({ name, compute: evaluator(value, args) }));
  return (row) => {
    const result = {};
    for (let index = 0; index < parts.length; index++) {
      const { name, compute } = parts[index] as (typeof parts)[number];
      try {
        setField(result, name, compute(row));
      } catch (error) {
        if (!defersErrors) throw error;
        Object.defineProperty(result, name, { get: () => compute(row) });
      }
    }
    return result;
  };
}

function onStandIn(standIn: Evaluator, value: Evaluator): Evaluator {
  return (row) => value(standIn(row));
}

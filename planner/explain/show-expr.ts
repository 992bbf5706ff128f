import { match } from 'ts-pattern';
import type { CalendarQuestion } from '../expr/calendar.js';
import type { Callback, CallbackText, Expr, Named, SortKey, TestExpr } from '../expr/expr.js';
import { type Args, argument } from '../expr/param.js';
import { showName, showValue } from '../show-value.js';
import { shortenCode } from './shorten-code.js';
import { showList, showParts } from './show-list.js';
import { showSource } from './show-source.js';
import { showAccess, showTerm } from './show-term.js';

/** Stand-ins nest once for each step that a filter has crossed, and nobody reads that far. */
const MAX_DEPTH = 8;
const MAX_TERM = 80;

/** An expression as a user would name it: `delay`, `delay > 15`, `r => r.delay`. */
export function showExpr(expr: Expr, args: Args, depth = 0): string {
  if (depth > MAX_DEPTH) return '…';
  return match(expr)
    .with({ kind: 'field' }, ({ path }) => showPath(path))
    .with({ kind: 'call' }, ({ callback }) => showCallback(callback, args))
    .with({ kind: 'test' }, (test) => showTest(test, args, depth))
    .with({ kind: 'and' }, { kind: 'or' }, ({ kind, parts }) => {
      if (parts.length === 0) return String(kind === 'and');
      const show = parts.length === 1 ? showExpr : showPart;
      return showList(parts, (part) => show(part, args, depth + 1), ` ${kind} `);
    })
    .with({ kind: 'not' }, ({ part }) => `not ${showOperand(part, args, depth + 1)}`)
    .with({ kind: 'search' }, ({ fields, words }) => {
      const text = argument<readonly string[]>(words, args).join(' ');
      return `${showValue(text)} in ${showList(fields, (searched) => showOperand(searched, args, depth + 1))}`;
    })
    .with({ kind: 'calendar' }, ({ question, of }) => showCalendar(question, showExpr(of, args, depth + 1)))
    .with({ kind: 'term' }, ({ term }) => shortenCode(showTerm(term), MAX_TERM))
    .with({ kind: 'spreadField' }, ({ name }) => showPath([name]))
    .with({ kind: 'record' }, ({ fields }) => {
      const entries = showList(
        fields,
        ({ name, value }) => `${showName(name)}: ${showStandIn(value, args, depth + 1)}`,
      );
      return entries === '' ? '{}' : `{ ${entries} }`;
    })
    .with({ kind: 'on' }, ({ row, value }) => {
      return `${showOperand(value, args, depth + 1)} on ${showStandIn(row, args, depth + 1)}`;
    })
    .exhaustive();
}

/** What stands in for a row, or a field of that. Here a field is spelled `row.age`, to tell it from the new name. */
export function showStandIn(expr: Expr, args: Args, depth = 0): string {
  if (expr.kind === 'spreadField') return `row${showAccess(expr.name)}`;
  if (expr.kind === 'field') return `row${showList(expr.path, (name, position) => showAccess(name, position > 0), '')}`;
  return expr.kind === 'term' ? showExpr(expr, args, depth) : showOperand(expr, args, depth);
}

/** An expression that is part of a longer phrase, in brackets unless it is plainly one thing. */
export function showOperand(expr: Expr, args: Args, depth = 0): string {
  const text = showExpr(expr, args, depth);
  const isOneThing = ['field', 'spreadField', 'record', 'calendar'].includes(expr.kind) || !text.includes(' ');
  return isOneThing ? text : `(${text})`;
}

/** A user's function, with the mark that it was given. */
export function showCallback(callback: Callback, args: Args): string {
  const { bound, markedImpure, vouched } = callback;
  let text = showCallbackSource(callback);
  if (bound) text = `bind(${showValue(argument(bound, args))}, ${text})`;
  if (vouched === 'pure') text = `pure(${text})`;
  return markedImpure ? `impure(${text})` : text;
}

export function showCallbackSource({ source, imported }: CallbackText): string {
  return imported ? `imported(${showValue(imported.name)})` : showSource(source);
}

/** The keys of an order. */
export function showSortKeys(keys: readonly SortKey[], args: Args): string {
  return showList(keys, ({ by, descending, missingFirst, collator, comparator }) => {
    const words = [descending && 'desc', missingFirst && 'missing first', collator && 'with a collator'].filter(
      Boolean,
    );
    if (comparator === undefined) {
      return words.length === 0 ? showExpr(by, args) : [showOperand(by, args), ...words].join(' ');
    }
    const subject = isWholeRow(by) ? [] : [showOperand(by, args)];
    return [...subject, `comparing(${showCallback(comparator, args)})`, ...words].join(' ');
  });
}

/** Things under their names. */
export function showNamed<Value>(items: readonly Named<Value>[], show: (value: Value) => string): string {
  return showList(items, ({ name, value }) => {
    const text = show(value);
    return text === showName(name) ? text : `${showName(name)} = ${text}`;
  });
}

/** Whether an expression is the row itself. */
export function isWholeRow(expr: Expr): boolean {
  return expr.kind === 'field' && expr.path.length === 0;
}

function showPath(path: readonly string[]): string {
  if (path.length === 0) return 'row';
  // The bare word means the row itself, so a field of that name is quoted.
  return path.length === 1 && path[0] === 'row' ? '"row"' : showList(path, showName, '.');
}

function showCalendar(question: CalendarQuestion, date: string): string {
  const { name, unit, timeZone } = question;
  const weekStart = name === 'startOf' && question.weekStart !== 1 && `weekStart ${question.weekStart}`;
  return `${name}(${showParts(showValue(unit), date, timeZone !== 'UTC' && timeZone, weekStart)})`;
}

function showTest({ subject, operator, operand }: TestExpr, args: Args, depth: number): string {
  return `${showOperand(subject, args, depth + 1)} ${operator} ${showValue(argument(operand, args))}`;
}

function showPart(part: Expr, args: Args, depth: number): string {
  return part.kind === 'test' || part.kind === 'not' ? showExpr(part, args, depth) : showOperand(part, args, depth);
}

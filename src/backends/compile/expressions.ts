import type { Callback, Expr, Named } from '../../../planner/expr/expr.js';
import { readingOf } from '../../../planner/expr/expr.js';
import { isSelfContained, needsOnlyCaptures, type PlanTerm } from '../../../planner/expr/self-contained.js';
import type { Term } from '../../../planner/expr/term.js';
import { usageOf } from '../../../planner/expr/usage.js';
import { Closure } from '../../closures/closure.js';
import { evaluator } from '../../expressions/evaluate.js';
import { provided } from '../../expressions/provided.js';
import type { calendarCode } from './calendar.js';
import { type Code, quote } from './code.js';
import { type Row, readOf, realize, realizeFor, recordOf, spreadReadOf, standInFor } from './rows.js';
import { termText } from './terms.js';
import type { testText } from './tests.js';

/** Provided along with their expressions, so that a bundle without any has none of this. */
export const writers = {} as { testText: typeof testText; calendarCode: typeof calendarCode };

/**
 * Writes the code that computes an expression, and gives the name of its value. The row must have been through
 * `realizeFor`.
 */
export function compileValue(code: Code, expr: Expr, row: Row): string {
  return realize(code, compileRow(code, expr, row)).variable;
}

/** Like `compileValue`, but an object that the expression makes is not built until it is needed. */
export function compileRow(code: Code, expr: Expr, row: Row): Row {
  const standIn = expr.kind === 'on' ? expr.row : expr;
  if (standIn.kind !== 'record' || !standIn.defersErrors) return compileEagerly(code, expr, row);

  // Only the definition can put an error off, so it takes over for a row on which something throws.
  const variable = code.variable('value');
  const eager: Expr = { kind: 'record', fields: standIn.fields };
  code.block('try', () => {
    code.line(`${variable} = ${compileValue(code, expr.kind === 'on' ? { ...expr, row: eager } : eager, row)};`);
  });
  const defined = code.call(evaluator, code.constant(expr), 'args');
  code.line(`catch { ${variable} = ${defined}(${standInFor(code, row, usageOf(expr))}); }`);
  return { variable };
}

function compileEagerly(code: Code, expr: Expr, row: Row): Row {
  const computed = (text: string): Row => ({ variable: code.value('value', text) });
  switch (expr.kind) {
    case 'field':
      return expr.path.reduce((object, name) => computed(readOf(code, object, name)), row);
    case 'call':
      return compileCall(code, expr, row);
    case 'test':
      return computed(writers.testText(code, expr, compileValue(code, expr.subject, row)));
    case 'and':
    case 'or':
      return { variable: compileJunction(code, expr.kind, expr.parts, row) };
    case 'not':
      return computed(`!${compileValue(code, expr.part, row)}`);
    case 'search': {
      const values = expr.fields.map((searched) => compileValue(code, searched, row));
      const search = code.perRun('search', code.call(provided.createSearch, code.argument(expr.words)));
      return computed(`${search}([${values.join(', ')}])`);
    }
    case 'calendar':
      return { variable: writers.calendarCode(code, expr.question, compileValue(code, expr.of, row)) };
    case 'term':
      return computed(termText(code, expr.term, row));
    case 'spreadField':
      return computed(spreadReadOf(code, row, expr.name));
    case 'record':
      return recordOf(expr.fields.map(({ name, value }) => [name, compileValue(code, value, row)]));
    case 'on':
      return compileRow(code, expr.value, realizeFor(code, compileRow(code, expr.row, row), usageOf(expr.value)));
  }
}

function compileJunction(code: Code, kind: 'and' | 'or', parts: readonly Expr[], row: Row): string {
  const verdict = code.variable('verdict', String(kind === 'or'));
  const decided = code.name('decided');
  code.block(`${decided}:`, () => {
    for (const part of parts) {
      code.line(`if (${kind === 'and' ? '!' : ''}${compileValue(code, part, row)}) break ${decided};`);
    }
    code.line(`${verdict} = ${kind === 'and'};`);
  });
  return verdict;
}

/**
 * A callback that captures nothing is written out in place. If that throws, the user's own function is called, so that
 * the error is its own. Any other callback is called, on a stand-in if the row has not been built.
 */
function compileCall(code: Code, call: Expr & { kind: 'call' }, row: Row): Row {
  const { callback } = call;
  const usage = usageOf(call);
  const callText = (): string => {
    const values = callback.bound === undefined ? [] : [code.argument(callback.bound)];
    return `${code.argument(callback.fn)}(${[standInFor(code, row, usage), ...values].join(', ')})`;
  };

  const body = callback.markedImpure ? undefined : exactBody(callback);
  if (body !== undefined && isSelfContained(body)) {
    const text = termText(code, body, row);
    if (code.deferred.has(text)) return { variable: text };
    const variable = code.variable('value');
    code.line(`try { ${variable} = ${text}; } catch { ${variable} = ${callText()}; }`);
    return { variable };
  }

  if (body !== undefined && callback.hasClosure && needsOnlyCaptures(body)) {
    // With the plugin, so is one whose variables stay the same. Then `row.created > since` compares two numbers.
    const names = code.constant(usage.captures);
    const values = code.perRun('captured', code.call(fixedCaptures, code.argument(callback.fn), names));
    let isKnown = true;
    const text = termText(code, body, row, (name) => {
      isKnown &&= usage.captures.includes(name);
      return code.perRun('captured', `${values}?.[${usage.captures.indexOf(name)}]`);
    });
    if (isKnown) {
      const variable = code.variable('value');
      const called = `${variable} = ${callText()};`;
      code.line(`if (${values} === undefined) ${called} else try { ${variable} = ${text}; } catch { ${called} }`);
      return { variable };
    }
  }

  const fields = body && literalFields(body);
  if (fields === undefined) return { variable: code.value('value', callText()) };
  if (!fields.every((field): field is Named<PlanTerm> => isSelfContained(field.value))) {
    // Taken apart at once, the object does not escape, so V8 need not allocate it for a row that is dropped later.
    const result = code.value('result', callText());
    return recordOf(fields.map(({ name }) => [name, code.value('field', `${result}[${quote(name)}]`)]));
  }

  const texts = fields.map(({ name, value }) => ({ name, text: termText(code, value, row) }));
  const locals = texts.flatMap((part) =>
    code.deferred.has(part.text) ? [] : { ...part, local: code.variable('field') },
  );
  code.block('try', () => {
    for (const { local, text } of locals) code.line(`${local} = ${text};`);
  });
  code.block('catch', () => {
    const result = code.value('result', callText());
    for (const { local, name } of locals) code.line(`${local} = ${result}[${quote(name)}];`);
  });
  return recordOf(texts.map(({ name, text }) => [name, locals.findLast((part) => part.name === name)?.local ?? text]));
}

/** The values of a marked function's variables, if none of them can be set again. */
function fixedCaptures(fn: unknown, names: readonly string[]): unknown[] | undefined {
  const closure = Closure.of(fn);
  const values: unknown[] = [];
  for (const name of names) {
    const found = closure?.at([name]);
    if (found === undefined || !closure?.isFixed(name)) return undefined;
    values.push(found.value);
  }
  return values;
}

function exactBody(callback: Callback): Term | undefined {
  const reading = readingOf(callback);
  return reading.readable && reading.exact ? reading.body : undefined;
}

function literalFields(body: Term): readonly Named<Term>[] | undefined {
  if (body.kind !== 'object') return undefined;
  const fields = body.entries.filter((entry) => entry.kind === 'field');
  return fields.length === body.entries.length ? fields : undefined;
}

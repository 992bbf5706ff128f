// A user's callback is inlined where its meaning is known exactly, and is otherwise called. If inlined code throws, the
// user's own function is then called on the same row, so that the error and its stack trace are those of that function.
import type { Callback, Expr, Named } from '../../../planner/expr/expr.js';
import { readingOf } from '../../../planner/expr/expr.js';
import {
  type CapturingTerm,
  isSelfContained,
  needsOnlyCaptures,
  type PlanTerm,
} from '../../../planner/expr/self-contained.js';
import type { Term } from '../../../planner/expr/term.js';
import { usageOf } from '../../../planner/expr/usage.js';
import { Closure } from '../../closures/closure.js';
import { type Code, quote } from './code.js';
import { type Row, recordOf, standInFor } from './rows.js';
import { termText } from './terms.js';

type Call = Expr & { kind: 'call' };

/** Writes the code that gives a callback's result for a row. */
export function compileCall(code: Code, call: Call, row: Row): Row {
  const { callback } = call;
  const body = callback.markedImpure ? undefined : exactBody(callback);
  if (body === undefined) return { variable: code.value('value', callText(code, call, row)) };
  if (isSelfContained(body)) return inlined(code, call, body, row);

  if (callback.hasClosure && needsOnlyCaptures(body)) {
    const result = inlinedWithCaptures(code, call, body, row);
    if (result !== undefined) return result;
  }

  const fields = literalFields(body);
  if (fields === undefined) return { variable: code.value('value', callText(code, call, row)) };
  if (fields.every((field): field is Named<PlanTerm> => isSelfContained(field.value))) {
    return inlinedFields(code, call, fields, row);
  }
  // Taken apart at once, the object does not escape, so V8 need not allocate it for a row that is dropped later.
  const result = code.value('result', callText(code, call, row));
  return recordOf(fields.map(({ name }) => [name, code.value('field', `${result}[${quote(name)}]`)]));
}

/** The text of a call to the user's function. It gets a stand-in if the row has not been built. */
function callText(code: Code, call: Call, row: Row): string {
  const { fn, bound } = call.callback;
  const values = bound === undefined ? [] : [code.argument(bound)];
  return `${code.argument(fn)}(${[standInFor(code, row, usageOf(call)), ...values].join(', ')})`;
}

/** For a callback that reads nothing but its row. */
function inlined(code: Code, call: Call, body: PlanTerm, row: Row): Row {
  const text = termText(code, body, row);
  if (code.deferred.has(text)) return { variable: text };
  const variable = code.variable('value');
  code.line(`try { ${variable} = ${text}; } catch { ${variable} = ${callText(code, call, row)}; }`);
  return { variable };
}

/**
 * For a callback whose captured variables the plugin has made readable. If none can be reassigned, they are read once
 * for each run, and `row.created > since` then compares two numbers. Gives `undefined` if the body uses another name.
 */
function inlinedWithCaptures(code: Code, call: Call, body: CapturingTerm, row: Row): Row | undefined {
  const { captures } = usageOf(call);
  const names = code.constant(captures);
  const values = code.perRun('captured', code.call(fixedCaptures, code.argument(call.callback.fn), names));
  let isKnown = true;
  const text = termText(code, body, row, (name) => {
    isKnown &&= captures.includes(name);
    return code.perRun('captured', `${values}?.[${captures.indexOf(name)}]`);
  });
  if (!isKnown) return undefined;

  const variable = code.variable('value');
  const called = `${variable} = ${callText(code, call, row)};`;
  code.line(`if (${values} === undefined) ${called} else try { ${variable} = ${text}; } catch { ${called} }`);
  return { variable };
}

/** For a callback that returns an object literal. Each field that is not deferred gets a variable, and no object is made. */
function inlinedFields(code: Code, call: Call, fields: readonly Named<PlanTerm>[], row: Row): Row {
  const parts = fields
    .map(({ name, value }) => ({ name, text: termText(code, value, row) }))
    .map((part) => ({ ...part, variable: code.deferred.has(part.text) ? undefined : code.variable('field') }));
  const computed = parts.filter(({ variable }) => variable !== undefined);
  code.block('try', () => {
    for (const { variable, text } of computed) code.line(`${variable} = ${text};`);
  });
  code.block('catch', () => {
    const result = code.value('result', callText(code, call, row));
    for (const { variable, name } of computed) code.line(`${variable} = ${result}[${quote(name)}];`);
  });
  return recordOf(parts.map(({ name, text, variable }) => [name, variable ?? text]));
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

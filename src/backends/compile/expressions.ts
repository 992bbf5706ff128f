import type { Expr } from '../../../planner/expr/expr.js';
import { usageOf } from '../../../planner/expr/usage.js';
import { evaluator } from '../../expressions/evaluate.js';
import { provided } from '../../expressions/provided.js';
import type { calendarCode } from './calendar.js';
import { compileCall } from './callbacks.js';
import type { Code } from './code.js';
import { type Row, readOf, realize, realizeFor, recordOf, spreadReadOf, standInFor } from './rows.js';
import { termText } from './terms.js';
import type { testText } from './where-tests.js';

/** The catalog fills these in when a query first uses such an expression, so that other bundles leave their code out. */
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

  // This record keeps a field's error until that field is read. Only the interpreter's evaluator can do that, so it takes
  // over for a row on which something throws.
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

import { showImpurity } from '../../../planner/explain/show-impurity.js';
import type { Callback, Expr } from '../../../planner/expr/expr.js';
import { readingOf } from '../../../planner/expr/expr.js';
import { impuritiesOf } from '../../../planner/expr/impurity.js';
import { argument } from '../../../planner/expr/param.js';
import type { Term } from '../../../planner/expr/term.js';
import type { Effect } from '../../../planner/read/reading.js';
import { shorten } from '../../../planner/show-value.js';
import { Closure } from '../../closures/closure.js';
import { Refusal } from '../refusal.js';
import type { Statement } from '../statement.js';
import { all, any, not, type Truth } from '../values/condition.js';
import { booleanOf, composite, constant, kindOf, UNDEFINED, type Value } from '../values/value.js';
import { askCalendar } from './calendar.js';
import { convert, toCondition } from './convert.js';
import { isDecimalCall } from './decimals.js';
import { readMember } from './members.js';
import { Scope } from './scope.js';
import { searchWords } from './search.js';
import { TermTranslator } from './term.js';
import { whereTest } from './where.js';

/** What an expression gives for a row. */
export function valueFor(expr: Expr, row: Value, statement: Statement): Value {
  return statement.inputs.reading(() => translateValue(expr, row, statement));
}

function translateValue(expr: Expr, row: Value, statement: Statement): Value {
  switch (expr.kind) {
    case 'field':
      return expr.path.reduce((value, name) => readMember(value, name, statement), row);
    case 'spreadField':
      return kindOf(row) ? UNDEFINED : readMember(row, expr.name, statement);
    case 'call':
      return callValue(expr.callback, row, statement);
    case 'term':
      return new TermTranslator([row], statement).value(expr.term);
    case 'on':
      return valueFor(expr.value, valueFor(expr.row, row, statement), statement);
    case 'calendar':
      return askCalendar(expr.question, valueFor(expr.of, row, statement), statement);
    case 'record':
      return composite(
        'object',
        expr.fields.map(({ name, value }) => [name, valueFor(value, row, statement)]),
      );
    case 'test':
    case 'and':
    case 'or':
    case 'not':
    case 'search':
      return booleanOf(conditionFor(expr, row, statement));
  }
}

/** Whether an expression is truthy for a row. */
export function conditionFor(expr: Expr, row: Value, statement: Statement): Truth {
  return statement.inputs.reading(() => translateCondition(expr, row, statement));
}

function translateCondition(expr: Expr, row: Value, statement: Statement): Truth {
  switch (expr.kind) {
    case 'test':
      return whereTest(
        valueFor(expr.subject, row, statement),
        expr.operator,
        argument(expr.operand, statement.args),
        statement,
      );
    case 'search': {
      const values = expr.fields.map((searched) => valueFor(searched, row, statement));
      return searchWords(argument(expr.words, statement.args), values, statement);
    }
    case 'and':
    case 'or':
      return (expr.kind === 'and' ? all : any)(expr.parts.map((part) => conditionFor(part, row, statement)));
    case 'not':
      return not(conditionFor(expr.part, row, statement));
    case 'on':
      return conditionFor(expr.value, valueFor(expr.row, row, statement), statement);
    case 'term':
      return new TermTranslator([row], statement).condition(expr.term);
    default:
      if (expr.kind === 'call' && expr.callback.builtin === undefined) {
        return inCallback(expr.callback, row, statement, (translator, body) => translator.condition(body));
      }
      return toCondition(valueFor(expr, row, statement), statement);
  }
}

/** What a callback returns for its argument. */
export function callValue(callback: Callback, input: Value, statement: Statement): Value {
  const { builtin } = callback;
  if (builtin === 'Boolean' || builtin === 'Number' || builtin === 'String') return convert(builtin, input, statement);
  return statement.inputs.reading(() =>
    inCallback(callback, input, statement, (translator, body) => translator.value(body)),
  );
}

function inCallback<Result>(
  callback: Callback,
  input: Value,
  statement: Statement,
  translate: (translator: TermTranslator, body: Term) => Result,
): Result {
  if (callback.imported !== undefined) throw new Refusal('an imported() function runs only in JavaScript');
  try {
    const reading = readingOf(callback);
    if (callback.markedImpure) throw new Refusal('the callback is marked impure');
    if (!reading.readable) throw new Refusal(`the callback cannot be read, because ${reading.reason}`);
    if (reading.isAsync) throw new Refusal('the callback is async');

    const bound = callback.bound === undefined ? [] : [constant(argument(callback.bound, statement.args))];
    const scope = new Scope(callback.hasClosure && Closure.of(argument(callback.fn, statement.args)));
    const result = translate(new TermTranslator([input, ...bound], statement, scope), reading.body);
    refuseEffects(callback);
    return result;
  } catch (error) {
    if (error instanceof Refusal) error.callback ??= shorten(callback.source.replace(/\s+/g, ' '), 100);
    throw error;
  }
}

/** The translation is of the value alone. Anything else that the callback does, a `throw` included, would be lost. */
function refuseEffects(callback: Callback): void {
  const impurity = impuritiesOf(callback).find(
    (each) => each.kind !== 'effect' || !isTranslated(each.effect.inside?.effect ?? each.effect),
  );
  if (impurity !== undefined) throw new Refusal(showImpurity(impurity));
}

/**
 * Whether an effect is an unknown call that the translation covers: a decimal's method, or one with an argument that
 * may be text. An argument that turns out to be a function or a sticky regex is refused where it is translated.
 */
function isTranslated(effect: Effect): boolean {
  return isDecimalCall(effect) || effect.mayBeText === true;
}

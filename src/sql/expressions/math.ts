import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { call, SQL, type Sql } from '../tree/sql.js';
import { all, any, cases, holds, type Truth } from '../values/condition.js';
import { jsonAs } from '../values/json.js';
import { booleanOf, constant, isJson, kindOf, scalar, UNDEFINED, type Value } from '../values/value.js';
import { power } from './arithmetic.js';
import { isNotANumber } from './compare.js';
import { isPlainValue, toNumber } from './convert.js';

type OneArgument = (x: Sql, statement: Statement) => Sql;

/** Above the first, `Math.exp` gives Infinity, and below the second it gives 0. */
const EXP_LIMITS = [709.782712893384, -745.1332191019411] as const;

/** An engine fails outside a function's domain, where JavaScript gives NaN. */
function within(name: string, isOutside: OneArgument): OneArgument {
  return (x, statement) => cases([[holds(isOutside(x, statement)), statement.double(Number.NaN)]], call(name, x));
}

function logarithm(of: (x: Sql) => Sql): OneArgument {
  return (x, statement) =>
    cases(
      [
        [holds(SQL`${x} < 0`), statement.double(Number.NaN)],
        [holds(SQL`${x} = 0`), statement.double(-Infinity)],
      ],
      of(x),
    );
}

const isInfinite: OneArgument = (x, statement) => SQL`abs(${x}) = ${statement.double(Infinity)}`;

const ONE_ARGUMENT = new Map<string, OneArgument>([
  ['abs', (x) => call('abs', x)],
  ['floor', (x) => call('floor', x)],
  ['ceil', (x) => call('ceil', x)],
  ['trunc', (x) => call('trunc', x)],
  // Halves go up, which is no engine's own rule.
  ['round', (x) => cases([[holds(SQL`${x} - floor(${x}) >= 0.5`), call('ceil', x)]], call('floor', x))],
  ['sign', (x, { dialect }) => cases([[holds(SQL`(${x} = 0 OR ${dialect.isNaN(x)})`), x]], call('sign', x))],
  ['sqrt', within('sqrt', (x) => SQL`${x} < 0`)],
  ['cbrt', (x) => call('cbrt', x)],
  ['exp', exponential],
  ['log', logarithm((x) => call('ln', x))],
  ['log10', logarithm((x) => call('log10', x))],
  ['log2', logarithm((x) => call('log2', x))],
  ['sin', within('sin', isInfinite)],
  ['cos', within('cos', isInfinite)],
  ['tan', within('tan', isInfinite)],
  ['asin', within('asin', (x) => SQL`abs(${x}) > 1`)],
  ['acos', within('acos', (x) => SQL`abs(${x}) > 1`)],
  ['atan', (x) => call('atan', x)],
]);

function exponential(x: Sql, statement: Statement): Sql {
  const [highest, lowest] = EXP_LIMITS;
  return cases(
    [
      [holds(statement.dialect.isNaN(x)), x],
      [holds(SQL`${x} > ${statement.double(highest)}`), statement.double(Infinity)],
      [holds(SQL`${x} < ${statement.double(lowest)}`), statement.double(0)],
    ],
    call('exp', x),
  );
}

/** A call of one of `Math`'s functions. */
export function callMath(name: string, given: readonly Value[], statement: Statement): Value {
  const translate = ONE_ARGUMENT.get(name);
  // In `list.map(Math.abs)` it is also given an index and the list.
  const args = translate === undefined ? given : given.slice(0, 1);
  const [first = UNDEFINED, second = UNDEFINED] = args;
  if (translate === undefined && !['min', 'max', 'pow', 'atan2'].includes(name)) throw unsupported(`Math.${name}()`);

  const numbers = args.map((arg) => toNumber(arg, statement));
  if (args.every((arg) => arg.type === 'constant' && isPlainValue(arg.value))) {
    const known = args.map((arg) => (arg.type === 'constant' ? Number(arg.value) : Number.NaN));
    return constant(Reflect.apply(Math[name as 'max'], Math, known));
  }
  if (name === 'pow') return power(first, second, statement);
  const x = toNumber(first, statement).sql;
  if (translate !== undefined) return scalar('number', translate(x, statement));
  if (name === 'atan2') return scalar('number', call('atan2', x, toNumber(second, statement).sql));

  const hasNaN = any(numbers.map((number) => isNotANumber(number, statement)));
  const extreme = call(name === 'min' ? 'least' : 'greatest', ...numbers.map((number) => number.sql));
  return scalar('number', cases([[hasNaN, statement.double(Number.NaN)]], extreme));
}

/** A call of `Number.isNaN`, `Number.isFinite` or `Number.isInteger`. */
export function callNumber(name: string, given: Value, statement: Statement): Value {
  if (!['isNaN', 'isFinite', 'isInteger'].includes(name)) throw unsupported(`Number.${name}()`);
  const value = isJson(given) ? jsonAs('number', given, statement) : given;
  if (kindOf(value) !== 'number') return constant(false);
  if (name === 'isNaN') return booleanOf(isNotANumber(value, statement));
  const { sql } = statement.typed(value);
  const isFiniteNumber: Truth = holds(SQL`${call('abs', sql)} < ${statement.double(Infinity)}`);
  return booleanOf(all([isFiniteNumber, name === 'isFinite' || holds(SQL`${sql} = floor(${sql})`)]));
}

import { call, infix, raw, SQL, type Sql } from '../tree/sql.js';
import { type Dialect, limitAndOffset, quoteText } from './dialect.js';
import { dateTypeName } from './sqlite-dates.js';
import { SQLITE_LISTS } from './sqlite-lists.js';
import { dialectOf, replacementOf } from './standard.js';
import { asItIs, EXACT_NUMBERS, type Storage } from './storage.js';

/** A call of one of the JavaScript functions that the driver registers. */
const own = (name: string, ...args: readonly Sql[]): Sql => call(`quern_${name}`, ...args);

const OPERATORS = { '+': 'add', '-': 'subtract', '*': 'multiply', '/': 'divide', '%': 'remainder' };
const TRIMS = { BOTH: 'trim', LEADING: 'ltrim', TRAILING: 'rtrim' };
const MATH = 'abs floor ceil trunc sign sqrt cbrt exp log10 log2 sin cos tan asin acos atan atan2'.split(' ');

function math(name: string) {
  return (...args: Sql[]): Sql => own('math', raw(quoteText(name)), ...args);
}

/** With one argument, `min` and `max` are aggregates. */
function extreme(name: string) {
  return (...args: Sql[]): Sql => (args.length === 1 ? (args[0] as Sql) : call(name, ...args));
}

const byCodePoint = (text: Sql): Sql => infix('COLLATE', text, SQL`BINARY`);

const NUMBERS: Storage = {
  type: 'numeric',
  family: EXACT_NUMBERS,
  sorts: true,
  compare: asItIs,
  operandType: 'numeric',
};

/** A column has no type that binds its values, so the declared kind is all there is to go by. */
const STORAGES: Dialect['storageOfKind'] = {
  number: NUMBERS,
  bigint: NUMBERS,
  // The loose test lets an index with any collation serve.
  string: {
    type: 'text',
    computed: byCodePoint,
    isCell: true,
    compare: (operator, known) => (operator === '=' ? { ...asItIs(operator, known), isLoose: true } : undefined),
  },
  date: { type: 'date' },
};

/** SQLite 3.44 and later. It has no NaN, so its own arithmetic is not used on doubles. */
export const SQLITE = dialectOf({
  name: 'SQLite',
  types: { string: 'text', number: 'real', bigint: 'numeric', boolean: 'integer', date: 'real', int64: 'integer' },
  functions: {
    ...Object.fromEntries(MATH.map((name) => [name, math(name)])),
    ln: math('log'),
    power: math('pow'),
    least: extreme('min'),
    greatest: extreme('max'),
    rpad: 'quern_rpad',
    strpos: 'instr',
    starts_with: (text, prefix) => SQL`(instr(${text}, ${prefix}) = 1)`,
    bool_and: 'min',
    bool_or: 'max',
    sum: 'quern_sum',
    stddev_samp: 'quern_stddev',
    var_samp: 'quern_variance',
    corr: 'quern_correlation',
    bitwise_xor: (a, b) => infix('-', infix('|', a, b), infix('&', a, b)),
    bitwise_right_shift: (bits, by) => infix('>>', bits, by),
  },
  // Its own casts take any text for 0, and print doubles short.
  cast(value, type) {
    if (type === 'real' || type === 'numeric') return own(type, value);
    if (type.endsWith('[]')) return own('list_checked', value, type === 'text[]' ? SQL`'string'` : SQL`'number'`);
    return type === 'text' ? value : undefined;
  },
  placeholder: () => '?',
  typeName: (value) => SQL`'SQLite ' || typeof(${value})`,
  typedByFirstRow: true,
  dateTypeName,
  storageOfKind: STORAGES,
  hasIndexes: true,
  tiesWith: (time) => [own('low', time, time), own('high', time, time)],
  // Numbers sort before text, so a column that holds both is bounded too widely, and never too tightly.
  timeBound: (side, time, ofColumn) =>
    side === '>=' ? own('low', ofColumn('min'), time) : own('high', ofColumn('max'), time),
  page: (offset, count) => [
    ...(offset > 0 && count === Infinity ? ['LIMIT -1'] : []),
    ...limitAndOffset(offset, count),
  ],
  inLongList(subject, values, type, add) {
    const items = values.map((value) => (typeof value === 'bigint' ? String(value) : JSON.stringify(String(value))));
    const item = type === '' || type === 'text' ? SQL`value` : own('numeric', SQL`value`);
    return SQL`${subject} IN (SELECT ${item} FROM json_each(${add(`[${items.join(',')}]`)}))`;
  },
  bigintResult: (bigint) => own('whole', bigint),
  bigintText: (bigint) => SQL`CAST(${own('whole', bigint)} AS text)`,
  checkedBigint: (bigint) => own('whole', bigint),
  booleanText: (value) => SQL`CASE ${value} <> 0 WHEN 1 THEN 'true' WHEN 0 THEN 'false' END`,

  isNaN: (number) => infix('=', number, SQL`'NaN'`),
  double: (value) => (Number.isNaN(value) ? SQL`'NaN'` : own('real', raw(`'${value}'`))),
  arithmetic: (operator, left, right) => own(OPERATORS[operator], left, right),
  negate: (double) => own('multiply', double, SQL`-1`),
  divide: (dividend, divisor) => own('divide', dividend, divisor),
  numberText: (double) => own('text', double),

  byCodePoint,
  strictlyText: (text) => byCodePoint(SQL`CAST(${text} AS text)`),
  changeCase: own,
  trim: (side, text, characters) => call(TRIMS[side], text, characters),
  endsWith: (text, suffix) => own('ends_with', text, suffix),
  regexCharacter: (codePoint) => `\\u{${codePoint.toString(16)}}`,
  regexTest: (text, pattern) => own('matches', text, pattern),
  regexReplace: (text, pattern, replacement) =>
    own('replace', text, pattern, raw(quoteText(replacement.replaceAll('\\', '$')))),
  regexSubstitute(text, pattern, parts, isGlobal) {
    const protect = (part: Sql): Sql => call('replace', part, SQL`'$'`, SQL`'$$'`);
    const group = (number: number): string => (number === 0 ? "'$&'" : `'$${String(number).padStart(2, '0')}'`);
    return own(isGlobal ? 'replace' : 'replace_first', text, pattern, replacementOf(parts, group, protect));
  },

  isoText: (time) => own('iso', time),
  milliseconds: (column) => own('time', column),
  dateOfDay: (days) => days,
  calendarPart: own,
  askCalendar: (time, question) => own('calendar', time, question),

  json: {
    text: (document, path, add) => own('json_text', document, add(JSON.stringify(path))),
    unquoted: (document, path, add) => own('json_unquoted', document, add(JSON.stringify(path))),
    length: (array) => call('json_array_length', array),
    contains: (array, item) => own('json_contains', array, item),
  },
  lists: SQLITE_LISTS,
  jsonRows: (cells, aggregate) => SQL`('[' || ${aggregate('group_concat', own('cells', ...cells))} || ']')`,
  firstInOrder: (value, aggregate) => aggregate('quern_first', value),
  frameSum: (double) => own('frame_sum', double),
  quantile: (double, fraction) => own('quantile', double, fraction),
});

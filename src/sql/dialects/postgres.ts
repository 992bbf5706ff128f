import { DAY } from '../../values/milliseconds.js';
import { call, caseWhen, cast, connected, infix, raw, SQL, type Sql } from '../tree/sql.js';
import { POSTGRES_CLOCKS } from './clocks.js';
import { isoTextBy } from './iso-text.js';
import { POSTGRES_JSON } from './json.js';
import { POSTGRES_LISTS } from './postgres-lists.js';
import { storageOf, typeCheck, typeDetail } from './postgres-storage.js';
import { arrayOfCells, dialectOf, substituteWithFlag } from './standard.js';

const double = (value: number): Sql => cast(raw(`'${value}'`), 'float8');
const isNotANumber = (number: Sql): Sql => infix('=', number, SQL`'NaN'`);
/** Quern's own text, written so that no setting changes what its backslashes mean. */
const withBackslashes = (text: string): string => `E'${text.replaceAll('\\', '\\\\')}'`;
const byCodePoint = (text: Sql): Sql => infix('COLLATE', text, SQL`"C"`);

/** A quotient of logarithms can miss the whole number that a power of two should give. */
function log2(value: Sql): Sql {
  const quotient = SQL`(ln(${value}) / ln(CAST(2 AS float8)))`;
  const nearest = SQL`least(round(${quotient}), 1023)`;
  return caseWhen([[SQL`power(2, ${nearest}) = ${value}`, nearest]], quotient);
}

/** PostgreSQL 14 and later. */
export const POSTGRES = dialectOf({
  name: 'PostgreSQL',
  types: { string: 'text', number: 'float8', bigint: 'numeric', date: 'float8' },
  functions: {
    bitwise_xor: (a, b) => infix('#', a, b),
    bitwise_right_shift: (bits, by) => infix('>>', bits, by),
    log2,
  },
  // `coalesce` with NULL turns a domain into its base type.
  typeName: (value) => SQL`CAST(pg_typeof(coalesce(${value}, NULL)) AS text)`,
  // The class 42 has the errors of compiling, and 22P02 is for text that is no longer one of an enum's labels.
  stored: { typeDetail, storageOf, typeCheck, mayBeOutdated: (error) => /^(42|22P02)/.test(Object(error).code) },
  sharesSubqueries: true,
  hasIndexes: true,
  tiesWith(stored, kind) {
    const slack = kind === 'time' ? SQL`interval '1 ms'` : SQL`least(abs(${stored}), 1e309) * 1e-15`;
    return [SQL`${stored} - ${slack}`, SQL`${stored} + ${slack}`];
  },
  inLongList(subject, values, type, add) {
    const array = add(`{${values.map((value) => `"${String(value).replace(/["\\]/g, '\\$&')}"`).join(',')}}`);
    return SQL`${subject} = ANY (${type === '' ? array : cast(array, `${type}[]`)})`;
  },
  // A numeric keeps its column's scale, and would print 5 as 5.00.
  bigintText: (bigint) => cast(call('trim_scale', bigint), 'text'),

  isNaN: isNotANumber,
  // The CASE is a 1 of the column's own type, so the planner finds that half of it is 0 for integers alone.
  storedIsNaN: (column) =>
    connected('and', [SQL`CASE WHEN false THEN ${column} ELSE 1 END / 2 > 0`, isNotANumber(cast(column, 'float8'))]),
  // Dividing by zero is an error here, and only its text tells -0 from 0.
  divide(a, b) {
    const infinity = caseWhen([[SQL`CAST(${b} AS text) = '-0'`, double(-Infinity)]], double(Infinity));
    return caseWhen([[SQL`${b} = 0`, SQL`${a} * ${infinity}`]], SQL`${a} / ${b}`);
  },
  // The remainder of the whole part, plus the fraction. Both are exact, and so is their sum.
  remainderByInteger(a, divisor) {
    const whole = SQL`trunc(abs(${a}))`;
    const finite = SQL`sign(${a}) * (CAST(${whole} AS bigint) % ${divisor} + (abs(${a}) - ${whole}))`;
    return caseWhen(
      [
        [SQL`${a} = 0`, a],
        [SQL`abs(${a}) < ${double(Infinity)}`, finite],
      ],
      double(Number.NaN),
    );
  },
  quotient: (dividend, divisor) => call('div', dividend, divisor),

  byCodePoint,
  isAscii: (text) => SQL`octet_length(${text}) = length(${text})`,
  changeCase: (to, text) => byCodePoint(call(to, SQL`${text} COLLATE "und-x-icu"`)),
  regexCharacter: (codePoint) => `\\U${codePoint.toString(16).padStart(8, '0')}`,
  regexTest: (text, pattern) => infix('~', text, pattern),
  regexReplace: (text, pattern, replacement) =>
    call('regexp_replace', text, pattern, raw(withBackslashes(replacement)), SQL`'g'`),
  regexSubstitute: substituteWithFlag(withBackslashes),
  prefersLongestMatch: true,

  milliseconds: (column) => cast(SQL`floor(extract(epoch FROM ${column}) * 1000)`, 'float8'),
  // Without a cast the parameter takes the column's type, and the Z is ignored just where the column has no zone.
  timestamp: (parameter) => parameter,
  clocks: POSTGRES_CLOCKS,
  isoText: isoTextBy((time) => {
    // Whole days and the rest go apart, since an interval is multiplied in doubles.
    const days = SQL`floor(${time} / ${DAY})`;
    const rest = SQL`(${time} - ${days} * ${DAY}) * interval '1 millisecond'`;
    return SQL`to_char(DATE '1970-01-01' + ${cast(days, 'integer')} + ${rest}, 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;
  }),

  json: POSTGRES_JSON,
  decimalType: () => 'numeric',
  lists: POSTGRES_LISTS,
  jsonRows: (cells, aggregate) => cast(call('to_json', aggregate('array_agg', arrayOfCells(cells))), 'text'),
});

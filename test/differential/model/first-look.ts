// For plain rows. `toText` is for rows that are numbers or missing.
import { compare, contains, isBlank, isMissing } from './values.js';

function typeOf(value) {
  if (value instanceof Date) return 'date';
  if (Array.isArray(value)) return 'array';
  return typeof value;
}

const isRecord = (row) => typeOf(row) === 'object' && !(row instanceof Map || row instanceof Set);

export function describe(rows) {
  const entries = rows.flatMap((row) => (isMissing(row) ? [] : isRecord(row) ? Object.entries(row) : [['value', row]]));
  return [...new Set(entries.map(([name]) => name))].map((field) => {
    const values = entries.filter(([name, value]) => name === field && !isMissing(value)).map(([, value]) => value);
    const types = [...new Set(values.map(typeOf))];
    const type = types.length > 1 ? 'mixed' : (types[0] ?? 'missing');
    const ordered = ['array', 'object', 'mixed'].includes(type) ? [] : values;
    const least = (descending) => ordered.toSorted((a, b) => compare(a, b, { descending }))[0];
    const total = ['number', 'bigint'].includes(type)
      ? values.reduce((sum, value) => sum + Number(value), 0)
      : undefined;
    return {
      field,
      type,
      count: values.length,
      missing: rows.length - values.length,
      distinct: values.filter((value, at) => !contains(values.slice(0, at), value)).length,
      min: least(false),
      max: least(true),
      mean: total === undefined ? undefined : total / values.length,
    };
  });
}

const digits = (options) => new Intl.NumberFormat('en', { useGrouping: false, signDisplay: 'negative', ...options });
const [LARGE, SMALL] = [digits({ maximumFractionDigits: 6 }), digits({ maximumSignificantDigits: 6 })];

export function toText(numbers, limit) {
  if (numbers.length === 0) return '(no rows)';
  const cells = numbers.slice(0, limit).map((number) => {
    if (isBlank(number) || Math.abs(number) >= 1e15) return String(number ?? '');
    return (Math.abs(number) < 1 ? SMALL : LARGE).format(number);
  });
  const width = Math.max('value'.length, ...cells.map((cell) => cell.length));
  const lines = ['value', '-'.repeat(width), ...cells].map((line) => line.padStart(width).trimEnd());
  return [...(limit > 0 ? lines : []), ...(numbers.length > limit ? ['… more rows'] : [])].join('\n');
}

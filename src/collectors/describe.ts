import { isDecimal } from '../values/decimals.js';
import { isMissing } from '../values/equality.js';
import { KeyNumbers } from '../values/key-numbers.js';
import { timeOfMoment } from '../values/moments.js';
import { ONLY_FIELD, shownFieldsOf } from '../values/row-fields.js';
import type { Accumulator } from './accumulator.js';
import { greater, lesser } from './extremes.js';

/** The type that all of a field's values have. It is `'mixed'` if they differ, and `'missing'` if there are none. */
export type FieldType =
  ('number' | 'bigint' | 'decimal' | 'string' | 'boolean' | 'date') | ('array' | 'object' | 'mixed' | 'missing');

/** The types that have a mean, and those that have a least and a greatest value. */
export const NUMERIC_TYPES: readonly FieldType[] = ['number', 'bigint', 'decimal'];
const ORDERED_TYPES: readonly FieldType[] = [...NUMERIC_TYPES, 'string', 'boolean', 'date'];

/** What `describe()` says of one field. */
export interface FieldSummary<Name = string, Value = unknown> {
  field: Name;
  type: FieldType;
  /** The rows that have a value. */
  count: number;
  missing: number;
  distinct: number;
  min: Value | undefined;
  max: Value | undefined;
  mean: number | undefined;
}

/** What is counted for a field, here or by a database. */
export type FieldCounts = Omit<FieldSummary, 'missing'>;

function typeOf(value: unknown): FieldType {
  if (typeof value === 'number') return 'number';
  if (typeof value === 'string') return 'string';
  if (typeof value === 'boolean') return 'boolean';
  if (typeof value === 'bigint') return 'bigint';
  if (value instanceof Date) return 'date';
  if (Array.isArray(value)) return 'array';
  if (isDecimal(value)) return 'decimal';
  return timeOfMoment(value) === undefined ? 'object' : 'date';
}

function extremesOf(values: readonly unknown[]): [min: unknown, max: unknown] {
  let [min, max]: unknown[] = [];
  for (const value of values) {
    // Most dates lie between the two, and their times show that sooner than the general order does.
    if (value instanceof Date && min instanceof Date && max instanceof Date) {
      if (value.getTime() > min.getTime() && value.getTime() < max.getTime()) continue;
    }
    min = lesser(min, value);
    max = greater(max, value);
  }
  return [min, max];
}

/** A field's state as plain data. */
interface FieldPart {
  readonly name: string;
  readonly type: FieldType;
  readonly count: number;
  readonly sum: number;
  /** The distinct ones, in first-seen order. */
  readonly values: readonly unknown[];
}

class FieldState implements FieldPart {
  type: FieldType = 'missing';
  count = 0;
  sum = 0;
  readonly values: unknown[] = [];
  private readonly numbers = new KeyNumbers();

  constructor(readonly name: string) {}

  add(value: unknown): void {
    if (isMissing(value)) return;
    const type = typeOf(value);
    if (type !== this.type) this.addType(type);
    this.count++;
    if (type === 'number') this.sum += value as number;
    else if (type === 'bigint' || type === 'decimal') this.sum += Number(String(value));
    this.addDistinct(value);
  }

  merge(later: FieldPart): void {
    if (later.count > 0 && later.type !== this.type) this.addType(later.type);
    this.count += later.count;
    this.sum += later.sum;
    for (const value of later.values) this.addDistinct(value);
  }

  counts(): FieldCounts {
    const { name, type, count, sum, values } = this;
    const [min, max] = ORDERED_TYPES.includes(type) ? extremesOf(values) : [];
    return {
      field: name,
      type,
      count,
      distinct: values.length,
      min,
      max,
      mean: NUMERIC_TYPES.includes(type) ? sum / count : undefined,
    };
  }

  private addType(type: FieldType): void {
    this.type = this.type === 'missing' ? type : 'mixed';
  }

  private addDistinct(value: unknown): void {
    const number = value instanceof Date ? this.numbers.addTime(value.getTime()) : this.numbers.add(value);
    if (number === this.values.length) this.values.push(value);
  }
}

class Description {
  rows = 0;
  readonly fields: FieldState[] = [];
  private readonly byName = new Map<string, FieldState>();

  add(row: unknown): void {
    this.rows++;
    const record = shownFieldsOf(row);
    if (record === undefined) {
      if (!isMissing(row)) this.fieldNamed(ONLY_FIELD).add(row);
      return;
    }
    let position = 0;
    // Unlike `Object.keys`, this makes no array for each row.
    for (const name in record) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: inside for...in V8 optimizes this away, and not Object.hasOwn
      if (!Object.prototype.hasOwnProperty.call(record, name)) continue;
      // Most rows have their fields in one order.
      const expected = this.fields[position++];
      (expected?.name === name ? expected : this.fieldNamed(name)).add(record[name]);
    }
  }

  fieldNamed(name: string): FieldState {
    let field = this.byName.get(name);
    if (field === undefined) {
      field = new FieldState(name);
      this.byName.set(name, field);
      this.fields.push(field);
    }
    return field;
  }
}

function summaryOf({ field, type, count, distinct, min, max, mean }: FieldCounts, rows: number): FieldSummary {
  return { field, type: count === 0 ? 'missing' : type, count, missing: rows - count, distinct, min, max, mean };
}

/** A summary of each field, in first-seen order. */
export const describeRows: Accumulator<Description> = {
  create: () => new Description(),
  add(description, row) {
    description.add(row);
    return description;
  },
  finish: ({ fields, rows }) => fields.map((field) => summaryOf(field.counts(), rows)),
  merge(description, later: { rows: number; fields: FieldPart[] }) {
    description.rows += later.rows;
    for (const field of later.fields) description.fieldNamed(field.name).merge(field);
    return description;
  },
  toPartial: ({ rows, fields }) => ({
    rows,
    fields: fields.map(({ name, type, count, sum, values }) => ({ name, type, count, sum, values })),
  }),
};

/** The one row that a database gives. `holders` counts the rows that have the field, even as a missing value. */
interface Counted {
  readonly rows: number;
  readonly fields: readonly (FieldCounts & { readonly holders: number })[];
}

export const describeCounted: Accumulator<FieldSummary[]> = {
  create: () => [],
  add: (_, { rows, fields }: Counted) =>
    fields.filter(({ holders }) => holders > 0).map((each) => summaryOf(each, rows)),
  finish: (summaries) => summaries,
};

import { showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import { checkedChoice, jsonValue, Misfit } from '../values/column-checks.js';
import { showColumnType } from '../values/columns.js';
import type { Decimal } from '../values/decimals.js';
import { setField } from '../values/fields.js';
import type { Statement } from './statement.js';
import type { StoredTypes, TableColumn } from './stored.js';
import { columnMismatch, isIntegerType } from './table.js';
import { type Output, parenthesized, type Sql } from './tree/sql.js';
import type { Truth } from './values/condition.js';
import { columnLabel } from './values/relocate.js';
import {
  type Composite,
  type Scalar,
  storageOf,
  type Value,
  type WrappedDecimal,
  type WrappedJson,
} from './values/value.js';

/** One row as a driver gives it. A cell is `null`, text, or a number, bigint or boolean. */
export type Cells = readonly unknown[];

type Read<Result = unknown> = (cells: Cells) => Result;

/** A reader that waits for the tables' types, which are known only when the query runs. */
type Planned = (types: StoredTypes) => Read;

/** Chooses the cells to select for a value, and makes the value again from them, by its own types and not the driver's. */
export class RowDecoder {
  /** Gives the function that reads one row. */
  readonly reader: Planned;
  readonly cells: Output[] = [];
  private readonly positions = new Map<string, number>();

  constructor(
    value: Value,
    private readonly statement: Statement,
  ) {
    this.reader = this.plan(value, undefined);
  }

  private select(sql: Sql, label: string | undefined): number {
    const position =
      this.positions.get(sql.key) ?? this.cells.push({ id: `c${this.cells.length + 1}`, value: sql, label }) - 1;
    this.positions.set(sql.key, position);
    return position;
  }

  private plan(value: Value, label: string | undefined): Planned {
    if (value.type === 'constant') {
      // The caller may change an object that it is given, so no later run may get the same one.
      if (Object(value.value) === value.value) this.statement.inputs.isReusable = false;
      return () => () => value.value;
    }
    if (value.type === 'scalar') return this.planScalar(value, label);
    if (value.type === 'wrapped') {
      return value.form === 'JSON' ? this.planJson(value, label) : this.planDecimal(value, label);
    }
    if (value.type !== 'packed') return this.planComposite(value, label);
    const planned = this.planScalar(value.json, label);
    return (types) => {
      const readJson = planned(types);
      return (cells) => {
        const json = readJson(cells);
        return typeof json === 'string' ? value.unpack(json, types) : json;
      };
    };
  }

  private planDecimal({ scalar: number, make, total }: WrappedDecimal, label: string | undefined): Planned {
    const plannedDigits = this.planScalar({ ...number, kind: 'string', stored: true, storage: undefined }, label);
    const plannedCount = total && this.planScalar(total.count, columnLabel(label, 'count'));
    return (types) => {
      const [readDigits, readCount] = [plannedDigits(types), plannedCount?.(types)];
      return (cells) => {
        const [digits, count] = [readDigits(cells), readCount?.(cells)];
        if (typeof digits !== 'string') return digits;
        if (count === 0) return 0;
        return total?.of === 'average' ? (new make(digits) as Decimal).div(String(count)) : new make(digits);
      };
    };
  }

  private planJson({ scalar: text, column }: WrappedJson, label: string | undefined): Planned {
    const planned = this.planScalar(text, label);
    return (types) => {
      const readText = planned(types);
      return (cells) => {
        const json = readText(cells) as string | null | undefined;
        // An optional column's own null is read as undefined, so this one came from another value.
        if (json === undefined || (json === null && column?.column.optional)) return json;
        const value = column === undefined ? JSON.parse(json ?? 'null') : jsonValue(json ?? 'null', column.column);
        return checked(value, json, column);
      };
    };
  }

  private planCondition(condition: Truth, label: string | undefined, question: string): Read<boolean> {
    if (typeof condition === 'boolean') return () => condition;
    const position = this.select(parenthesized(condition.sql), `${label ?? 'row'} ${question}`);
    return (cells) => isTrue(cells[position]);
  }

  private cellOf(value: Scalar): Sql {
    if (storageOf(value)?.isCell) return value.sql;
    const { sql } = this.statement.typed(value);
    return value.kind === 'bigint' ? this.statement.dialect.bigintResult(sql) : sql;
  }

  private planScalar(value: Scalar, label: string | undefined): Planned {
    const position = this.select(this.cellOf(value), label ?? value.column?.column.name ?? 'value');
    const isNull = this.planCondition(value.optional && value.nullWhen, label, 'is null');
    return (types) => {
      const convert = checkingChoices(converter(value, types), value.column);
      return (cells) => {
        const cell = cells[position];
        if (cell !== null) return convert(cell);
        if (!value.optional) throw unexpectedNull(value);
        return isNull(cells) ? null : undefined;
      };
    };
  }

  private planComposite(value: Composite, label: string | undefined): Planned {
    const planned = [...value.fields].map(([name, field]) => ({
      name,
      reader: this.plan(field.value, columnLabel(label, name)),
      isOwn: field.own === true ? undefined : this.planCondition(field.own, columnLabel(label, name), 'is set'),
    }));
    const isPresent = this.planCondition(value.present, label, 'exists');
    const isNull = this.planCondition(value.present !== true && value.nullWhen, label, 'is null');
    return (types) => {
      const fields = planned.map(({ name, reader, isOwn }) => ({ name, read: reader(types), isOwn }));
      return (cells) => {
        if (!isPresent(cells)) return isNull(cells) ? null : undefined;
        const result = value.type === 'array' ? [] : {};
        for (const { name, read, isOwn } of fields) {
          if (isOwn === undefined || isOwn(cells)) setField(result, name, read(cells));
        }
        return result;
      };
    };
  }
}

/** How the drivers give booleans. In SQLite a column may hold anything else too, such as -1 or `'Y'`. */
const BOOLEAN_CELLS = /* @__PURE__ */ new Map<unknown, boolean>([
  ...[true, 't', 'true', 1n, 1, '1'].map((cell) => [cell, true] as const),
  ...[false, 'f', 'false', 0n, 0, '0'].map((cell) => [cell, false] as const),
]);

export function isTrue(cell: unknown): boolean {
  return BOOLEAN_CELLS.get(cell) === true;
}

/** `Number` reads every engine's text, NaN included, but for DuckDB's infinities. */
function toNumber(cell: unknown): number {
  if (typeof cell === 'number') return cell;
  if (cell === 'inf') return Number.POSITIVE_INFINITY;
  return cell === '-inf' ? Number.NEGATIVE_INFINITY : Number(cell);
}

function checked(result: unknown, stored: unknown, column: TableColumn | undefined): unknown {
  if (!(result instanceof Misfit)) return result;
  throw columnMismatch(column as TableColumn, `${showValue(stored)} ${result.problem}`, 'Mend the row, or the type');
}

function checkingChoices(
  convert: (cell: unknown) => unknown,
  column: TableColumn | undefined,
): (cell: unknown) => unknown {
  const choices = column?.column.choices;
  return choices === undefined ? convert : (cell) => checked(checkedChoice(convert(cell), choices), cell, column);
}

function converter(value: Scalar, types: StoredTypes): (cell: unknown) => unknown {
  switch (value.kind) {
    case 'string':
      return String;
    case 'boolean':
      return (cell) => {
        const truth = BOOLEAN_CELLS.get(cell);
        if (truth !== undefined) return truth;
        throw mismatch(value, `holds ${showValue(cell)}`, 'Store 1 and 0, or declare another type');
      };
    case 'number':
      if (value.column === undefined || !isIntegerType(types.get(value.column.column) ?? '')) return toNumber;
      return (cell) => {
        const number = toNumber(cell);
        if (Math.abs(number) <= Number.MAX_SAFE_INTEGER) return number;
        throw mismatch(value, `holds about ${number}, which a number would round`, "Declare it as 'bigint'");
      };
    case 'bigint':
      return (cell) => {
        if (typeof cell === 'bigint') return cell;
        const whole = /^(-?\d+)(\.0*)?$/.exec(String(cell))?.[1];
        if (whole !== undefined) return BigInt(whole);
        throw mismatch(value, `holds ${showValue(cell)}`, "Declare it as 'number'");
      };
    case 'date':
      return (cell) => {
        const date = new Date(toNumber(cell));
        if (value.mayBeNaN || !Number.isNaN(date.getTime())) return date;
        throw mismatch(
          value,
          'holds a time outside the range of a Date',
          "Declare it as 'string' in a view that casts it to text",
        );
      };
  }
}

function unexpectedNull(value: Scalar): QuernError {
  if (value.column?.column.isList) {
    const fix = 'Allow a missing list with ?, and leave out NULL items in a view';
    return mismatch(value, 'holds NULL, or a list with a NULL in it', fix);
  }
  return mismatch(
    value,
    'holds NULL',
    `Declare it as ${showColumnType({ ...(value.column?.column ?? { kind: value.kind }), optional: true })}`,
  );
}

function mismatch({ column, kind }: Scalar, problem: string, fix: string): QuernError {
  if (column !== undefined) return columnMismatch(column, problem, fix);
  return new QuernError(
    'COLUMN_MISMATCH',
    `A computed ${kind} ${problem}, which the declared columns rule out. Check their types, and add ? where one may be NULL.`,
  );
}

// Loading with declared columns: each row gives those fields, and each value must fit.
import { showName, showValue } from '../../../planner/show-value.js';
import type { Memory } from '../../columns/arrays.js';
import type { Store } from '../../columns/column.js';
import { QuernError } from '../../errors.js';
import { Misfit } from '../../values/column-checks.js';
import { type ColumnShape, type DeclaredColumn, showColumnType } from '../../values/columns.js';
import { isInheritedName } from '../../values/fields.js';
import { isObject } from '../../values/kinds.js';
import { ColumnBuilder } from './column-builder.js';
import { type Fit, fitFor } from './fit.js';

interface Field {
  readonly name: string;
  readonly isInherited: boolean;
  readonly declared: DeclaredColumn;
  readonly fit: Fit;
  readonly builder: ColumnBuilder;
}

export class DeclaredColumns {
  private readonly fields: readonly Field[];
  private length = 0;

  constructor(
    columns: readonly DeclaredColumn[],
    expectedLength: number,
    private readonly step = 'table',
  ) {
    this.fields = columns.map((declared) => ({
      name: declared.name,
      isInherited: isInheritedName(declared.name),
      declared,
      fit: fitFor(declared),
      builder: new ColumnBuilder(declared.name, expectedLength, kindOf(declared)),
    }));
  }

  add(row: unknown): void {
    if (!isObject(row)) {
      throw new QuernError(
        'BAD_ROW',
        `${this.step}: the row at index ${this.length} is ${showValue(row)}. ` +
          'Columns hold the fields of objects, so wrap each row first: map(value => ({ value })).',
      );
    }
    for (const { name, isInherited, declared, fit, builder } of this.fields) {
      const given = isInherited && !Object.hasOwn(row, name) ? undefined : (row as Record<string, unknown>)[name];
      const value = fit(given);
      if (value instanceof Misfit) throw mismatch(this.step, this.length, declared, given, value);
      builder.add(value);
    }
    this.length++;
  }

  finish(memory: Memory): Store {
    const { length } = this;
    return { length, columns: this.fields.map(({ builder }) => builder.finish({ length, memory })) };
  }
}

export function kindOf({
  kind,
  isList,
  decimal,
  json,
}: ColumnShape): 'number' | 'date' | 'boolean' | 'text' | undefined {
  if (isList || decimal || json || kind === 'bigint') return undefined;
  return kind === 'string' ? 'text' : kind;
}

export function mismatch(
  step: string,
  index: number,
  column: DeclaredColumn,
  given: unknown,
  misfit: Misfit,
): QuernError {
  const isMissing = given === undefined || given === null;
  const fix = isMissing
    ? `Declare it as ${showColumnType({ ...column, optional: true })} to allow a missing value.`
    : `Convert the value first, or change the column's type from ${showColumnType(column)}.`;
  return new QuernError(
    'COLUMN_MISMATCH',
    `${step}: in the row at index ${index}, column ${showName(column.name)} has ${showValue(given)}, ` +
      `which ${misfit.problem}. ${fix}`,
  );
}

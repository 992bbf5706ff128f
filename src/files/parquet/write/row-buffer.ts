// The rows of the row group that is being gathered, by column.
import type { ColumnSource, SchemaElement } from 'hyparquet-writer';
import { showName, showValue } from '../../../../planner/show-value.js';
import { QuernError } from '../../../errors.js';
import { type Fit, fitFor } from '../../../table/load/fit.js';
import { Misfit } from '../../../values/column-checks.js';
import { type DeclaredColumn, showColumnType } from '../../../values/columns.js';
import { readField } from '../../../values/fields.js';
import { isObject } from '../../../values/kinds.js';
import { fixForOpaque, opaqueClassOf, unwritable } from '../../write/formats.js';
import { elementsOf } from './schema.js';
import { checkedText, DECLARE, Slot, type SlotStatistics } from './slot.js';
import { Unfit } from './unfit.js';

const STEP = 'writeParquet';

/** A group ends at whichever comes first, so that wide rows take no more memory than narrow ones. */
const GROUP_ROWS = 100_000;
const GROUP_BYTES = 16 * 1024 * 1024;

interface BufferedColumn {
  readonly name: string;
  readonly slot: Slot;
  readonly isRequired: boolean;
  /** Set for a declared column. */
  readonly fit: Fit | undefined;
  values: unknown[];
  tally: SlotStatistics;
}

const emptyTally = (): SlotStatistics => ({ bytes: 0, hidesBounds: false, hasNegativeZero: false });

export class RowBuffer {
  /** All the rows so far, and those of them that are held. */
  count = 0;
  held = 0;
  private readonly columns = new Map<string, BufferedColumn>();

  constructor(private readonly declared: readonly DeclaredColumn[] | undefined) {
    for (const column of declared ?? []) this.addColumn(column.name, column);
  }

  /** Tells whether the group is full. */
  add(row: unknown): boolean {
    const position = this.count + 1;
    if (!isObject(row) || Array.isArray(row) || ArrayBuffer.isView(row)) {
      throw unwritable(STEP, position, `is ${showValue(row)}. Map it to an object with a field for each column.`);
    }
    if (this.declared === undefined) this.findColumns(row, position);

    let bytes = 0;
    for (const { name, slot, fit, values, tally } of this.columns.values()) {
      const value = readField(row, name);
      try {
        values.push(slot.add(fit ? fit(value) : value, tally));
      } catch (error) {
        if (!(error instanceof Unfit)) throw error;
        throw unwritable(STEP, position, `has in column ${showName(name)} ${error.what}. ${error.fix}`);
      }
      bytes += tally.bytes;
    }
    this.count++;
    return ++this.held === GROUP_ROWS || bytes >= GROUP_BYTES;
  }

  /** Gives up the rows that are held. The schema must be asked for after it. */
  take(): ColumnSource[] {
    this.held = 0;
    return Array.from(this.columns.values(), (column) => {
      const { name, slot, values, tally } = column;
      naming(name, () => slot.fix());
      column.values = [];
      column.tally = emptyTally();
      return {
        name,
        data: values.map((value) => slot.finish(value)),
        statistics: !tally.hidesBounds,
        offsetIndex: false,
        ...(tally.hasNegativeZero && { encoding: 'PLAIN' }),
      };
    });
  }

  schema(): SchemaElement[] {
    const elements = [...this.columns.values()].flatMap(({ name, slot, isRequired }) =>
      elementsOf(name, slot, isRequired),
    );
    return [{ name: 'root', num_children: this.columns.size }, ...elements];
  }

  private findColumns(row: object, position: number): void {
    const names = Object.keys(row);
    const opaque = names.length === 0 ? opaqueClassOf(row) : undefined;
    if (opaque) throw unwritable(STEP, position, `is ${showValue(row)}, which has no fields. ${fixForOpaque(opaque)}`);
    for (const name of names) {
      if (this.columns.has(name)) continue;
      if (this.held === this.count) this.addColumn(name, undefined);
      else if (readField(row, name) !== undefined) {
        throw unwritable(STEP, position, `has the new field ${showName(name)}. ${DECLARE}.`);
      }
    }
  }

  private addColumn(name: string, declared: DeclaredColumn | undefined): void {
    naming(name, () => checkedText(name));
    this.columns.set(name, {
      name,
      slot: declared ? declaredSlot(declared) : new Slot(),
      isRequired: declared?.optional === false,
      fit: declared && declaredFit(declared),
      values: new Array(this.held).fill(null),
      tally: emptyTally(),
    });
  }
}

/** For what is wrong with a column as a whole. */
function naming(column: string, check: () => unknown): void {
  try {
    check();
  } catch (error) {
    if (!(error instanceof Unfit)) throw error;
    throw new QuernError('BAD_ROW', `${STEP}: column ${showName(column)} has ${error.what}. ${error.fix}`);
  }
}

function declaredSlot({ kind, isList, decimal, json }: DeclaredColumn): Slot {
  if (!isList) return new Slot().declare(json ? 'json' : decimal ? 'decimal' : kind);
  const list = new Slot().declare('list');
  list.part('element').declare(kind);
  return list;
}

function declaredFit(column: DeclaredColumn): Fit {
  // A schema turns stored JSON into a row's value, and not the other way.
  const fit = fitFor(column.json ? { ...column, json: { schema: undefined } } : column);
  return (value) => {
    const fitted = fit(value);
    if (!(fitted instanceof Misfit)) return column.json ? jsonText(fitted) : fitted;
    if (value !== undefined && value !== null) {
      throw new Unfit(`${showValue(value)}, which ${fitted.problem}`, "Convert it first, or mend the column's type.");
    }
    throw new Unfit('no value', `Declare it as ${showColumnType({ ...column, optional: true })} to allow that.`);
  };
}

function jsonText(value: unknown): string | undefined {
  try {
    return JSON.stringify(value);
  } catch (error) {
    if (!(error instanceof TypeError || error instanceof RangeError)) throw error;
    throw new Unfit('a value that is circular, or too deep for JSON', 'Flatten it.');
  }
}

import { showValue } from '../../../planner/show-value.js';
import { isPlainColumn } from '../../values/columns.js';
import type { Found } from '../bad-rows.js';
import type { PendingRows } from '../collect-rows.js';
import { FileError } from '../file-error.js';
import { BadCell } from './bad-cell.js';
import { type Converter, converterFor } from './converters.js';
import type { Header } from './header-types.js';
import type { NumberHistory } from './number-history.js';
import type { CsvSettings } from './options.js';
import type { Records } from './records.js';
import { IF_FOOTER, ShapeChecker } from './shape.js';
import { settleStyles } from './styles.js';

type Row = Record<string, unknown>;

/** What a run needs of each row. */
export interface RowRequest {
  /** The fields that are read, if that is known. */
  readonly fields: readonly string[] | undefined;
  /** Whether a bad cell drops its row, so that even a column which is not read can change the answer. */
  readonly skipsBadRows: boolean;
  readonly numbers: NumberHistory;
}

interface Field {
  readonly name: string;
  readonly index: number;
  readonly convert: Converter;
  readonly isKept: boolean;
}

/** Turns one file's records into rows. */
export class CsvRowMaker {
  private readonly fields: readonly Field[];
  /** A copy has each field as its own already, so assigning to one named `__proto__` is safe. */
  private readonly template: Row;
  private readonly shape: ShapeChecker;

  constructor(settings: CsvSettings, header: Header, sample: readonly (readonly string[])[], request: RowRequest) {
    const styleOf = settleStyles(header, sample, settings, request.numbers);
    const wanted = request.fields && new Set(request.fields);
    const isWanted = (name: string): boolean => wanted?.has(name) ?? true;
    this.fields = header.columns.flatMap((column) => {
      const { name, index, kind } = column;
      const isKept = isWanted(name);
      const takesAnyCell = kind === 'string' && isPlainColumn(column);
      if (index === undefined || (!isKept && (takesAnyCell || !request.skipsBadRows))) return [];
      return [{ name, index, isKept, convert: converterFor(column, styleOf(column), settings) }];
    });

    const entries: [string, unknown][] = header.columns.map(({ name }) => [name, undefined]);
    // With a schema, the name is added to what that gives.
    if (settings.fileColumn !== undefined && !settings.schema) entries.push([settings.fileColumn, settings.file]);
    this.template = Object.fromEntries(entries.filter(([name]) => isWanted(name)));
    this.shape = new ShapeChecker(settings, header, sample[0]);
  }

  /** What `collectRows` gives where there is no schema. On short rows, this plain loop is a few percent faster. */
  convert(records: Records): Found<Row>[] {
    const found: Found<Row>[] = [];
    let rows: Row[] = [];
    for (let position = 0; position < records.rows.length; position++) {
      const row = this.rowAt(records, position);
      if (row instanceof FileError) {
        found.push(rows, row);
        rows = [];
      } else {
        rows.push(row);
      }
    }
    found.push(rows);
    return found;
  }

  rowsOf(records: Records): PendingRows {
    return { count: records.rows.length, rowAt: (position) => this.rowAt(records, position), placeOf: records.placeOf };
  }

  private rowAt(records: Records, position: number): Row | FileError {
    const fault = this.shape.faultAt(records, position);
    if (fault !== undefined) return fault;
    const cells = records.rows[position] as string[];
    const row = { ...this.template };
    for (const { name, index, convert, isKept } of this.fields) {
      const value = convert(cells[index] as string);
      if (typeof value === 'object' && value instanceof BadCell)
        return cellError(records, position, name, index, value);
      if (isKept) row[name] = value;
    }
    return row;
  }
}

function cellError(records: Records, position: number, name: string, index: number, badCell: BadCell): FileError {
  const cells = records.rows[position] as string[];
  const value = cells[index];
  // A spreadsheet pads a note below its table with delimiters.
  const mayBeNote = !badCell.isAmbiguous && cells.length > 1 && cells.slice(1).every((cell) => cell === '');
  return new FileError(
    badCell.isAmbiguous ? 'FILE_AMBIGUOUS' : 'FILE_ROW',
    { ...records.placeOf(position), column: name, value },
    `${showValue(value)} ${badCell.reason}${mayBeNote ? ` ${IF_FOOTER}` : ''}`,
  );
}

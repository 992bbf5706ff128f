import { showValue } from '../../../planner/show-value.js';
import { isPlainColumn } from '../../values/columns.js';
import type { Found } from '../bad-rows.js';
import { FileError } from '../file-error.js';
import { damageError, isDamaged } from '../text/encoding.js';
import { type Converter, converterFor } from './converters.js';
import { type Header, IF_TITLE } from './header.js';
import type { CsvSettings } from './options.js';
import type { Records } from './records.js';
import { Refusal } from './refusal.js';
import { settleStyles } from './styles.js';

type Row = Record<string, unknown>;

/** What a run needs of each row. */
export interface RowRequest {
  /** The fields that are read, if that is known. */
  readonly fields: readonly string[] | undefined;
  /** Whether a bad cell drops its row, so that even a column which is not read can change the answer. */
  readonly skipsBadRows: boolean;
}

interface Field {
  readonly name: string;
  readonly index: number;
  readonly convert: Converter;
  readonly isKept: boolean;
}

/** Turns one run's records into rows. */
export class RowMaker {
  private readonly fields: readonly Field[];
  /** A copy has each field as its own already, so assigning to one named `__proto__` is safe. */
  private readonly template: Row;
  /** The numbers of cells that a row may have. Past the header's last name, they are trailing delimiters. */
  private readonly widths: readonly number[];
  /** A row's cells from here on must be empty. */
  private readonly filledWidth: number;

  constructor(
    private readonly settings: CsvSettings,
    private readonly header: Header,
    sample: readonly (readonly string[])[],
    request: RowRequest,
  ) {
    const styleOf = settleStyles(header, sample, settings);
    const wanted = request.fields && new Set(request.fields);
    this.fields = header.columns.flatMap((column) => {
      const { name, index, kind } = column;
      const isKept = wanted?.has(name) ?? true;
      const takesAnyCell = kind === 'string' && isPlainColumn(column);
      if (!isKept && (takesAnyCell || !request.skipsBadRows)) return [];
      return [{ name, index, isKept, convert: converterFor(column, styleOf(column), settings) }];
    });
    this.template = Object.fromEntries(this.fields.filter(({ isKept }) => isKept).map(({ name }) => [name, undefined]));

    const [first = []] = sample;
    const firstHasTrailers = first.length > header.width && first.slice(header.width).every((cell) => cell === '');
    this.widths = [header.width, header.cells.length, firstHasTrailers ? first.length : header.width];
    this.filledWidth = settings.columns === undefined ? header.width : header.cells.length;
  }

  /** Gives the rows of some records, and each bad one as an error in its place. */
  convert(records: Records): Found<Row>[] {
    const { width, cells: headerCells } = this.header;
    const [, secondName] = headerCells;
    const found: Found<Row>[] = [];
    let rows: Row[] = [];
    for (let position = 0; position < records.rows.length; position++) {
      const cells = records.rows[position] as string[];
      const line = records.lines[position] as number;
      const isSuspect = records.damaged || cells.length !== width || (width > 1 && cells[1] === secondName);
      const row = (isSuspect ? this.fault(cells, line, records) : undefined) ?? this.rowOf(cells, line);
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

  private rowOf(cells: readonly string[], line: number): Row | FileError {
    const row = { ...this.template };
    for (const { name, index, convert, isKept } of this.fields) {
      const cell = cells[index] as string;
      const value = convert(cell);
      if (typeof value === 'object' && value instanceof Refusal) {
        const place = { file: this.settings.file, line, column: name, value: cell };
        return new FileError(
          value.isAmbiguous ? 'FILE_AMBIGUOUS' : 'FILE_ROW',
          place,
          `${showValue(cell)} ${value.reason}`,
        );
      }
      if (isKept) row[name] = value;
    }
    return row;
  }

  private fault(cells: readonly string[], line: number, records: Records): FileError | undefined {
    const { settings, header } = this;
    const { file } = settings;
    const damagedAt = records.damaged ? cells.findIndex(isDamaged) : -1;
    if (damagedAt !== -1) {
      return damageError(
        settings,
        { line, column: header.names[damagedAt] || damagedAt + 1 },
        cells[damagedAt] as string,
      );
    }

    if (!this.widths.includes(cells.length) || cells.some((cell, index) => index >= this.filledWidth && cell !== '')) {
      const value = records.lineText(line);
      const isShort = cells.length < header.width;
      const column = isShort ? header.names[cells.length] || cells.length + 1 : header.width + 1;
      return new FileError(
        'FILE_ROW',
        { file, line, column, value },
        `${showValue(value)} has ${cells.length} ${cells.length === 1 ? 'cell' : 'cells'}, but the header on line ` +
          `${header.line} names ${header.width}. A cell that holds ${showValue(header.dialect.delimiter)} needs ` +
          `quotes. ${this.adviceForRagged(isShort)}`,
      );
    }

    // The text is compared, not the cells, so that quotes can mark a row as data. `trim` also drops a byte order mark.
    if (header.width > 1 && cells[1] === header.cells[1] && records.lineText(line).trim() === header.text.trim()) {
      const problem = 'the header is repeated, as when files are joined. Remove it, or pass onError to skip it.';
      return new FileError('FILE_ROW', { file, line, value: header.text }, problem);
    }
    return undefined;
  }

  private adviceForRagged(isShort: boolean): string {
    const { settings, header } = this;
    const mayBeTitle = !isShort && settings.columns === undefined && header.width <= 2;
    const advice = mayBeTitle ? IF_TITLE : 'Mend the row, or pass onError to skip such rows.';
    // Where a spreadsheet's delimiter is a semicolon, it saves a lone column of 1,5 and 2,5 with no quotes.
    const isCommaAssumed =
      header.cells.length === 1 && settings.delimiter === undefined && header.dialect.delimiter === ',';
    return isCommaAssumed ? `${advice} If the file has one column, pass delimiter: ';'.` : advice;
  }
}

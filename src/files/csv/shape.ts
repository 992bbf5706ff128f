import { showValue } from '../../../planner/show-value.js';
import { FileError } from '../file-error.js';
import { damageError, isDamaged } from '../text/encoding.js';
import { IF_TITLE } from './header.js';
import type { Header } from './header-types.js';
import type { CsvSettings } from './options.js';
import { IF_PLAIN_QUOTES, mayBeSeveralRows } from './quotes.js';
import type { Records } from './records.js';

export const IF_FOOTER = 'If it is a line below the data, pass skipFooter.';

/** Finds what is wrong with a row as a whole, whatever the types of its cells. */
export class ShapeChecker {
  /** The numbers of cells that a row may have. Past the header's last name, they are trailing delimiters. */
  private readonly widths: readonly number[];
  /** A row's cells from here on must be empty. */
  private readonly filledWidth: number;
  private readonly width: number;
  private readonly secondName: string | undefined;

  constructor(
    private readonly settings: CsvSettings,
    private readonly header: Header,
    first: readonly string[] = [],
  ) {
    const firstHasTrailers = first.length > header.width && first.slice(header.width).every((cell) => cell === '');
    this.widths = [header.width, header.cells.length, firstHasTrailers ? first.length : header.width];
    this.filledWidth = settings.columns === undefined ? header.width : header.cells.length;
    this.width = header.width;
    this.secondName = header.width > 1 ? header.cells[1] : undefined;
  }

  faultAt(records: Records, position: number): FileError | undefined {
    const cells = records.rows[position] as string[];
    const isSuspect =
      records.damaged ||
      cells.length !== this.width ||
      (this.width > 1 && cells[1] === this.secondName) ||
      (records.hasBreaksInCells && records.lines[position + 1] !== (records.lines[position] as number) + 1);
    return isSuspect ? this.examine(cells, records, position) : undefined;
  }

  private examine(cells: readonly string[], records: Records, position: number): FileError | undefined {
    const { settings, header } = this;
    if (records.hasBreaksInCells && settings.quote === undefined) {
      const place = records.placeOf(position);
      if (mayBeSeveralRows(place.raw, header.dialect.delimiter, header.cells.length)) {
        return new FileError(
          'FILE_AMBIGUOUS',
          { ...place, value: place.raw },
          `${showValue(place.raw)} may be one row with a line break in quotes, or several rows whose quotes are ` +
            'ordinary text. Pass quote: true or quote: false.',
        );
      }
    }

    const damagedAt = records.damaged ? cells.findIndex(isDamaged) : -1;
    if (damagedAt !== -1) {
      const column = header.names[damagedAt] || damagedAt + 1;
      return damageError(settings, { ...records.placeOf(position), column }, cells[damagedAt] as string);
    }

    if (!this.widths.includes(cells.length) || cells.some((cell, index) => index >= this.filledWidth && cell !== '')) {
      return this.ragged(cells, records, position);
    }

    // The text is compared, not the cells, so that quotes can mark a row as data. `trim` also drops a byte order mark.
    if (header.width > 1 && cells[1] === this.secondName) {
      const place = records.placeOf(position);
      if (place.raw.trim() !== header.raw?.trim()) return undefined;
      const problem = 'the header is repeated, as when files are joined. Remove it, or pass onError to skip it.';
      return new FileError('FILE_ROW', { ...place, value: header.text }, problem);
    }
    return undefined;
  }

  private ragged(cells: readonly string[], records: Records, position: number): FileError {
    const { header } = this;
    const place = records.placeOf(position);
    const value = place.raw.split(/[\r\n]/, 1).join();
    const isShort = cells.length < header.width;
    const column = isShort ? header.names[cells.length] || cells.length + 1 : header.width + 1;
    const namer = header.raw === undefined ? 'columns' : `the header on line ${header.line}`;
    return new FileError(
      'FILE_ROW',
      { ...place, column, value },
      `${showValue(value)} has ${cells.length} ${cells.length === 1 ? 'cell' : 'cells'}, but ${namer} names ` +
        `${header.width}. ${this.adviceForRagged(cells, place.raw).join(' ')}`,
    );
  }

  private adviceForRagged(cells: readonly string[], raw: string): string[] {
    const { settings, header } = this;
    const { delimiter, quote } = header.dialect;
    const orSkip = 'Mend the row, or pass onError to skip such rows.';
    if (cells.length < header.width) {
      return [IF_FOOTER, ...(quote && raw.includes('"') ? [IF_PLAIN_QUOTES] : []), orSkip];
    }
    if (cells.length <= header.cells.length)
      return [IF_TITLE, 'To name the columns that have no name, pass header: [...].'];

    const advice = [quote ? `A cell that holds ${showValue(delimiter)} needs quotes.` : 'Check quote: false.'];
    if (header.raw === undefined) advice.push('With header: false, columns must name every cell.');
    advice.push(settings.columns === undefined && header.width <= 2 ? IF_TITLE : orSkip, IF_FOOTER);
    // Where a spreadsheet's delimiter is a semicolon, it saves a lone column of 1,5 and 2,5 with no quotes.
    if (header.cells.length === 1 && settings.delimiter === undefined && delimiter === ',') {
      advice.push("If the file has one column, pass delimiter: ';'.");
    }
    return advice;
  }
}

import { showName, showValue } from '../../../planner/show-value.js';
import { type Columns, type DeclaredColumn, readColumns } from '../../values/columns.js';
import { BadCell } from '../csv/bad-cell.js';
import { converterFor } from '../csv/converters.js';
import type { Header } from '../csv/header-types.js';
import { checkFileColumn, showNames } from '../csv/names.js';
import { NumberHistory } from '../csv/number-history.js';
import { type CsvOptions, type CsvSettings, csvSettings } from '../csv/options.js';
import { ShapeChecker } from '../csv/shape.js';
import { Sample, settleStyles } from '../csv/styles.js';
import { type CsvTable, openTable } from '../csv/table.js';
import { readEachFile } from '../each-file.js';
import { FileError } from '../file-error.js';
import type { Input, InputFile } from '../input/input.js';
import { lookAhead } from '../look-ahead.js';
import { SameColumns } from '../same-columns.js';
import { readBlocks } from '../text/blocks.js';
import { detach } from '../text/detach.js';
import { ColumnTally, type Witnesses } from './tally.js';

/** The little that is kept of a file. */
interface Survey {
  readonly settings: CsvSettings;
  readonly dialect: Header['dialect'];
  /** By the column's name. */
  readonly witnesses: ReadonlyMap<string, Witnesses>;
}

/** What `inferColumns` gives. It takes one pass, since the input may allow no second. */
export async function columnsOfInput(input: Input, options: CsvOptions<unknown>): Promise<Columns> {
  const { columns: overruled = [], ...checked } = csvSettings('inferColumns', options);
  const tallies = new Map<string, ColumnTally>();
  const surveys: Survey[] = [];
  const sameColumns = new SameColumns();
  let lastFile = '';

  async function* survey(file: InputFile): AsyncGenerator<FileError> {
    const settings = { ...checked, columns: undefined, file: file.name };
    const blocks = readBlocks(file, settings, undefined);
    lastFile = file.name;
    try {
      const table = await openTable(blocks, settings);
      if (table === undefined) {
        const problem = 'it is empty, so it has no header. Check what wrote it.';
        throw new FileError('FILE_HEADER', { file: file.name, line: 1 }, problem);
      }
      if (settings.absentColumns === 'error') {
        checkFileColumn(table.header, settings);
        sameColumns.check(table.header.columns, { file: file.name, line: table.header.line });
      }
      const witnesses = new Map<string, Witnesses>();
      const own = table.header.columns.map((column) => {
        const name = detach(column.name);
        const tally = tallies.get(name) ?? new ColumnTally();
        tallies.set(name, tally);
        witnesses.set(name, tally.startFile());
        return tally;
      });
      surveys.push({ settings, dialect: table.header.dialect, witnesses });
      yield* tallyRows(table, own, settings);
    } finally {
      await blocks.return(undefined);
    }
  }
  // It has no rows to give, so the first step is the whole run.
  await readEachFile(input, undefined, options, survey).next();

  const unknown = overruled.find(({ name }) => !tallies.has(name));
  if (unknown !== undefined) {
    const problem = `the header lacks ${showName(unknown.name)}. It has ${showNames([...tallies.keys()])}. Correct columns.`;
    throw new FileError('FILE_HEADER', { file: lastFile, column: unknown.name }, problem);
  }
  const inferred = [...tallies].map(([name, tally]) => [name, tally.type(tally.fileCount < surveys.length)]);
  const columns: Columns = { ...Object.fromEntries(inferred), ...options.columns };
  const history = new NumberHistory();
  for (const file of surveys) rehearse(file, readColumns(columns, 'inferColumns'), history);
  return columns;
}

/** Gives the bad rows, and counts the others. */
async function* tallyRows(
  { header, records }: CsvTable,
  tallies: readonly ColumnTally[],
  settings: CsvSettings,
): AsyncGenerator<FileError> {
  const sample = new Sample(true);
  const { items } = await lookAhead(records, (item) => sample.add(item));
  const shape = new ShapeChecker(settings, header, sample.rows[0]);
  let rowCount = 0;
  for await (const item of items) {
    if (item instanceof FileError) {
      yield item;
      continue;
    }
    for (const [position, cells] of item.rows.entries()) {
      const isSampled = rowCount++ < sample.rows.length;
      const fault = shape.faultAt(item, position);
      if (fault !== undefined) {
        yield fault;
        continue;
      }
      const line = item.lines[position] as number;
      for (const [index, tally] of tallies.entries()) tally.add(cells[index] as string, line, isSampled, settings);
    }
  }
}

/** Reads one cell of each form as `csv` will, so that what it would find ambiguous is reported now. */
function rehearse(
  { settings, dialect, witnesses }: Survey,
  declared: readonly DeclaredColumn[],
  history: NumberHistory,
): void {
  const columns = declared.map((column, index) => ({ ...column, index }));
  const cells = columns
    .flatMap((column) => {
      const { name, kind, isList } = column;
      const forms = (kind === 'number' || kind === 'date') && !isList ? witnesses.get(name)?.[kind] : undefined;
      return Array.from(forms?.values() ?? [], (witness) => ({ ...witness, column }));
    })
    .sort((a, b) => a.line - b.line);
  const blank = columns.map(() => '');
  const sample = cells.filter(({ isSampled }) => isSampled).map(({ column, cell }) => blank.with(column.index, cell));
  const styleOf = settleStyles({ columns, dialect, cells: blank, width: blank.length }, sample, settings, history);

  for (const { column, cell, line } of cells) {
    const value = converterFor(column, styleOf(column), settings)(cell);
    if (!(value instanceof BadCell)) continue;
    throw new FileError(
      'FILE_AMBIGUOUS',
      { file: settings.file, line, column: column.name, value: cell },
      `${showValue(cell)} ${value.reason} To keep it as text, pass columns: { ${showName(column.name)}: 'string' }.`,
    );
  }
}

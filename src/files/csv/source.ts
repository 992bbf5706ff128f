import type { ExternalSource } from '../../feeds/external-source.js';
import { isPromise } from '../../values/kinds.js';
import type { Found } from '../bad-rows.js';
import { readEachFile } from '../each-file.js';
import { FileError } from '../file-error.js';
import { type FinishRow, rowFinisher } from '../finish-row.js';
import type { Input } from '../input/input.js';
import { lookAhead } from '../look-ahead.js';
import { readBlocks, type TextBlock } from '../text/blocks.js';
import { checkFirstRow } from './header-doubts.js';
import { headerComparer } from './names.js';
import { NumberHistory } from './number-history.js';
import { type CsvOptions, type CsvSettings, csvSettings } from './options.js';
import type { Records } from './records.js';
import { CsvRowMaker, type RowRequest } from './rows.js';
import { hasOpenStyle, Sample } from './styles.js';
import { openTable } from './table.js';

/** What the files of one run share. */
interface CsvRun extends RowRequest {
  readonly compareHeader: ReturnType<typeof headerComparer>;
}

/** The source behind `csv`. */
export function csvSource(input: Input, options: CsvOptions<unknown>, chunkBytes?: number): ExternalSource {
  const settings = csvSettings('csv', options, chunkBytes);
  const { onError, onProgress, schema } = options;
  return {
    label: `csv ${input.label}`,
    callbacks: { onError, onProgress, schema: schema?.['~standard'].validate },
    batches({ columns, signal }) {
      const run: CsvRun = {
        // The plan's fields are those of the schema's output, which says nothing of its input.
        fields: schema ? undefined : columns,
        skipsBadRows: onError !== undefined,
        numbers: new NumberHistory(),
        compareHeader: headerComparer(),
      };
      return readEachFile(input, signal, { onError, onProgress }, (file) =>
        readCsv(readBlocks(file, settings, signal), { ...settings, file: file.name }, run),
      );
    },
  };
}

async function* readCsv(
  blocks: AsyncGenerator<TextBlock>,
  settings: CsvSettings,
  run: CsvRun,
): AsyncGenerator<Found<unknown>> {
  try {
    const table = await openTable(blocks, settings);
    if (table === undefined) return;
    const { header, records } = table;
    run.compareHeader(header, settings);

    const sample = new Sample(hasOpenStyle(header, settings));
    const { items } = await lookAhead(records, (item) => sample.add(item));
    // With onError, every cell is checked anyway, and the row is reported.
    if (settings.header === false && !run.skipsBadRows) checkFirstRow(sample.rows[0] ?? [], header, settings);
    const maker = new CsvRowMaker(settings, header, sample.rows, run);
    const finish = settings.schema && rowFinisher(settings.file, settings);
    for await (const item of items) {
      if (item instanceof FileError) yield item;
      else if (finish === undefined) yield* maker.convert(item);
      else yield* finishRows(item, maker, finish);
    }
  } finally {
    await blocks.return(undefined);
  }
}

async function* finishRows(records: Records, maker: CsvRowMaker, finish: FinishRow): AsyncGenerator<Found<unknown>> {
  let rows: unknown[] = [];
  for (let position = 0; position < records.rows.length; position++) {
    let row: unknown;
    try {
      row = maker.rowAt(records, position);
      if (!(row instanceof FileError)) row = finish(row, () => records.placeOf(position));
      if (isPromise(row)) row = await row;
    } catch (error) {
      yield rows;
      throw error;
    }
    if (row instanceof FileError) {
      yield rows;
      yield row;
      rows = [];
    } else {
      rows.push(row);
    }
  }
  yield rows;
}

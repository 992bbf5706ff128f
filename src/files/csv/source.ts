import type { ExternalSource } from '../../feeds/external-source.js';
import type { Found } from '../bad-rows.js';
import { collectRows } from '../collect-rows.js';
import { readEachFile } from '../each-file.js';
import { FileError } from '../file-error.js';
import { rowFinisher } from '../finish-row.js';
import type { Input } from '../input/input.js';
import { lookAhead } from '../look-ahead.js';
import { SameColumns } from '../same-columns.js';
import { readBlocks, type TextBlock } from '../text/blocks.js';
import { checkFirstRow } from './header-doubts.js';
import { checkFileColumn } from './names.js';
import { NumberHistory } from './number-history.js';
import { type CsvOptions, type CsvSettings, csvSettings } from './options.js';
import { CsvRowMaker, type RowRequest } from './rows.js';
import { hasOpenStyle, Sample } from './styles.js';
import { openTable } from './table.js';

/** What the files of one run share. */
interface CsvRun extends RowRequest {
  readonly sameColumns: SameColumns;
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
        sameColumns: new SameColumns(),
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
    checkFileColumn(header, settings);
    run.sameColumns.check(header.columns, { file: settings.file, line: header.line });

    const sample = new Sample(hasOpenStyle(header, settings));
    const { items } = await lookAhead(records, (item) => sample.add(item));
    // With onError, every cell is checked anyway, and the row is reported.
    if (settings.header === false && !run.skipsBadRows) checkFirstRow(sample.rows[0] ?? [], header, settings);
    const maker = new CsvRowMaker(settings, header, sample.rows, run);
    // Without a schema, the maker adds the file's name itself.
    const finish = settings.schema && rowFinisher(settings.file, settings);
    for await (const item of items) {
      if (item instanceof FileError) yield item;
      else if (finish === undefined) yield* maker.convert(item);
      else yield* collectRows(maker.rowsOf(item), finish);
    }
  } finally {
    await blocks.return(undefined);
  }
}

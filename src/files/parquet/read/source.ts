import type { BatchRequest, ExternalSource } from '../../../feeds/external-source.js';
import { discardUnread, type Input, type InputFile } from '../../input/input.js';
import { progressReporter } from '../../input/progress.js';
import { SameColumns } from '../../same-columns.js';
import { type ParquetOptions, type ParquetSettings, parquetSettings } from '../options.js';
import { checkReadable, columnsOf, type RowColumn } from './columns.js';
import { explained } from './faults.js';
import { type ParquetFile, readFooter } from './open-file.js';
import { type ExtentOf, mayPrune, prunerOf } from './prune.js';
import { type Row, type RowLayout, readGroup } from './row-group.js';
import { Statistics } from './statistics.js';

/** The source behind `parquet`. It needs no limit, since it fetches a page only when a row of it is asked for. */
export function parquetSource(input: Input, options: ParquetOptions): ExternalSource {
  const settings = parquetSettings(options);
  const { declared = [], fileColumn, onProgress } = settings;
  const schemas = declared.map(({ name, json }) => [`columns.${name}`, json?.schema?.['~standard'].validate]);
  return {
    label: `parquet ${input.label}`,
    callbacks: { onProgress, ...Object.fromEntries(schemas.filter(([, validate]) => validate !== undefined)) },
    // Statistics only rule out whole groups, so the filter stays.
    accepts: (condition) => mayPrune(condition) && 'inexact',
    typeOf(name) {
      if (name === fileColumn) return { kind: 'string', optional: false };
      const column = declared.find((column) => column.name === name);
      if (column === undefined || column.isList || column.decimal || column.json) return undefined;
      return { kind: column.kind, optional: column.optional };
    },
    batches: (request) => new Run(settings, request).read(input),
  };
}

class Run {
  private readonly mayPass: (extentOf: ExtentOf) => boolean;
  private readonly sameColumns = new SameColumns();

  constructor(
    private readonly settings: ParquetSettings,
    private readonly request: BatchRequest,
  ) {
    this.mayPass = prunerOf(request.conditions);
  }

  async *read(input: Input): AsyncGenerator<Row[]> {
    const files = await input.files(this.request.signal);
    try {
      yield* this.readFiles(files);
    } finally {
      discardUnread(files);
    }
  }

  private async *readFiles(files: readonly InputFile[]): AsyncGenerator<Row[]> {
    const { signal } = this.request;
    const reportInAll = progressReporter(files, this.settings.onProgress);
    let bytesBefore = 0;
    const report = (position: number): void => reportInAll(bytesBefore + position);

    for (const file of files) {
      signal.throwIfAborted();
      const ranges = await file.openRanges(signal);
      try {
        if (this.mayPass(this.extentOfName(file))) yield* this.readFile(await readFooter(file, ranges), report);
      } catch (error) {
        throw explained(error, { file: file.name });
      } finally {
        await ranges.close();
      }
      bytesBefore += ranges.size;
      report(0);
    }
  }

  private async *readFile(file: ParquetFile, report: (position: number) => void): AsyncGenerator<Row[]> {
    // `writeParquet` writes such a file when it has neither rows nor declared columns.
    if (file.fields.length === 0 && file.groups.length === 0) return;
    if (this.settings.declared === undefined) this.sameColumns.check(file.fields, { file: file.input.name });
    const columns = columnsOf(file, this.settings);
    const layout = this.layoutOf(file, columns);
    const byName = new Map(columns.map((column) => [column.name, column]));
    const statistics = new Statistics(file);
    const extentOfName = this.extentOfName(file.input);

    let rowsBefore = 0;
    for (const [index, group] of file.groups.entries()) {
      if (group.rowCount === 0) continue;
      this.request.signal.throwIfAborted();
      const extentOf: ExtentOf = (name) => {
        const column = byName.get(name);
        return column === undefined ? extentOfName(name) : statistics.extentOf(column, index);
      };
      if (this.mayPass(extentOf)) yield* readGroup(file, group, layout, rowsBefore);
      rowsBefore += group.rowCount;
      report(group.chunks.at(-1)?.end ?? 0);
    }
  }

  private extentOfName({ name: file }: InputFile): ExtentOf {
    return (name) =>
      name === this.settings.fileColumn ? { unordered: [], range: { min: file, max: file } } : undefined;
  }

  private layoutOf(file: ParquetFile, all: readonly RowColumn[]): RowLayout {
    const wanted = this.request.columns && new Set(this.request.columns);
    const isWanted = (name: string): boolean => wanted?.has(name) ?? true;
    const kept = all.filter(({ name }) => isWanted(name));
    const entries: [string, unknown][] = kept.map(({ name }) => [name, undefined]);
    const { fileColumn } = this.settings;
    if (fileColumn !== undefined && isWanted(fileColumn)) entries.push([fileColumn, file.input.name]);

    const columns = kept.flatMap(({ type, ...column }) => (type === undefined ? [] : { ...column, type }));
    for (const { name, type } of columns) checkReadable(file, name, type);
    return { template: Object.fromEntries(entries), columns };
  }
}

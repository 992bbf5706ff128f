import { type AsyncQuery, type Columns, from, oneOf } from 'quern';
import {
  type CsvOptions,
  csv,
  csvStream,
  type FileInput,
  inferColumns,
  jsonLines,
  jsonLinesStream,
  lines,
} from 'quern/files';
import * as node from 'quern/node';
import { expectAssignable, expectType } from 'tsd';
import { z } from 'zod';

declare const file: File;
declare const picked: FileList;
declare const stream: ReadableStream<Uint8Array>;

for (const input of [
  file,
  picked,
  [file],
  stream,
  new Uint8Array(),
  new ArrayBuffer(0),
  fetch('/a'),
  () => fetch('/a'),
]) {
  expectAssignable<FileInput>(input);
  expectType<AsyncQuery<string>>(lines(input));
  expectType<AsyncQuery<string>>(node.lines(input));
}
node.csv(['a.csv', new URL('file:///b.csv'), file]);
node.csv(async () => ['a.csv']);
// @ts-expect-error Only quern/node reads paths.
csv('a.csv');
// @ts-expect-error Rows are no file.
csv([{ id: 1 }]);

// The options that change the row.
const columns = { id: 'number', note: 'string?' } as const;
expectType<AsyncQuery<{ id: number; note: string | undefined }>>(
  csv(file, { columns, header: false, quote: false, skipFooter: 1, timeZone: 'UTC', absentColumns: 'missing' }),
);
expectType<AsyncQuery<{ id: number; file: string }>>(csv(file, { columns: { id: 'number' }, fileColumn: 'file' }));
expectType<AsyncQuery<{ id: number }>>(csv(file, { header: ['id', 'other'], columns: { id: 'number' } }));
expectType<AsyncQuery<Record<'a' | 'b', string>>>(csv(file, { header: ['a', 'b'] }));
expectType<AsyncQuery<{ a: string; from: string }>>(node.csv('*.csv', { header: ['a'], fileColumn: 'from' }));
expectType<AsyncQuery<Record<string, string>>>(csv(file, { fileColumn: 'file' }));

const schema = z.object({ id: z.coerce.number() });
expectType<AsyncQuery<{ id: number }>>(csv(file, { schema }));
expectType<AsyncQuery<{ id: number; file: string }>>(csv(file, { columns, schema, fileColumn: 'file' }));
expectType<AsyncQuery<{ id: number; file: string }>>(jsonLines(file, { schema, fileColumn: 'file' }));
expectType<AsyncQuery<{ file: string }>>(jsonLines(file, { fileColumn: 'file' }));
expectType<AsyncQuery<{ file: string }>>(jsonLines<{ file: string }>(file, { fileColumn: 'file' }));

declare const shared: CsvOptions;
expectType<AsyncQuery<{ id: number; note: string | undefined }>>(csv(file, { ...shared, columns }));
// @ts-expect-error Quotes are on or off.
csv(file, { quote: "'" });
// @ts-expect-error There is no such choice.
csv(file, { columns, absentColumns: 'skip' });

csv(file, {
  columns,
  onError(error) {
    expectType<string | undefined>(error.raw);
    expectType<string | undefined>(error.header);
  },
});

const inferred = await inferColumns(file, { dateFormat: 'DD/MM/YYYY' });
expectAssignable<Columns>(inferred);
expectType<AsyncQuery<{ [name: string]: string | number | boolean | Date | undefined }>>(
  csv(file, { columns: inferred }),
);
expectAssignable<Columns>(await node.inferColumns('a.csv', { columns: { status: oneOf('new', 'paid') } }));

const people = from([{ id: 1, born: new Date() }]);
expectAssignable<ReadableStream<Uint8Array>>(jsonLinesStream(people));
new Response(csvStream(people, { columns: ['born'], dateFormat: 'DD.MM.YYYY', timeZone: 'Europe/Berlin' }));
node.writeCsv(people, 'a.csv', { append: true, dateFormat: 'excel', timeZone: 'UTC' });
// @ts-expect-error There is no such field.
csvStream(people, { columns: ['age'] });
// @ts-expect-error A stream has nothing to add to.
csvStream(people, { append: true });

// A row's type may also come from where the query goes.
export const events: AsyncQuery<{ id: number }> = jsonLines(file);
export const readAny = <T>(input: Blob): AsyncQuery<T> => jsonLines<T>(input);

import { type AsyncQuery, from, type QuernError } from 'quern';
import { type CsvOptions, csv, jsonLines, lines, writeCsv, writeJsonLines, writeLines } from 'quern/node';
import { expectAssignable, expectType } from 'tsd';
import { z } from 'zod';

expectType<AsyncQuery<string>>(lines(new URL('file:///a.log'), { encoding: 'latin1' }));
lines('a.log', {
  onError(error) {
    expectAssignable<QuernError>(error);
    expectType<number | undefined>(error.line);
  },
  onProgress: ({ bytesRead }) => expectType<number>(bytesRead),
});

// A row is unknown unless its type is stated or comes from a schema's output.
expectType<AsyncQuery<unknown>>(jsonLines('a.jsonl'));
expectType<AsyncQuery<{ id: number }>>(jsonLines<{ id: number }>('a.jsonl'));
expectType<AsyncQuery<number>>(jsonLines('a.jsonl', { schema: z.string().transform((text) => text.length) }));
// @ts-expect-error The schema gives another type.
jsonLines<string>('a.jsonl', { schema: z.number() });

expectType<AsyncQuery<Record<string, string>>>(csv('a.csv'));
expectType<AsyncQuery<Record<string, string>>>(csv('a.csv', { delimiter: ';' }));
expectType<AsyncQuery<{ id: bigint; 'US Gross': number | undefined; day: Date; paid: boolean }>>(
  csv('a.csv', { columns: { id: 'bigint', 'US Gross': 'number?', day: 'date', paid: 'boolean' }, decimal: ',' }),
);
declare const options: CsvOptions;
expectType<AsyncQuery<Record<string, unknown>>>(csv('a.csv', options));
// @ts-expect-error There is no such type.
csv('a.csv', { columns: { id: 'int' } });
// @ts-expect-error It is no decimal mark.
csv('a.csv', { decimal: ';' });

// Writers take queries of either mode.
const people = from([{ id: 1, name: 'Ada' }]);
expectType<Promise<number>>(writeLines(people.map('name'), 'a.txt'));
expectType<Promise<number>>(writeLines(lines('a.log'), 'a.txt'));
expectType<Promise<number>>(writeJsonLines(people.toAsync(), 'a.jsonl'));
expectType<Promise<number>>(writeCsv(people, 'a.csv', { columns: ['name'] }));
expectType<Promise<number>>(writeCsv(csv('a.csv'), 'b.csv', { columns: ['any'] }));
// @ts-expect-error An object is no line.
writeLines(people, 'a.txt');
// @ts-expect-error There is no such field.
writeCsv(people, 'a.csv', { columns: ['age'] });
// @ts-expect-error A line has no fields.
writeCsv(lines('a.log'), 'a.csv');

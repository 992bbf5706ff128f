import { type AsyncQuery, from, json, oneOf } from 'quern';
import { parquet } from 'quern/files';
import * as node from 'quern/node';
import { expectType } from 'tsd';

declare const file: File;

expectType<AsyncQuery<Record<string, unknown>>>(parquet(file));
expectType<AsyncQuery<Record<string, unknown>>>(node.parquet('*.parquet', { fileColumn: 'file' }));
expectType<AsyncQuery<{ id: bigint; day: Date | undefined; tags: string[] }>>(
  parquet(() => fetch('/a'), { columns: { id: 'bigint', day: 'date?', tags: 'string[]' } }),
);
expectType<AsyncQuery<{ state: 'new' | 'paid'; place: { x: number }; file: string }>>(
  node.parquet(['a.parquet', file], {
    columns: { state: oneOf('new', 'paid'), place: json<{ x: number }>() },
    fileColumn: 'file',
  }),
);

// @ts-expect-error
parquet('a.parquet');
// @ts-expect-error
parquet(file, { columns: { id: 'int' } });
// @ts-expect-error
parquet(file, { delimiter: ';' });
// @ts-expect-error
parquet(file, { columns: { id: 'number' } }).sum('total');

expectType<Promise<number>>(node.writeParquet(from([{ id: 1 }]), 'a.parquet'));
expectType<Promise<number>>(
  node.writeParquet(parquet(file), 'a.parquet', { columns: { id: 'number' }, compression: 'gzip' }),
);
// @ts-expect-error
node.writeParquet(from([1]), 'a.parquet');
// @ts-expect-error
node.writeParquet(from([{ id: 1 }]), 'a.parquet', { compression: 'lzo' });

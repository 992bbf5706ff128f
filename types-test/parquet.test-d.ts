import { type AsyncQuery, from, json, oneOf } from 'quern';
import { parquet } from 'quern/files';
import * as node from 'quern/node';
import { expectError, expectType } from 'tsd';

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

expectError(parquet('a.parquet'));
expectError(parquet(file, { columns: { id: 'int' } }));
expectError(parquet(file, { delimiter: ';' }));
expectError(parquet(file, { columns: { id: 'number' } }).sum('total'));

expectType<Promise<number>>(node.writeParquet(from([{ id: 1 }]), 'a.parquet'));
expectType<Promise<number>>(
  node.writeParquet(parquet(file), 'a.parquet', { columns: { id: 'number' }, compression: 'gzip' }),
);
expectError(node.writeParquet(from([1]), 'a.parquet'));
expectError(node.writeParquet(from([{ id: 1 }]), 'a.parquet', { compression: 'lzo' }));

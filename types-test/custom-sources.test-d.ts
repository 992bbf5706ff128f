import { type AsyncQuery, from, pure, type Query, type ScanRequest, type SourceCondition, source } from 'quern';
import { expectType } from 'tsd';
import { inferred, type User, users } from './fixtures.js';

declare const list: readonly User[];
declare const stream: ReadableStream<User>;
declare function load(request: ScanRequest): Promise<User[]>;

expectType<Query<User>>(inferred(from(source({ label: 'list', scan: () => list }))));
expectType<Query<User>>(
  inferred(source({ label: 'query', scan: ({ conditions }) => users.where({ and: conditions }) })),
);
expectType<AsyncQuery<User>>(inferred(from(source({ label: 'promise', scan: pure(load) }))));
expectType<AsyncQuery<User>>(inferred(source({ label: 'stream', scan: () => stream })));

const pages = source({
  label: 'pages',
  size: 100,
  columns: { id: 'number' },
  accepts(condition) {
    expectType<SourceCondition>(condition);
    if (!Array.isArray(condition)) return 'not' in condition ? 'inexact' : false;
    expectType<string | string[]>(condition[0]);
    return condition[1] === '=' && 'exact';
  },
  async *scan(request) {
    expectType<number | undefined>(request.limit);
    expectType<readonly string[] | undefined>(request.columns);
    yield* await load(request);
  },
});
expectType<AsyncQuery<User>>(inferred(pages));
expectType<Promise<number>>(users.concat(pages).count());

// @ts-expect-error
source({ label: 'no scan' });
// @ts-expect-error
source({ label: 'no rows', scan: () => 5 });
// @ts-expect-error
source({ label: 'yes', accepts: () => true, scan: () => list });

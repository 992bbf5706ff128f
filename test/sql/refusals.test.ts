import { DuckDBInstance } from '@duckdb/node-api';
import Decimal from 'decimal.js';
import { createInstrumenter } from 'istanbul-lib-instrument';
import { asc, bind, count, from, groupingBy, impure, median } from 'quern';
import { duckdb, postgres, toSql, trino } from 'quern/sql';
import { describe, expect, it } from 'vitest';

const instance = await DuckDBInstance.create();
const connection = await instance.connect();
await connection.run("CREATE TABLE people AS FROM (VALUES (1, 'Ann', 30), (2, 'Bob', NULL)) AS t (id, name, age)");
const COLUMNS = { id: 'number', name: 'string', age: 'number?' } as const;
const people = duckdb(connection).table('people', COLUMNS);
const elsewhere = duckdb(await instance.connect()).table('people', COLUMNS);

const min = 18;
const isAdult = (row) => row.age >= min;
const seen: unknown[] = [];
const checkAge = (row) => {
  if (row.age < 0) throw new RangeError('age');
  return true;
};

describe('what cannot be translated', () => {
  it('names the step, the captured variable, the callback and the fixes', async () => {
    await expect(people.filter(isAdult).toArray()).rejects.toMatchObject({
      code: 'NOT_TRANSLATABLE',
      message:
        'filter: cannot run in DuckDB: it captures the variable `min`, whose value Quern cannot see, ' +
        'in `(row) => row.age >= min`. Build with quern/plugin, use where(field, operator, value), hand the value over with ' +
        'bind({ min }, (row, { min }) => ...), or put local() before this step to run it and the rest in memory.',
    });
  });

  it.each([
    ['filter', 'calls the function `isAdult`', people.filter((r) => isAdult(r))],
    ['where', 'an instance of Decimal, a value object', people.where('age', '>', new Decimal(1))],
    ['where', 'an instance of Decimal, a value object', people.where('age', 'not in', [1, new Decimal(1)])],
    ['map', "a string's normalize()", people.map((r) => r.name.normalize())],
    ['map', 'Math.random()', people.map(() => Math.random())],
    ['map', 'JSON.stringify()', people.map((r) => JSON.stringify(r))],
    ['map', 'the operator &', people.map((r) => r.id & 1)],
    ['map', 'a number in some rows and a string in others', people.map((r) => r.age ?? 'unknown')],
    ['map', 'using a string as a number', people.map((r) => Number(r.name))],
    ['map', 'lone surrogate', people.map((r) => `${r.name}\ud800`)],
    ['map', 'array destructuring', people.map('name').map(([initial]) => initial)],
    ['map', 'a rest pattern', people.indexed().map(([, ...rest]) => rest)],
    ['filter', 'a lookahead', people.filter((r) => /a(?=n)/.test(r.name))],
    ['filter', '\\b in the regex', people.filter((r) => /\bA/.test(r.name))],
    ['filter', 'the flag m', people.filter((r) => /^A/m.test(r.name))],
    ['filter', 'throw', people.filter(checkAge)],
    ['filter', 'marked impure', people.filter(impure((r) => r.id > 1))],
    ['filter', 'seen.push', people.filter((r) => seen.push(r) > 0)],
    ['filter', 'cannot be read', people.filter(isAdult.bind(null))],
    [
      'filter',
      'calling get() on an object',
      people.filter(bind({ ages: new WeakMap() }, (r, v) => v.ages.get(r.name))),
    ],
    ['sorted', 'a comparator', people.sorted((a, b) => a.id - b.id)],
    ['orderBy', 'a collator', people.orderBy(asc('name', { collator: new Intl.Collator() }))],
    ['chunk', 'no such step', people.chunk(2)],
    ['peek', 'no such step', people.peek(() => {})],
    ['aggregate', 'groupingBy()', people.aggregate({ byName: groupingBy('name', count()) })],
    ['window', 'a median', people.window({}, { middle: median('age') })],
    ['join', 'not in this database', people.join(new Set([{ id: 1 }]), { on: { id: 'id' }, as: 'other' })],
    ['semiJoin', 'not in this database', people.semiJoin(elsewhere.limit(1), { on: { id: 'id' } })],
    ['concat', 'local() of its own', people.concat(people.local())],
  ])('%s: %s', async (step, construct, query) => {
    const error = await query.count().catch((caught) => caught);
    expect(error.code).toBe('NOT_TRANSLATABLE');
    expect(error.message).toMatch(new RegExp(`^${step}: cannot run in DuckDB: .*put local\\(\\) before this step`));
    expect(error.message).toContain(construct);
  });

  it('is refused by the dialect that lacks it', () => {
    const pool = { connect: () => Promise.reject(new Error('not to be used')), totalCount: 0 };
    const query = (table) => table.map((r) => r.age % r.id);
    expect(() => toSql(query(postgres(pool).table('people', COLUMNS)))).toThrow(/PostgreSQL: % with a divisor/);
    expect(toSql(query(people)).sql).toContain(' % ');
  });
});

describe('parallel()', () => {
  it.each([
    ['on a table', people.parallel().map('name')],
    ['after its local()', people.local().parallel().map('name')],
    ['on another input', people.semiJoin(people.parallel(), { on: { id: 'id' } })],
  ])('is refused %s, where it would do nothing', async (_, query) => {
    const refusal = { code: 'NOT_TRANSLATABLE', message: expect.stringMatching(/^parallel: .*from\(\(\) => query\)/) };
    await expect(query.count()).rejects.toMatchObject(refusal);
    expect(() => query.explain()).toThrow(expect.objectContaining(refusal));
  });

  it("takes a table's rows from a new query", async () => {
    const names = from(() => people.orderBy('id'))
      .parallel({ workers: 1 })
      .map((r) => r.name.padStart(4));
    expect(await names.toArray()).toEqual([' Ann', ' Bob']);
  });
});

describe('what runs here instead', () => {
  it('the steps after local(), joins with arrays and other databases included', async () => {
    const rows = people
      .local()
      .filter(isAdult)
      .join(elsewhere.select('id', 'name'), { on: { id: 'id' }, as: 'twin' })
      .semiJoin(from([{ id: 1 }]), { on: { id: 'id' } });
    expect(await rows.toArray()).toEqual([{ id: 1, name: 'Ann', age: 30, twin: { id: 1, name: 'Ann' } }]);
  });

  it("a terminal's own callback", async () => {
    expect(await people.find(isAdult)).toEqual({ id: 1, name: 'Ann', age: 30 });
    const names: string[] = [];
    await people.orderBy('id').forEach((row) => void names.push(row.name));
    expect(names).toEqual(['Ann', 'Bob']);
  });
});

it('translates a callback that has coverage counters', async () => {
  const source = 'const chosen = (r) => { const age = r.age ?? 0; return age > 17 && r.id ? r.name : "minor"; };';
  const instrumented = createInstrumenter({ esModules: false }).instrumentSync(source, 'chosen.js');
  const chosen = new Function(`${instrumented}; return chosen;`)();
  expect(String(chosen)).toContain('cov_');
  expect(await people.orderBy('id').map(chosen).toArray()).toEqual(['Ann', 'minor']);
});

describe('bad arguments', () => {
  const db = duckdb(connection);
  const options = { server: 'http://127.0.0.1', catalog: 'memory', schema: 'default', user: 'ana' };

  it.each([
    [/duckdb: the connection/, () => duckdb(instance)],
    [/postgres: the argument is not a pool/, () => postgres('postgres://ana:secret@127.0.0.1')],
    [/trino: server/, () => trino({ ...options, server: 'localhost:8080' })],
    [/holds credentials/, () => trino({ ...options, server: 'http://ana:secret@127.0.0.1' })],
    [/trino: user/, () => trino({ ...options, user: undefined })],
    [/auth must be/, () => trino({ ...options, auth: 'secret' })],
    [/table: the name/, () => db.table([], COLUMNS)],
    [/table: the name/, () => db.table('a\0b', COLUMNS)],
    [/table: the columns/, () => db.table('people')],
    [/no column can have the name ""/, () => db.table('people', { '': 'number' })],
    [/csv: the delimiter/, () => db.csv('a.csv', COLUMNS, { delimiter: '"' })],
    [/parquet: the path/, () => db.parquet([], COLUMNS)],
    [/reads no database/, () => toSql(from([1]))],
    [/sends 2 statements/, () => toSql(people.local().concat(elsewhere))],
  ])('%s', (message, call) => {
    expect(call).toThrow(expect.objectContaining({ code: 'BAD_ARGUMENT', message: expect.stringMatching(message) }));
    expect(call).not.toThrow(/secret/);
  });
});

it('refuses two uses of one random sample where the engine would draw it twice', () => {
  const lake = trino({ server: 'http://127.0.0.1:8080', catalog: 'memory', schema: 'default', user: 'ana' });
  const rows = lake.table('people', COLUMNS).orderBy('id');
  const sqlOfTwoUses = (sample) => {
    const shared = sample.cache();
    return toSql(shared.concat(shared)).sql;
  };
  expect(() => sqlOfTwoUses(rows.sample(1))).toThrow(/^cache: cannot run in Trino: each use would draw its own sample/);
  expect(sqlOfTwoUses(rows.sample(1, { seed: 1 }))).toContain('UNION ALL');
  expect(toSql(rows.sample(1).cache()).sql).toContain('random()');
  expect(sqlOfTwoUses(people.sample(1))).toContain('AS MATERIALIZED');
});

import { bind, count, desc, sum, toMap } from 'quern';
import { duckdb, postgres, toSql, trino } from 'quern/sql';
import { describe, expect, it } from 'vitest';

const untouchable = () => {
  throw new Error('The database was touched.');
};
const DATABASES = {
  duckdb: duckdb({ stream: untouchable, interrupt: untouchable }),
  postgres: postgres({ connect: untouchable, totalCount: 0 }),
  trino: trino({ server: 'http://127.0.0.1', catalog: 'memory', schema: 'default', user: 'ana' }),
};
const peopleIn = (db) => db.table(['hr', 'my "people"'], { name: 'string', age: 'bigint?' });
const people = peopleIn(DATABASES.duckdb);

describe('toSql', () => {
  const page = (db) =>
    toSql(peopleIn(db).where('name', '=', "O'Neil").orderBy(desc('age')).skip(10).limit(5).map('name'));

  it('writes one SELECT where one will do', () => {
    expect(page(DATABASES.postgres)).toEqual({
      sql: [
        'SELECT CAST(t1."name" AS text) AS "name"',
        'FROM "hr"."my ""people""" AS t1',
        'WHERE CAST(t1."name" AS text) = CAST($1 AS text)',
        'ORDER BY t1."age" DESC NULLS LAST',
        'LIMIT 5',
        'OFFSET 10',
      ].join('\n'),
      parameters: ["O'Neil"],
    });
  });

  it('writes escaped literals for Trino', () => {
    const { sql, parameters } = page(DATABASES.trino);
    expect(sql).toContain("= CAST('O''Neil' AS varchar)");
    expect(sql).toMatch(/OFFSET 10\nLIMIT 5$/);
    expect(parameters).toEqual([]);
  });

  it.each(['duckdb', 'postgres'])('keeps every value out of the text for %s', (name) => {
    const query = peopleIn(DATABASES[name])
      .where('name', 'in', ['MARK1', 'MARK2'])
      .filter((r) => r.name.includes('MARK3') || /MARK4/.test(r.name))
      .extend({ label: bind({ text: 'MARK6' }, (r, { text }) => `${r.name}MARK7${text}`) })
      .groupBy('label')
      .aggregate({ rows: count() });
    const { sql, parameters } = toSql(query);
    expect(sql).not.toContain('MARK');
    expect(parameters.toSorted()).toEqual(['MARK1', 'MARK2', 'MARK3', 'MARK4', 'MARK6', 'MARK7']);
  });

  it('names columns by their fields, short and apart whatever their case', () => {
    const long = 'é'.repeat(100);
    const query = people.map((r) => ({ a: r.name, A: r.age, t1: `${r.age}`, 'say "hi"': { to: `${r.name}!` } }));
    expect(toSql(query).sql.match(/(?<=AS )".*?"(?=,|\n)/g)).toEqual(['"a"', '"A_2"', '"t1_2"', '"say ""hi"".to"']);
    expect(toSql(people.rename({ name: long })).sql).toContain(`AS "${'é'.repeat(28)}"`);
  });

  it('writes one SELECT for a join, its groups and their page', () => {
    const query = people
      .join(people.where('age', '>', 1n), { on: { name: 'name' }, as: 'twin' })
      .groupBy('age')
      .aggregate({ pairs: count() })
      .where('pairs', '>', 1)
      .orderBy('pairs')
      .limit(3);
    expect(toSql(query).sql.match(/^[A-Z]+/gm)).toEqual([
      'SELECT',
      'FROM',
      'JOIN',
      'WHERE',
      'GROUP',
      'HAVING',
      'ORDER',
      'LIMIT',
    ]);
  });

  it("keeps 40,000 ids under Trino's limit of a million characters", () => {
    const ids = Array.from({ length: 40_000 }, (_, index) => 2n ** 62n + BigInt(index));
    expect(toSql(peopleIn(DATABASES.trino).where('age', 'in', ids)).sql.length).toBeLessThan(1_000_000);
  });

  it('drops the columns and parameters that nothing reads', () => {
    const query = people
      .extend({ label: (r) => `${r.name}!` })
      .limit(3)
      .where('age', '!=', null)
      .map('age');
    const { sql, parameters } = toSql(query.options({ optimize: false }));
    expect(sql).not.toContain('"name"');
    expect(parameters).toEqual([]);
  });

  it('selects only the fields that are read after local()', () => {
    expect(toSql(people.local().map((r) => r.name.padStart(9))).sql).not.toContain('"age"');
  });

  it('grows in step with a chain whose steps each use a field twice', () => {
    const lengthOf = (steps) => {
      let query = people.map((r) => Number(r.age));
      for (let step = 0; step < steps; step++) query = query.map((x) => x * x);
      return toSql(query).sql.length;
    };
    expect(lengthOf(200)).toBeLessThan(2.5 * lengthOf(100));
  });
});

describe('explain', () => {
  it('shows the SQL and what is left to run here', () => {
    const query = people.where('age', '>', 17n).local().chunk(2);
    const text = query.explain();
    for (const line of toSql(query).sql.split('\n')) expect(text).toContain(line);
    expect(text).toContain('-- $1 = 17n');
    expect(query.plan().optimized).toMatchObject({ inputs: [{ op: 'chunk', inputs: [{ op: 'sql' }] }] });
  });

  it('says when a terminal has to be sent every row, and why', () => {
    const text = people.explain({ collector: toMap('name', 'age') });
    expect(text).toContain('collect runs here, and may read every row from the database');
    expect(text).toContain('why: the collector toMap() has no exact translation');
    expect(people.explain({ collector: count() })).not.toContain('every row');
  });

  it('shows that a terminal runs in the database', () => {
    expect(people.explain({ collector: sum((r) => r.name.length) })).toContain('SELECT coalesce(sum(');
  });
});
